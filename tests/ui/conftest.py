import pytest

from sifdesk.ui.kit import file_dialogs


@pytest.fixture
def save_to(monkeypatch, tmp_path):
    """Stands in for the system's file dialogs: save_to("a.pdf") is what the clerk picks next."""

    def pick(name):
        path = tmp_path / name
        monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: path)
        monkeypatch.setattr(file_dialogs, "folder", lambda *asked: path)
        return path

    return pick
