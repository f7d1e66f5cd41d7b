"""A sheet as it was saved, before anything is made of it."""

from dataclasses import dataclass
from typing import Any


class UnreadableFile(Exception):
    """Its text says why, and what to do."""


@dataclass
class Grid:
    place: str  # the file, and the sheet if it is a workbook
    names: tuple[str, ...]  # what it is called, most telling first
    rows: list[list[Any]]  # rows[0] is row 1; text, or a workbook's numbers and dates
    notice: str = ""
