import pytest

from tests.register_scene import SPRING, on


@pytest.fixture(autouse=True)
def spring(monkeypatch):
    on(monkeypatch, SPRING)
