"""A double click on a bundle."""

import pytest

from sifdesk.office.office import Office
from sifdesk.sync.sending import export_bundle
from sifdesk.ui import application
from tests.helpers import PASSWORD, command, staff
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
        places = []
        monkeypatch.setattr(
            application, "run", lambda opener, location, *place: places.append(place)
        )
        assert command(office, "open", file).exit_code == 0
        window = open_window(office)
        window.go_when_admitted(*places[0])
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
