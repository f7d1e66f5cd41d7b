from sifdesk.office.maintenance.backups import back_up
from sifdesk.ui.settings.backups import BackupsPage
from tests.office.money.scene import ANIL, approved, balances, pay
from tests.ui.driving import click, dialog, fill, open_row, settle, shown_text


def test_a_run_that_a_restore_drops_is_named_held_and_recorded_again(five, open_window):
    back_up(approved(five))
    pay(five, account=ANIL, set_off=False)
    paid, window = balances(five), open_window(five)
    window.go("settings", "backups")
    settle(window)
    open_row(window, window.findChild(BackupsPage).table, "On request")
    assert "Rs 76,764 – Payment run 1" in shown_text(dialog(window))
    click(window, "Restore")
    assert "Rs 76,764 – Payment run 1" in shown_text(window)
    assert balances(five) != paid
    window.go("money", "restore")
    settle(window)
    click(window, "Leave out")
    fill(window, reason="I thought that it was never sent")
    click(window, "Leave out")
    assert "payments are not on hold" in shown_text(window)
    click(window, "Reopen")
    assert "Payments are on hold" in shown_text(window)
    click(window, "Record again")
    click(window, "Record again")
    assert "payments are not on hold" in shown_text(window)
    assert balances(five) == paid
