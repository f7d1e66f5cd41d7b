import os

import pytest
from argon2 import PasswordHasher
from hypothesis import HealthCheck, settings
from PySide6.QtCore import QEvent

from sifdesk.office import passwords
from sifdesk.office.office import Office
from tests.helpers import FIVE_HOLDINGS, load

os.environ["QT_QPA_PLATFORM"] = "offscreen"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test may reach the real data folder."""
    folder = tmp_path / "data"
    monkeypatch.setenv("SIFDESK_HOME", str(folder))
    return folder


@pytest.fixture
def office(tmp_path):
    with Office(str(tmp_path / "office.sifdesk"), create=True) as office:
        yield office


@pytest.fixture
def five(office):
    """An office that holds the books of the five holdings."""
    load(office, FIVE_HOLDINGS / "books")
    return office


@pytest.fixture(autouse=True)
def quick_passwords(monkeypatch):
    """Real Argon2, at its lowest cost."""
    monkeypatch.setattr(passwords, "hasher", lambda: PasswordHasher(1, 8, 1))


@pytest.fixture
def open_window(qapp, qtbot):
    """Opens the real window on an office; see tests/ui/driving.py."""
    from sifdesk.ui import theme
    from sifdesk.ui.shell import Window
    from tests.ui.driving import settle

    windows = []

    def opening(office):
        if not qapp.styleSheet():
            theme.apply(qapp)
        window = Window(office)
        windows.append(window)
        window.show()
        window.activateWindow()
        settle(window)
        return window

    yield opening
    for window in windows:
        window.close()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
