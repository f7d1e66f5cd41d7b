"""Paying through the bank, and approving for somebody else, in the window."""

from sifdesk.office.core.clock import today
from sifdesk.office.money.manual_entries import make_entry
from sifdesk.office.money.payment_runs import prepare_run
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.store.tables.money import Purpose
from sifdesk.ui.kit import file_dialogs
from tests.helpers import act_as, enter, staff
from tests.office.money.banking import IBAN, OTHER_IBAN
from tests.office.money.scene import ANIL, GENERAL, approved, debit, pay, rs
from tests.ui.driving import cells, click, dialog, fill, settle, shown_text, type_into


def page_of(window, name):
    window.context.go("money", name)
    settle(window)
    return getattr(window.current, name)


def direct(office):
    enter(office, insureds=f"account,bank_account,paid_through\n{ANIL},123456,direct\n")
    return approved(office)


def test_choosing_an_account_that_is_short_asks_the_approver_for_a_reason(five, open_window):
    enter(approved(five), board_accounts=f"name,iban\nMain,{IBAN}\nEmpty,{OTHER_IBAN}")
    make_entry(five, "opening", rs(10**8), today(), "Audit", fund=GENERAL, board_account="Main")
    prepare_run(five, Purpose.COMPENSATION, 2023)
    window = open_window(five)
    page = page_of(window, "paying")
    click(window, "Approve the run")
    fill(window, board_account="Empty")
    click(window, "Approve")
    assert "at most Rs 0 in the account Empty" in shown_text(dialog(window))
    assert "give your reason" in shown_text(dialog(window))
    fill(window, despite="It is funded tomorrow")
    click(window, "Approve")
    assert "Approved all the same: It is funded tomorrow" in page.notes.text()


def test_an_accountant_adds_an_account_describes_a_layout_and_sends_a_run_twice(
    five, open_window, tmp_path, monkeypatch
):
    pay(direct(five), set_off=False)
    staff(five)
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: tmp_path / asked[2])
    window = open_window(act_as(five, "accountant"))
    page = page_of(window, "paying")
    assert "It has not been sent yet" in page.headline.text()
    click(window, "File for the bank")
    click(window, "Add an account")
    fill(window, name="Main", iban=IBAN)
    click(window, "Save")
    click(window, "Describe a layout")
    fill(window, name="Our bank", amounts="125050")
    for content in ("Amount", "Payee's bank account"):
        type_into(dialog(window).field.fields["content"].widget, content)
        click(window, "Add the field")
    click(window, "Move up")
    assert dialog(window).sample.toPlainText().splitlines()[0] == "000123456789,125050"
    click(window, "Save")
    click(window, "Close")
    for name in ("run-1.csv", "run-1-REPEAT.csv"):
        click(window, "File for the bank")
        click(window, "Save the file")
        assert "pays Rs 76,764 in 1 payment from Main" in shown_text(dialog(window))
        click(window, "OK")
        assert (tmp_path / name).read_bytes() == b"123456,7676400\r\n"
    assert cells(page.runs)[0][3] == "Partly sent"
    assert "Through the Syndicate: Rs 10,368,604, not sent yet." in shown_text(page)
    click(window, "Mark as sent")
    click(window, "Save")
    assert cells(page.runs)[0][3] == "Sent, not confirmed"
    assert "It is a repeat." in page.notes.text()
    click(window, "Take back the run")
    fill(window, route="Both", reason="The bank refused the file")
    click(window, "Take back the run")
    assert debit(five, "bank") == 0


def test_a_bank_account_that_bounced_is_released_by_two_people(five, open_window):
    return_payment(five, pay(direct(five)), ANIL, today(), "Account closed")
    staff(five)
    window = open_window(act_as(five, "accountant"))
    page_of(window, "paying")
    click(window, "Release a bank account")
    fill(window, bank_account="Anil and Devi Ramdhun, 123456", reason="Letter from the bank")
    click(window, "Save")
    assert "until a second person approves it" in shown_text(dialog(window))


def test_a_supervisor_reads_why_an_entry_waits_and_approves_it(five, open_window):
    staff(five)
    make_entry(act_as(five, "accountant"), "expense", rs(9_000_000), today(), "V 7", fund=GENERAL)
    window = open_window(act_as(five, "supervisor"))
    page = page_of(window, "approvals")
    assert "Rs 9,000,000 is more than the Rs 1,000,000" in shown_text(page)
    assert "Account (Administrative expenses) with Rs 9,000,000" in shown_text(page)
    click(window, "Approve…")
    click(window, "Approve")
    assert (cells(page.table)[0][4], debit(five, "bank")) == ("Approved", -rs(9_000_000))
