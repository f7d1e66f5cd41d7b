"""Asking for files and folders."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from sifdesk.files import name_to_offer


def files_to_open(parent: QWidget | None, title: str, kinds: str) -> list[Path]:
    return [Path(name) for name in QFileDialog.getOpenFileNames(parent, title, "", kinds)[0]]


def file_to_save(parent: QWidget, title: str, name: str, kinds: str) -> Path | None:
    chosen = QFileDialog.getSaveFileName(parent, title, name_to_offer(name), kinds)[0]
    return Path(chosen) if chosen else None


def folder(parent: QWidget, title: str) -> Path | None:
    chosen = QFileDialog.getExistingDirectory(parent, title)
    return Path(chosen) if chosen else None
