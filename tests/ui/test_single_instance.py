"""A double click on a bundle."""

import subprocess
import sys
from tempfile import TemporaryDirectory

import pytest
from PySide6.QtCore import QEvent, Qt

from sifdesk.office.core.office import Office
from sifdesk.sync.send import export_bundle
from sifdesk.ui import application
from sifdesk.ui.single_instance import SingleInstanceServer, hand_over
from tests.helpers import PASSWORD, ROOT, command, staff
from tests.sync.field import fire, join, record
from tests.ui.driving import cells, click, dialog, settle, type_into


@pytest.fixture
def bundle(five, tmp_path):
    with join(five, "north") as north:
        record(north, "N1")
        export_bundle(north, "office", tmp_path / "north é.sifbundle")
    return tmp_path / "north é.sifbundle"


@pytest.fixture
def double_click(open_window, monkeypatch):
    def opening(office, file):
        given = []
        monkeypatch.setattr(application, "run", lambda opener, location, file: given.append(file))
        assert command(office, "open", file).exit_code == 0
        window = open_window(office)
        application.show_bundle(window, *given)
        settle(window)
        return window

    return opening


def test_a_bundle_is_previewed_and_imported_only_when_asked(five, bundle, double_click):
    window = double_click(five, bundle)
    assert cells(dialog(window).table) == [["Fires", "1", "0", "0"]]
    assert fire(five, "N1") is None
    click(window, "Import")
    assert fire(five, "N1")


def test_a_bundle_waits_for_somebody_to_sign_in_and_is_shown_once(five, bundle, double_click):
    def sign_in():
        type_into(window.gate.form.fields["login"].widget, "supervisor")
        type_into(window.gate.form.fields["password"].widget, PASSWORD)
        click(window, "Sign in")

    staff(five)
    with Office(five.database.place) as office:
        window = double_click(office, bundle)
        assert window.is_locked and dialog(window) is None
        sign_in()
        assert cells(dialog(window).table) == [["Fires", "1", "0", "0"]]
        click(window, "Cancel")
        window.lock()
        sign_in()
        assert not window.is_locked and dialog(window) is None
        window.close()


def test_a_file_that_is_not_there_is_named(five, bundle, double_click, tmp_path):
    assert "gone.sifbundle" in dialog(double_click(five, tmp_path / "gone.sifbundle")).text()


@pytest.fixture
def sockets(monkeypatch):
    with TemporaryDirectory() as folder:  # a socket's path must be short
        monkeypatch.setenv("XDG_RUNTIME_DIR", folder)
        yield


def test_a_second_start_gives_its_bundle_to_the_open_window_and_ends(
    five, bundle, open_window, qtbot, sockets
):
    window, place = open_window(five), five.database.place
    application.take_bundles(window, place)
    assert not hand_over(f"{place}-another", bundle)
    second = subprocess.Popen(
        [sys.executable, "-m", "sifdesk", "--db", place, "open", bundle], cwd=ROOT
    )
    try:
        qtbot.waitUntil(lambda: second.poll() is not None, timeout=120_000)
    finally:
        second.kill()
    settle(window)
    assert second.returncode == 0
    assert cells(dialog(window).table) == [["Fires", "1", "0", "0"]]


def test_a_second_window_takes_the_bundles_only_once_the_first_has_closed(
    office, open_window, qapp, sockets
):
    first, second = open_window(office), open_window(office)
    for window in (first, second):
        application.take_bundles(window, office.database.place)
    server = second.findChild(SingleInstanceServer).server
    assert not server.isListening()
    first.findChild(SingleInstanceServer).deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    qapp.applicationStateChanged.emit(Qt.ApplicationState.ApplicationActive)
    assert server.isListening()
