from sifdesk.letters.year_batch import write_letters
from sifdesk.office.crop_year.status import Step, year_status
from tests.office.crop_year.test_revisions import correct, due
from tests.office.money.scene import MARIE, approved, balances, rs
from tests.ui.driving import buttons, click, dialog, fill, go, open_row, shown_text


def test_today_leads_to_the_revised_notices_of_two_corrections(five, open_window):
    correct(approved(five), "H3", "2023-07-03")
    correct(five, "H5", "2023-07-03")
    window = open_window(five)
    open_row(window, go(window, "Today").table, "2 revised notices are due")
    assert "To 2 accounts whose amounts have changed" in shown_text(window)
    click(window, "Revised notices")
    assert len(due(five)) == 2  # looking at them issues nothing
    assert any(text.startswith("Print") for text in buttons(dialog(window)))


def test_a_correction_under_the_boards_amount_is_posted_with_no_letter(five, open_window):
    before = balances(approved(five))[MARIE]
    correct(five, "H3", "2023-07-03")  # a late fee of Rs 120
    window = open_window(five)
    open_row(window, go(window, "Today").table, "1 revised notice is due")
    for amount, letters in (("120", {MARIE: rs(120)}), ("120.01", {})):
        click(window, "Small corrections")
        fill(window, amount=amount)
        click(window, "Save")
        assert due(five) == letters
    assert "1 change under Rs 120.01 is carried on the account" in shown_text(window)
    assert balances(five)[MARIE] == before + rs(120)


def test_the_letters_step_is_not_done_while_a_revised_notice_is_due(five, tmp_path):
    write_letters(approved(five), 2023, tmp_path)
    assert year_status(five, 2023).is_done(Step.LETTERS)
    correct(five, "H3", "2023-07-03")
    assert not year_status(five, 2023).is_done(Step.LETTERS)
    write_letters(five, 2023, tmp_path, ["revised-notice"])
    assert year_status(five, 2023).is_done(Step.LETTERS)
