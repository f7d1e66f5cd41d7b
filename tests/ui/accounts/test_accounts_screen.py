from datetime import timedelta

from sifdesk.office.core.clock import today
from sifdesk.office.second_approval import approve_request
from sifdesk.ui.kit import file_dialogs
from tests.helpers import act_as, staff
from tests.office.money.scene import ANIL, approved, balances, debit, rs, under
from tests.ui.driving import (
    cells,
    choose,
    click,
    dialog,
    fill,
    go,
    open_row,
    settle,
    shown_text,
    type_into,
)


def page(window, place):
    window.go("accounts", place)
    settle(window)
    return window.current.tabs.currentWidget()


def test_a_journal_entry_is_typed_approved_and_traced_from_the_statements(five, open_window):
    staff(five)
    window = open_window(act_as(five, "accountant"))
    page(window, "heads")
    click(window, "Add a head")
    fill(window, name="Rent", side="Expenditure")
    click(window, "Save")
    journal = page(window, "journal")
    click(window, "New journal entry")
    fill(window, narrative="December rent", authority="JV 1")
    first, second = (editor.boxes for editor in dialog(window).lines[:2])
    for box, text in (
        (first[0], "Rent"),
        (first[2], "500"),
        (second[0], "Bank"),
        (second[3], "50"),
    ):
        type_into(box.widget, text)
    click(window, "Save")
    assert "differ by Rs 450" in shown_text(dialog(window))
    type_into(second[3].widget, "500")
    click(window, "Save")
    click(window, "OK")
    assert "1 entry is waiting" in shown_text(journal)
    approve_request(act_as(five, "supervisor"), 1)
    act_as(five, "accountant")  # or the window would build the supervisor's screens midway
    statements = page(window, "statements")
    assert ["Rent", "500.00", "–"] in cells(statements.table)
    open_row(window, statements.table, "Rent")
    open_row(window, dialog(window).table, "December rent")
    assert cells(dialog(window).table)[0][3:6] == ["Rent", "", "Rs 500.00"]


def test_an_accountant_does_the_years_work_in_the_window(five, open_window, tmp_path, monkeypatch):
    sheet = tmp_path / "opening_balances.csv"
    sheet.write_text(
        f"account,head,crop_year,owed_to_board_rs,as_at\n{ANIL},late_fee,2020,70,2023-06-30"
    )
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [sheet])
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: tmp_path / "pack.zip")
    window = open_window(approved(five))
    go(window, "Accounts")
    page(window, "opening")
    click(window, "Import…")
    click(window, "Import")
    assert under(five, "late_fee", 2020) == {ANIL: rs(70)}

    reports = page(window, "reports")
    type_into(reports.report, "Debts by age")
    type_into(reports.form.fields["day"].widget, "01/01/2024")
    settle(window)
    assert "the debts came to Rs 70" in shown_text(reports)
    choose(window, reports.debts, ANIL)
    click(window, "Write off")
    fill(window, authority="Minute 9")
    click(window, "Save")
    assert balances(five)[ANIL] == -rs(76_764)

    page(window, "registers")
    click(window, "Add an investment")
    fill(window, name="Bond", placed_with="Bank", amount="900", recommendation="1", authority="2")
    click(window, "Save")
    click(window, "Money received")
    fill(window, capital="100", authority="Advice")
    click(window, "Save")
    assert debit(five, "investments") == rs(800)

    closing = page(window, "closing")
    click(window, "Close a period")
    fill(window, last_day=f"{today() - timedelta(1):%d/%m/%Y}")
    click(window, "Close the period")
    assert "The accounts are closed up to" in shown_text(closing)
    page(window, "statements")
    click(window, "Auditor's pack")
    assert (tmp_path / "pack.zip").exists()
