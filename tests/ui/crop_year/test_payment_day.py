from datetime import date

from sifdesk.letters.year_batch import write_letters
from tests.helpers import pdf_text
from tests.office.money.scene import ANIL, MARIE, approved
from tests.register_scene import on
from tests.ui.driving import click, dialog, fill, settle, shown_text


def notice(office, account, folder):
    return pdf_text(write_letters(office, 2023, folder, ["compensation-notice"], account).files[0])


def test_planters_are_told_a_date_only_once_the_board_states_it_and_until_it_passes(
    five, open_window, tmp_path, monkeypatch
):
    on(monkeypatch, date(2025, 3, 3))
    assert "No date is fixed yet" in notice(approved(five), ANIL, tmp_path)
    window = open_window(five)
    window.go("crop-year", 2023)
    settle(window)
    click(window, "7. Letters")
    click(window, "Set the date")
    fill(window, day="02/03/2025")
    click(window, "Save")
    assert "This date has already passed." in shown_text(dialog(window))
    fill(window, day="30/04/2025")
    click(window, "Save")
    assert "the Board expects to pay by 30 April 2025" in shown_text(window)

    assert "au plus tard le 30 avril 2025" in notice(five, MARIE, tmp_path)
    assert "No date is fixed yet" in notice(five, ANIL, tmp_path)  # an issued one never changes
    window.go("planters", ANIL)
    settle(window)
    assert "expects to pay the compensation by 30 April 2025" in shown_text(window)

    on(monkeypatch, date(2025, 5, 1))
    window.current.page.refresh()
    settle(window)
    assert "No date yet" in shown_text(window)
