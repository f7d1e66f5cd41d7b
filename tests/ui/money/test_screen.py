from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from sifdesk.office.assessment.assess import assess
from sifdesk.office.money import collections, measures, payment_runs
from sifdesk.store.tables.money import Basis, MeasureKind, Purpose
from sifdesk.ui.kit import file_dialogs
from tests.helpers import act_as, command, enter, pdf_text, staff
from tests.office.money.scene import (
    ANIL,
    DAY,
    approved,
    balances,
    expected,
    pay,
    rs,
)
from tests.ui.driving import (
    buttons,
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


def tab(window, title):
    bar = window.current.tabs.tabBar()
    (at,) = (at for at in range(bar.count()) if bar.tabText(at) == title)
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(at).center())
    settle(window)
    return window.current.tabs.currentWidget()


def close(window):
    dialog(window).close()
    settle(window)


def test_the_five_holdings_go_from_approval_to_a_nil_balance(
    five, open_window, tmp_path, monkeypatch
):
    sheet = tmp_path / "request.xlsx"
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: sheet)
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [sheet])
    window = open_window(five)
    go(window, "Crop year")
    for text in ("4.", "Assess", "6.", "Approve…", "Approve"):
        click(window, text)
    money = go(window, "Money")
    assert cells(money.insureds.table)[3][2:] == ["", "Rs 56,315.44"]

    page = tab(window, "Collecting")
    assert "5 accounts owe Rs 1,743,422.62" in shown_text(page)
    click(window, "Request spreadsheet")
    click(window, "Import a remittance")
    click(window, "Import")
    assert "reference This must be filled in" in shown_text(
        dialog(window)
    )  # the reference is needed
    fill(window, reference="MSS 41")
    click(window, "Import")
    assert (cells(page.table)[0][4], cells(page.mismatches)) == ("Rs 1,743,422.62", [])

    page = tab(window, "Balances")
    choose(window, page.table, "Anil")
    open_row(window, page.statement, "Late registration fee")
    assert "Late registration fee" in dialog(window).tabs.tabText(
        dialog(window).tabs.currentIndex()
    )
    close(window)
    click(window, "Receive a payment")
    click(window, "Save")
    assert dialog(window).document.pageCount() == 1
    close(window)

    page = tab(window, "Paying")
    for purpose, percent in (
        ("Compensation", "60"),
        ("Compensation", "100"),
        ("Fire compensation", "100"),
    ):
        click(window, "Prepare a run")
        fill(window, purpose=purpose, percent=percent)
        click(window, "Prepare")
        click(window, "Approve the run")
        assert "but the ledger shows only" in shown_text(dialog(window)) or "short" in shown_text(
            dialog(window)
        )
        fill(window, despite="An overdraft is agreed")
        click(window, "Approve")
    assert [row[6] for row in cells(page.runs)] == [
        "Rs 10,500.00",
        "Rs 4,178,147.20",
        "Rs 6,267,220.80",
    ]
    assert {row[2] + row[3] for row in cells(tab(window, "Balances").table)} == {""}
    assert cells(tab(window, "Debts by age").table) == []
    total = cells(tab(window, "Ledger").trial)[-1]
    assert total == ["Total", "Rs 8,740,418.00", "Rs 8,740,418.00"]
    assert command(five, "verify").exit_code == 0


def test_a_correction_is_shown_before_it_is_approved(five, open_window):
    enter(approved(five), registrations="crop_year,holding,registered_on\n2023,H4,2023-05-01\n")
    window = open_window(five)
    screen = go(window, "Crop year")
    type_into(screen.years, "2023")
    settle(window)
    assert screen.buttons[5].text() == "6. Approval\nBooks changed"
    click(window, "6.")
    click(window, "Draft the correction")
    (row,) = cells(screen.pages[5].correction.table)
    assert row[1:4] == [ANIL, "Anil and Devi Ramdhun", "Rs 150.00"]
    click(window, "Approve the correction")
    click(window, "Approve")
    assert balances(five)[ANIL] == expected(2023)[ANIL] - rs(150)
    for paper in ("Revised notices", "Page for the minutes"):
        click(window, paper)
        assert dialog(window).document.pageCount() == 1
        said = pdf_text(dialog(window).file)
        close(window)
    assert "This is version 2." in said


def test_a_limitation_is_proposed_and_a_transfer_refused_beside_its_field(five, open_window):
    window = open_window(approved(five))
    go(window, "Money")
    page = tab(window, "Measures")
    click(window, "Limitation")
    click(window, "Propose")
    assert "83.68%" in shown_text(dialog(window))
    fill(window, authority="GN 7")
    click(window, "Save")
    open_row(window, page.table, "GN 7")
    assert "83.68% of Rs 76,764, rounded up to the cent" in [
        row[-1] for row in cells(dialog(window).table)
    ]
    close(window)
    click(window, "History")
    assert "History" in dialog(window).windowTitle()
    close(window)
    tab(window, "Ledger")
    click(window, "Transfer or other entry")
    fill(window, movement="Transfer to the Reserve Fund (s20(1))", fund="Fire Insurance Account")
    fill(window, amount="30000", authority="Direction 2")
    click(window, "Save")
    assert "28,122.62" in dialog(window).form.faults["amount"].text()


def test_an_auditor_sees_no_button_that_changes_anything(five, open_window):
    staff(approved(five))
    payment_runs.prepare_run(act_as(five, "accountant"), Purpose.COMPENSATION, 2023)
    window = open_window(act_as(five, "auditor"))
    go(window, "Money")
    shown = set()
    for title in ("Balances", "Collecting", "Paying", "Measures", "Ledger"):
        shown |= set(buttons(tab(window, title)))
    go(window, "Crop year")
    for step in "134567":
        click(window, f"{step}.")
        shown |= set(buttons(window.current))
    changing = (
        "Take",
        "Import",
        "Prepare",
        "Approve",
        "Cancel",
        "Limit",
        "Transfer",
        "Assess",
        "Accept",
    )
    assert "Show working" in shown
    assert [text for text in shown if text.startswith(changing)] == []


def test_a_receipt_offers_the_debt_of_whoever_is_named_and_keeps_a_typed_amount(five, open_window):
    window = open_window(approved(five))
    choose(window, go(window, "Money").insureds.table, "Anil")
    click(window, "Receive a payment")
    amount = dialog(window).form.fields["amount"]
    assert (amount.get(), amount.widget.selectedText()) == (2_044_856, "20448.56")
    fill(window, account="0000301")
    assert amount.get() == collections.owed_by(five, "0000301") != 2_044_856
    fill(window, amount="100", account=ANIL)
    click(window, "Save")
    close(window)
    (row,) = cells(tab(window, "Collecting").table)
    assert (row[3], row[4]) == (f"Anil and Devi Ramdhun ({ANIL})", "Rs 100.00")


def test_a_request_to_deduct_can_name_one_insured(five, open_window):
    window = open_window(approved(five))
    go(window, "Money")
    type_into(tab(window, "Collecting").what, "Deductions for all that is owed (s44)")
    click(window, "Request letter")
    fill(window, name="A co-operative society", account="Anil")
    click(window, "Preview")
    text = pdf_text(dialog(window).file)
    assert "Total Rs 20,298.56" in text  # Rs 19,828 + Rs 470.56, without the late fee
    assert "0000301" not in text


def test_a_funds_statement_opens_from_the_trial_balance_and_follows_the_ledger(five, open_window):
    window = open_window(approved(five))
    go(window, "Money")
    open_row(window, tab(window, "Ledger").trial, "Fire Insurance Account")
    assert cells(dialog(window).table)[-1][-1] == "Rs 28,122.62"  # 38,622.62 less 10,500
    close(window)
    open_row(window, window.current.ledger.trial, "Bank")
    collections.take_receipt(five, ANIL, rs(150), DAY)
    window.context.notice_changes()
    settle(window)
    assert cells(dialog(window).table)[-1][-1] == "Rs 150.00"


def test_an_estimate_that_the_approval_replaced_says_so_and_offers_no_letters(five, open_window):
    assess(five, 2023)
    measures.record_measure(
        five, MeasureKind.PROVISIONAL, 2023, "Minute", DAY, basis=Basis.DRAFT, percent=9000
    )
    window = open_window(approved(five))
    go(window, "Money")
    page = tab(window, "Measures")
    assert cells(page.table)[0][4] == "Replaced by the approved year"
    assert not buttons(page)["Letters…"].isEnabled()


def test_a_run_is_kept_unless_cancelling_it_is_chosen(five, open_window):
    payment_runs.prepare_run(approved(five), Purpose.COMPENSATION, 2023)
    window = open_window(five)
    go(window, "Money")
    page = tab(window, "Paying")
    for answer, state in (("Keep the run", "Awaiting approval"), ("Cancel the run", "Cancelled")):
        click(window, "Cancel the run…")
        click(window, answer)
        assert cells(page.runs)[0][3] == state


def test_a_remittance_that_reads_two_ways_asks_which(five, open_window, tmp_path, monkeypatch):
    file = tmp_path / "remittance.csv"
    file.write_text('account,name,amount_rs\n999,Hélène,"1,230"\n', "mac_roman")
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [file])
    window = open_window(approved(five))
    go(window, "Money")
    page = tab(window, "Collecting")
    click(window, "Import a remittance")
    type_into(dialog(window).review.ways.encoding, "Mac Roman")
    settle(window)
    assert "holds Rs 1,230 in 1 row." in shown_text(dialog(window))
    fill(window, reference="MSS 41")
    click(window, "Import")
    assert cells(page.mismatches)[0][:4] == ["No such account", "2", "999", "Hélène"]


def test_a_payment_is_explained_returned_and_owed_again(five, open_window):
    pay(approved(five))
    window = open_window(five)
    go(window, "Money")
    page = tab(window, "Balances")
    choose(window, page.table, "Anil")
    open_row(window, page.statement, "Deducted in payment run 1")
    assert cells(dialog(window).table)[-1] == ["Paid now", "Rs 56,936.00"]  # 76,764 less 19,828
    close(window)
    page = tab(window, "Paying")
    choose(window, page.payments, "Anil")
    click(window, "Mark as returned…")
    fill(window, reason="Account closed")
    click(window, "Save")
    assert balances(five)[ANIL] == expected(2023)[ANIL]


def test_a_debt_is_shown_by_age_and_its_receipt_can_be_reversed(five, open_window):
    collections.take_receipt(approved(five), ANIL, rs(150), DAY)
    window = open_window(five)
    go(window, "Money")
    (debt,) = (row for row in cells(tab(window, "Debts by age").table) if row[0] == ANIL)
    assert debt[2:] == ["Rs 20,298.56", "", "", "", "Rs 20,298.56"]
    page = tab(window, "Collecting")
    open_row(window, page.table, "Anil")
    click(window, "Reverse…")
    fill(window, reason="Cheque returned")
    click(window, "Reverse")
    assert cells(page.table)[0][-1] == "Reversed"
    assert balances(five) == expected(2023)


def test_a_scheme_of_the_act_opens_as_a_form_that_is_filled_in(five, open_window):
    window = open_window(five)
    go(window, "Money")
    open_row(window, tab(window, "Measures").table, "s57(5)")
    form = dialog(window).form
    given = [form.fields[name].get() for name in ("crop_year", "basis", "rate", "authority")]
    assert given == [2016, Basis.FLAT, rs(1_250), "s57(5)"]
