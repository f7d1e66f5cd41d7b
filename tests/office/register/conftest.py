import pytest

from sifdesk.office.assessment.assess import assess
from sifdesk.office.crop_year.approve import approve
from tests.register_scene import SPRING, on


@pytest.fixture(autouse=True)
def spring(monkeypatch):
    on(monkeypatch, SPRING)


@pytest.fixture
def approved(five):
    assess(five, 2023)
    approve(five, 2023, "Looked into")
    return five
