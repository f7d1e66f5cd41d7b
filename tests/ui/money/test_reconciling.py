from sifdesk.office.core.clock import today
from sifdesk.office.today import tasks
from sifdesk.ui.kit import file_dialogs
from tests.office.bank.scene import camt, paid_run
from tests.ui.driving import cells, click, dialog, fill, go, shown_text


def test_a_statement_is_imported_settled_and_taken_back(five, open_window, tmp_path, monkeypatch):
    (estate, marie, anil), lump = paid_run(five)
    lines = [
        (today(), -estate.amount, estate.reference, ""),
        (today(), -marie.amount, "PA/1/000O301", ""),
        (today(), -5_750, "", "Service fee"),
        (today(), -anil.amount - lump, "", "Transfer"),
    ]
    (file := tmp_path / "march.xml").write_text(camt(lines), "utf-8")
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [file])
    window = open_window(five)
    money = go(window, "Money")
    money.show_place("bank")
    page = go(window, "Money").reconciling
    click(window, "Import a statement…")
    fill(window, name="Main")
    click(window, "Choose the file…")
    assert "There are 4 lines" in shown_text(dialog(window))
    click(window, "Import")
    assert "3 bank lines are waiting" in shown_text(page)
    proposals = [row[4] for row in cells(page.lines)]
    assert proposals == ["PA/1/0000301  Payment to Marie", "Bank charge", "No proposal"]
    click(window, "Select all")
    click(window, "Accept proposals")
    assert "Rs 57.50 as bank charges" in shown_text(dialog(window))
    click(window, "Post")
    page.lines.selectAll()
    page.items.selectAll()
    click(window, "Match the chosen rows")
    assert "Every bank line is matched" in shown_text(page)
    page.account.setCurrentText("Second")
    assert "No bank statement has been imported" in shown_text(page)
    page.account.setCurrentText("Main")
    page.tabs.setCurrentIndex(1)
    go(window, "Money")
    page.matched.selectRow(0)
    click(window, "Take back the match…")
    fill(window, reason="Not ours")
    click(window, "Take back")
    assert "1 bank line is waiting" in shown_text(page)
    (task,) = [one for one in tasks(five) if one.place == ("money", "bank")]
    assert task.text == "1 bank line is waiting to be matched."
