import os

import pytest
from hypothesis import HealthCheck, settings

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
