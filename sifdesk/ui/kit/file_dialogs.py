"""Asking for files and folders. Each dialog opens where the user last was."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from sifdesk.files import data_folder, name_to_offer

_REMEMBERED = 8


def files_to_open(parent: QWidget | None, title: str, kinds: str) -> list[Path]:
    names = QFileDialog.getOpenFileNames(parent, title, _last_folder(kinds), kinds)[0]
    for name in names[:1]:
        _remember(kinds, Path(name).parent)
    return [Path(name) for name in names]


def file_to_save(parent: QWidget, title: str, name: str, kinds: str) -> Path | None:
    offered = str(Path(_last_folder(kinds), name_to_offer(name)))
    if chosen := QFileDialog.getSaveFileName(parent, title, offered, kinds)[0]:
        _remember(kinds, Path(chosen).parent)
    return Path(chosen) if chosen else None


def folder(parent: QWidget, title: str) -> Path | None:
    if chosen := QFileDialog.getExistingDirectory(parent, title, _last_folder(title)):
        _remember(title, Path(chosen))
    return Path(chosen) if chosen else None


def _last_folder(purpose: str) -> str:
    """Return the folder last used for this kind of file, or else the last one used at all.

    One on a stick that has been pulled out is passed over, but kept for when it is back.
    """
    known = (*_folders(purpose), *_folders(""))
    return next((one for one in known if _is_there(one)), "")


def _is_there(name: str) -> bool:
    try:
        return Path(name).is_dir()
    except OSError:
        return False


def _remember(purpose: str, chosen: Path) -> None:
    for key in (purpose, ""):
        others = [one for one in _folders(key) if one != str(chosen)]
        _settings().setValue(_key(key), "\n".join([str(chosen), *others][:_REMEMBERED]))


def _folders(purpose: str) -> list[str]:
    return str(_settings().value(_key(purpose), "")).splitlines()


def _key(purpose: str) -> str:
    return "format-1/" + ("".join(filter(str.isalnum, purpose)) or "any")


def _settings() -> QSettings:
    return QSettings(str(data_folder() / "folders.ini"), QSettings.Format.IniFormat)
