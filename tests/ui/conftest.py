import pytest

from sifdesk.ui.kit import choosing


@pytest.fixture
def save_to(monkeypatch, tmp_path):
    """Stands in for the system's file dialogs: save_to("a.pdf") is what the clerk picks next."""

    def pick(name):
        path = tmp_path / name
        monkeypatch.setattr(choosing, "file_to_save", lambda *asked: path)
        monkeypatch.setattr(choosing, "folder", lambda *asked: path)
        return path

    return pick
