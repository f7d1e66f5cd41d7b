import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QLineEdit, QMessageBox

from sifdesk.office.core.office import Office
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.encryption import encrypt
from sifdesk.store import keys
from sifdesk.ui import application
from sifdesk.ui.first_start.dialog import Welcome
from sifdesk.ui.kit import file_dialogs
from tests.helpers import pdf_text
from tests.register_scene import MARIE, insured
from tests.ui.driving import buttons, click, dialog, fill, go, open_row, shown_text, type_into

PASSPHRASE, OTHER = "cane by the old mill", "five quite unrelated words"

pytestmark = pytest.mark.file_only


def test_an_open_office_is_encrypted_and_its_key_printed(
    five, open_window, keyring, monkeypatch, tmp_path
):
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: tmp_path / "key.pdf")
    window = open_window(five)
    open_row(window, go(window, "Today").table, "Encrypt them")
    assert "are not encrypted" in shown_text(window)
    click(window, "Encrypt…")
    for typed, again, said in (("short", "short", "at least 12"), (OTHER, "x", "do not match")):
        fill(window, passphrase=typed, again=again)
        click(window, "Continue")
        assert any(said in fault.text() for fault in dialog(window).form.faults.values())
    fill(window, passphrase=PASSPHRASE, again=PASSPHRASE)
    click(window, "Continue")
    key = five.database.site.key()
    assert key.recovery_key in shown_text(dialog(window))
    click(window, "Save as PDF…")
    assert key.recovery_key in pdf_text(tmp_path / "key.pdf")
    click(window, "I have put it somewhere safe")
    assert "backups are encrypted" in shown_text(window)

    click(window, "Change the passphrase…")
    fill(window, passphrase=PASSPHRASE, new_passphrase=OTHER, again=OTHER)
    click(window, "Save")
    assert five.database.site.lock().open(OTHER) == key
    for kept in ([key.recovery_key], []):
        click(window, "Do not ask for the passphrase")
        assert list(keyring.values()) == kept


def test_a_backup_under_another_key_asks_for_its_passphrase(
    five, open_window, monkeypatch, tmp_path
):
    encrypt(five, OTHER)
    backup = back_up(five, tmp_path / "theirs.sifbackup")[0]
    keys.lock_all()
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [backup])
    with Office(str(tmp_path / "new" / "office.sifdesk"), create=True) as new:
        window = open_window(new)
        window.go("settings", "backups")
        go(window, "Settings")
        click(window, "Restore from a file…")
        for typed in (PASSPHRASE, OTHER):
            assert "theirs.sifbackup is encrypted" in shown_text(dialog(window))
            fill(window, passphrase=typed)
            click(window, "Unlock")
        assert "It holds the records up to" in shown_text(dialog(window))


def test_a_database_whose_start_is_ruined_is_restored_before_there_is_a_window(
    five, qapp, monkeypatch
):
    def type_it(welcome):
        welcome.show()
        type_into(welcome.page.findChild(QLineEdit), PASSPHRASE)
        QTimer.singleShot(0, buttons(welcome.page)["Unlock"].click)
        return QDialog.exec(welcome)

    key, backup = encrypt(five, PASSPHRASE).key, back_up(five)[0]
    five.close()
    with five.database.file.open("r+b") as file:
        file.write(bytes(100))
    keys.lock_all()
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [backup])
    monkeypatch.setattr(QMessageBox, "exec", lambda box: QMessageBox.StandardButton.Yes)
    monkeypatch.setattr(Welcome, "exec", type_it)
    application._restore(five.database.place)
    with Office(five.database.place) as office:
        assert (office.database.site.key(), insured(office, MARIE).account) == (key, MARIE)
