"""CSV and its cousins, in whatever encoding and with whatever separator they were saved."""

import codecs
import csv
import io
import re
from itertools import islice

from sifdesk.language import _
from sifdesk.sheets.grid import Grid, UnreadableFile
from sifdesk.sheets.headings import HEADING_ROWS, known_headings

_MARKED = (  # UTF-32 first: its mark begins as UTF-16's does
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LEGACY = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_FRENCH_LETTERS = re.compile("[àâçéèêëîïôùûüœ]")
_SEPARATORS = ",;\t|"
_LONGEST_CELL = 1_000_000


def text_grid(content: bytes, file: str, name: str) -> Grid:
    text, guessed = _decode(content)
    notice = _("{file} is read as {encoding}.", file=file, encoding=guessed) if guessed else ""
    return Grid(file, (name,), split_rows(text), notice)


def split_rows(text: str) -> list[list[str]]:
    text = text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}").rstrip("\x1a\0")
    if text.count("\0") * 20 < len(text) and known_headings(re.split(r"\W", text[:2000])) > 1:
        text = text.replace("\0", "")  # the padding of a fixed-width export
    if "\0" in text:
        raise UnreadableFile(_("this is not a CSV file or a workbook"))
    csv.field_size_limit(_LONGEST_CELL)
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _headings(text, s))
    try:
        return _rows(text, separator, strict=True)
    except _BadQuote as error:
        if error.unclosed:
            raise UnreadableFile(
                _("a quotation mark in row {row} is never closed", row=error.row)
            ) from None
    try:
        return _rows(text, separator, strict=False)  # a space after a closing quote is harmless
    except _BadQuote as error:
        raise UnreadableFile(_("row {row} cannot be read", row=error.row)) from None


class _BadQuote(Exception):
    def __init__(self, row: int, unclosed: bool) -> None:
        self.row, self.unclosed = row, unclosed


def _rows(text: str, separator: str, *, strict: bool, most: int | None = None) -> list[list[str]]:
    lines = io.StringIO(text, newline=None)
    rows: list[list[str]] = []
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
        rows.extend(islice(reader, most))
    except (csv.Error, ValueError) as error:
        raise _BadQuote(len(rows) + 1, "expected after" not in str(error)) from error
    return rows


def _headings(text: str, separator: str) -> tuple[int, int]:
    try:
        rows = _rows(text[:100_000], separator, strict=False, most=HEADING_ROWS)
    except _BadQuote:
        return 0, 0
    return max(map(known_headings, rows), default=0), sum(map(len, rows))


def _decode(content: bytes) -> tuple[str, str]:
    """The text, and the name of the encoding if it had to be inferred."""
    encoding = next((name for mark, name in _MARKED if content.startswith(mark)), None)
    start = content[:2000]
    if encoding is None and start.count(0) > len(start) // 4:
        encoding = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8"), ""
    except UnicodeDecodeError as error:
        lenient = content.decode("utf-8", "ignore")
        if encoding or _FRENCH_LETTERS.search(lenient):  # partly UTF-8: no one reading is right
            row = content.count(b"\n", 0, error.start) + 1
            raise UnreadableFile(
                _("row {row} has damaged letters; retype it and save the file as UTF-8", row=row)
            ) from None
    readings = {name: content.decode(name, "replace") for name in _LEGACY}
    best = max(readings, key=lambda name: _plausibility(readings[name]))
    return readings[best], _LEGACY[best]


def _plausibility(text: str) -> int:
    """French letters within words count for a reading, and stray symbols against it."""
    within_words = len(re.findall("(?<=[A-Za-z])[àâçéèêëîïôùûüœ]|[ÀÂÇÉÈÊÎÔŒ](?=[a-z])", text))
    after_small = len(re.findall("(?<=[a-z])[À-Ý]|[\N{REPLACEMENT CHARACTER}]", text))
    usual = len(re.findall("[\N{NO-BREAK SPACE}’–]|[A-Z][ÀÂÇÉÈÊËÎÏÔ][A-Z]", text))
    return within_words + 2 * usual - 2 * after_small
