import re

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QDialogButtonBox, QLineEdit
from sqlalchemy import make_url

from sifdesk.errors import Cancelled, Refused
from sifdesk.office.core.default_database import (
    is_first_start,
    joined_server,
    own_file,
    remember_server,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import own_language
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.encryption import encrypt
from sifdesk.office.today.exchange import tasks
from sifdesk.store import keys
from sifdesk.store.cipher import key_id_of
from sifdesk.sync.enrolment import enrol, read_request
from sifdesk.sync.receive import import_bundle
from sifdesk.ui.first_start.address import AddressForm
from sifdesk.ui.first_start.opening import open_office
from sifdesk.ui.help.guide import Guide
from sifdesk.ui.kit import file_dialogs
from tests import servers
from tests.helpers import FIVE_HOLDINGS, load
from tests.register_scene import MARIE, insured
from tests.ui.driving import LEFT, buttons, click, go, shown_text, type_into

PASSPHRASE = "cane by the old mill"


@pytest.fixture
def start(qapp, qtbot):
    """Starts as the window does; `user` is given the dialog, and a way to press its buttons."""

    def starting(user, location=None):
        faults = []

        def act():
            welcome = QApplication.activeModalWidget()

            def press(text):
                QTest.mouseClick(buttons(welcome)[text], LEFT)
                qtbot.waitUntil(lambda: welcome.is_idle, timeout=120_000)

            try:
                user(welcome, press)
            except BaseException as fault:
                faults.append(fault)
            welcome.close()

        timer = QTimer(singleShot=True)
        timer.timeout.connect(act)
        timer.start()
        try:
            return open_office(location)
        finally:
            timer.stop()
            if faults:
                raise faults[0]

    return starting


def type_in(welcome, **texts):
    for name, text in texts.items():
        type_into(welcome.page.findChild(AddressForm).boxes[name], text)


def type_boxes(welcome, *texts):
    for box, text in zip(welcome.page.findChildren(QLineEdit), texts, strict=True):
        type_into(box, text)


def test_the_first_start_offers_four_things_and_closing_it_leaves_nothing(start, data_folder):
    offered = []
    with pytest.raises(Cancelled):
        start(lambda welcome, press: offered.extend(buttons(welcome.page)))
    assert offered == [
        "Try the demo",
        "Start an office",
        "Join an office's server",
        "Set up a laptop",
    ]
    assert not data_folder.exists()


def test_an_office_started_in_french_opens_in_french_and_is_not_asked_about_again(start):
    def user(welcome, press):
        press("Français")
        press("Créer un bureau")
        type_boxes(welcome, PASSPHRASE, PASSPHRASE)
        press("Continuer")

    start(user).close()
    with start(lambda welcome, press: pytest.fail("asked again")) as office:
        assert (office.is_demo, own_language(office)) == (False, "fr")


def test_enter_opens_the_demo_and_the_choice_comes_back_next_time(start, qtbot):
    def user(welcome, press):
        welcome.activateWindow()
        QApplication.processEvents()
        QTest.keyClick(welcome.focusWidget(), Qt.Key.Key_Return)
        qtbot.waitUntil(lambda: welcome.is_idle, timeout=120_000)

    with start(user) as office:
        assert (office.is_demo, is_first_start()) == (True, True)


def test_a_laptop_is_made_only_once_its_request_is_saved(start, monkeypatch, tmp_path):
    (tmp_path / "stick").write_text("not a folder")
    files = iter([tmp_path / "stick" / "request", tmp_path / "request"])
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: next(files))

    def user(welcome, press):
        press("Set up a laptop")
        type_boxes(welcome, "office")
        press("Continue")
        assert "The laptop's name can have" in welcome.banner.text()
        type_boxes(welcome, "North")
        press("Continue")
        assert not welcome.page.findChild(QCheckBox).isVisible()  # a laptop always asks
        type_boxes(welcome, PASSPHRASE, PASSPHRASE)
        press("Save the request…")
        assert ("could not be written" in welcome.banner.text(), is_first_start()) == (True, True)
        press("Save the request…")
        press("I have put it somewhere safe")
        assert "fingerprint is" in shown_text(welcome)
        press("Continue")

    start(user).close()
    assert (read_request(tmp_path / "request").name, is_first_start()) == ("North", False)
    assert key_id_of(own_file())


def test_setting_a_laptop_up_is_no_change_for_the_office_to_refuse(
    five, start, monkeypatch, tmp_path
):
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: tmp_path / "request")

    def user(welcome, press):
        press("Français")
        press("Préparer un portable")
        type_boxes(welcome, "Nord")
        press("Continuer")
        type_boxes(welcome, PASSPHRASE, PASSPHRASE)
        press("Enregistrer la demande…")

    with start(user) as laptop:
        assert own_language(laptop) == "fr"
        enrol(five, read_request(tmp_path / "request"), tmp_path / "bundle")
        import_bundle(laptop, tmp_path / "bundle")
        assert insured(laptop, MARIE) is not None
        assert not [task for task in tasks(laptop) if "not accepted" in task.text]


def test_qts_own_buttons_speak_the_language_chosen(start):
    def cancel():
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        return box.buttons()[0].text().replace("&", "")

    def user(welcome, press):
        press("Français")
        assert cancel() == "Annuler"

    with pytest.raises(Cancelled):
        start(user)
    assert cancel() == "Cancel"


def test_a_refusal_leaves_the_cursor_where_it_was(start, qtbot, tmp_path):
    def user(welcome, press):
        press("Join an office's server")
        type_in(welcome, host=str(tmp_path), password="wrong")
        password = welcome.page.findChild(AddressForm).boxes["password"]
        password.setFocus()
        QTest.keyClick(password, Qt.Key.Key_Return)
        qtbot.waitUntil(lambda: welcome.is_idle, timeout=120_000)
        assert (bool(welcome.banner.text()), welcome.focusWidget()) == (True, password)

    with pytest.raises(Cancelled):
        start(user)


def test_a_new_computer_can_start_from_a_backup(five, start, monkeypatch, tmp_path):
    monkeypatch.setattr(
        file_dialogs, "files_to_open", lambda *asked: [back_up(five, tmp_path / "b")[0]]
    )
    with start(lambda welcome, press: press("Restore from a file…")) as office:
        assert insured(office, MARIE) == insured(five, MARIE) is not None


def test_a_new_office_is_encrypted_and_its_recovery_key_replaces_the_passphrase(start):
    def setting_up(welcome, press):
        press("Start an office")
        for typed, said in ((("short",) * 2, "at least 12"), ((PASSPHRASE, "x"), "do not match")):
            type_boxes(welcome, *typed)
            press("Continue")
            assert (said in welcome.banner.text(), is_first_start()) == (True, True)
        type_boxes(welcome, PASSPHRASE, PASSPHRASE)
        press("Continue")
        shown.extend(re.findall(r"(?:\w{4}-){7}\w{4}", shown_text(welcome)))
        press("I have put it somewhere safe")

    def forgetting(welcome, press):
        type_boxes(welcome, "a guess")
        press("Unlock")
        assert "That is not the passphrase" in welcome.banner.text()
        press("I have forgotten it")
        type_boxes(welcome, shown[0], "another passphrase", "another passphrase")
        press("Continue")

    def unlocking(welcome, press):
        type_boxes(welcome, "another passphrase")
        press("Unlock")

    shown = []
    for user in (setting_up, forgetting, unlocking):
        start(user).close()
        keys.lock_all()
    with pytest.raises(Cancelled):
        start(lambda welcome, press: None)


@pytest.mark.file_only
def test_a_new_computer_asks_for_the_passphrase_of_a_backup(five, start, monkeypatch, tmp_path):
    key, expected = encrypt(five, PASSPHRASE).key, insured(five, MARIE)
    backup = back_up(five, tmp_path / "b")[0]
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [backup])
    keys.lock_all()

    def user(welcome, press):
        press("Restore from a file…")
        type_boxes(welcome, PASSPHRASE)
        press("Unlock")

    with start(user) as office:
        assert (insured(office, MARIE), key_id_of(own_file())) == (expected, key.id)


def test_a_mistyped_file_is_refused_and_not_made(start, tmp_path):
    with pytest.raises(Refused, match="There is no database"):
        start(lambda welcome, press: pytest.fail("asked"), str(tmp_path / "ofice.sifdesk"))


def test_a_clerk_joins_a_server_and_is_not_asked_again(empty_server, start, keyring):
    place = servers.with_password(empty_server, "s3cret")
    url = make_url(place)

    def user(welcome, press):
        press("Join an office's server")
        type_in(welcome, host=url.query["host"], database=url.database, user=url.username)
        for typed, said in (
            ({"port": "x", "password": "wrong"}, "The port is a number"),
            ({"port": ""}, "did not accept"),
            ({"password": "s3cret"}, "database is empty"),
        ):
            type_in(welcome, **typed)
            press("Connect")
            assert (said in welcome.banner.text(), is_first_start()) == (True, True)
        welcome.page.findChild(QCheckBox).setChecked(True)
        press("Connect")

    start(user).close()
    assert (joined_server(), list(keyring.values())) == (place, ["s3cret"])
    with start(lambda welcome, press: pytest.fail("asked again")) as office:
        assert office.database.place == place


def test_a_server_that_will_not_open_shows_why_and_asks_for_the_password(empty_server, start):
    place = servers.with_password(empty_server, "s3cret")
    Office(servers.holding(place, "s3cret"), create=True).close()
    remember_server(place)

    def user(welcome, press):
        assert "needs its password" in welcome.banner.text()
        type_in(welcome, password="s3cret")
        press("Connect")

    with start(user) as office:
        assert office.database.place == place


def test_an_office_is_moved_from_settings_and_the_next_start_opens_it(empty_server, open_window):
    url = make_url(empty_server)
    with Office(None, create=True) as own:
        load(own, FIVE_HOLDINGS / "books")
        window = open_window(own)
        settings = go(window, "Settings")
        settings.show_place("server")
        boxes = settings.pages["server"].form.boxes
        typed = {"host": url.query["host"], "database": url.database, "user": url.username}
        for name, text in typed.items():
            type_into(boxes[name], text)
        click(window, "Join the office")
        assert ("database is empty" in shown_text(window), joined_server()) == (True, None)
        click(window, "Move the office")
        click(window, "Move it")
        assert "agrees with its journal" in shown_text(window)
    with open_office(None) as moved:
        assert (moved.database.place, insured(moved, MARIE).account) == (empty_server, MARIE)


def test_escape_goes_back_a_page_and_the_guide_opens_at_the_first_start(start):
    def user(welcome, press):
        press("Set up a laptop")
        QTest.keyClick(welcome.focusWidget(), Qt.Key.Key_Escape)
        press("Guide  (F1)")
        reader = welcome.findChild(Guide).reader
        assert reader.source().toString() == "installing.md#the-first-start"
        assert "The first start" in reader.toPlainText()

    with pytest.raises(Cancelled):
        start(user)


@pytest.mark.parametrize(
    ("known", "certificate", "options"),
    [
        ("", "C:\\a b.crt", {"sslmode": "verify-full", "sslrootcert": "C:\\a b.crt"}),
        ("?sslmode=verify-ca&sslrootcert=a", None, {"sslmode": "verify-ca", "sslrootcert": "a"}),
        ("?sslmode=verify-full&sslrootcert=a", "", {"sslmode": "require"}),
        ("?sslmode=verify-full", None, {"sslmode": "verify-full"}),
    ],
)
def test_a_certificate_has_the_server_checked(qapp, known, certificate, options):
    form = AddressForm(f"postgresql://me@server.invalid/office{known}")
    if certificate is not None:
        type_into(form.boxes["certificate"], certificate)
    assert make_url(form.location()).query == options


def test_enter_goes_on_from_a_page_that_was_reached_by_keyboard(start, qtbot):
    def user(welcome, press):
        welcome.activateWindow()
        qtbot.waitUntil(welcome.isActiveWindow)
        for key in (Qt.Key.Key_Tab, Qt.Key.Key_Tab, Qt.Key.Key_Return, Qt.Key.Key_Return):
            QTest.keyClick(welcome.focusWidget(), key)
        assert "Give the server" in welcome.banner.text()

    with pytest.raises(Cancelled):
        start(user)
