import gc
import os
import sys
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import pytest
from argon2 import PasswordHasher
from hypothesis import HealthCheck, settings
from PySide6.QtCore import QEvent
from sqlalchemy import create_engine

from sifdesk.office.core.office import Office
from sifdesk.office.users import passwords
from sifdesk.store import keys
from sifdesk.store.dialects import sqlite
from tests import servers
from tests.helpers import FIVE_HOLDINGS, load

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["SIFDESK_DEMO_DAY"] = "2025-05-31"  # so the demo's crop year is always 2024

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # or every search for garbage would go through all the modules


@pytest.fixture(autouse=True, scope="session")
def queries_compiled_once():
    """Each office would compile its queries again, which takes a seventh of the tests' time."""
    dialects, compiled = [], {}

    def sharing(*arguments, **options):
        engine = create_engine(*arguments, **options)
        dialects[:] = dialects or [engine.dialect]
        engine.dialect = dialects[0]  # it is part of the key of a compiled query
        engine.update_execution_options(compiled_cache=compiled)
        return engine

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sqlite, "create_engine", sharing)
        yield


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test may reach the real data folder."""
    folder = tmp_path / "data"
    monkeypatch.setenv("SIFDESK_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def no_keyring(monkeypatch):
    """Nor the real keyring."""
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "keyring.backends.fail.Keyring")


@pytest.fixture(autouse=True)
def no_keys(monkeypatch):
    """Nor a key that another test unlocked."""
    monkeypatch.delenv(keys.PASSPHRASE_VARIABLE, raising=False)
    monkeypatch.setattr(keys, "MEMORY_KIB", 8)  # real Argon2, at its lowest cost
    keys.lock_all()


@cache
def office_file(*books):
    """The tables are made and the books imported once, not for every test."""
    with TemporaryDirectory() as folder:
        with Office(f"{folder}/new.sifdesk", create=True) as office:
            if books:
                load(office, *books)
        return Path(folder, "new.sifdesk").read_bytes()


@pytest.fixture
def office(tmp_path, request):
    """In a file; under .ci/with-server, on the server."""
    with ExitStack() as stack:
        location = str(tmp_path / "office.sifdesk")
        if servers.URL:
            location = stack.enter_context(servers.database(servers.new_office()))
        else:
            books = [FIVE_HOLDINGS / "books"] if "five" in request.fixturenames else []
            Path(location).write_bytes(office_file(*books))
        yield stack.enter_context(Office(location, create=True))


@pytest.fixture
def empty_server():
    """The address of a new database with no tables."""
    if not servers.URL:
        pytest.skip("needs .ci/with-server")
    with servers.database() as location:
        yield location


@pytest.fixture
def keyring(monkeypatch):
    """One in memory: passwords by (service, address)."""
    kept = {}
    stand_in = SimpleNamespace(
        get_password=lambda *key: kept.get(key),
        set_password=lambda service, place, password: kept.update({(service, place): password}),
        delete_password=lambda *key: kept.pop(key),
    )
    monkeypatch.setitem(sys.modules, "keyring", stand_in)
    return kept


def pytest_runtest_setup(item):
    if servers.URL and item.get_closest_marker("file_only"):
        pytest.skip("is about the SQLite file itself")


@pytest.fixture
def five(office):
    """An office that holds the books of the five holdings."""
    if servers.URL:  # a file starts with them
        load(office, FIVE_HOLDINGS / "books")
    return office


@pytest.fixture(autouse=True)
def quick_passwords(monkeypatch):
    """Real Argon2, at its lowest cost."""
    monkeypatch.setattr(passwords, "hasher", lambda: PasswordHasher(1, 8, 1))


@pytest.fixture
def open_window(qapp, qtbot):
    """Opens the real window on an office; see tests/ui/driving.py."""
    from sifdesk.ui.kit import theme
    from sifdesk.ui.shell import Window
    from tests.ui.driving import settle

    windows = []

    def opening(office):
        if not qapp.styleSheet():
            theme.apply(qapp)
        window = Window(office)
        windows.append(window)
        window.resize(1340, 700)  # the offscreen display is only 800 wide
        window.show()
        window.activateWindow()
        settle(window)
        return window

    yield opening
    for window in windows:
        window.close()
        window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
