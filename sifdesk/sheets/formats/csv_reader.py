"""CSV and its cousins, in whatever encoding and with whatever separator they were saved."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from sifdesk.language import _
from sifdesk.sheets.formats import limits
from sifdesk.sheets.formats.grid import Grid, UnreadableFile
from sifdesk.sheets.formats.heading_words import HEADING_ROWS, known_headings

_MARKED = (  # UTF-32 first: its mark begins as UTF-16's does
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
LEGACY = {"windows-1252": "Windows-1252", "mac-roman": "Mac Roman", "cp850": "DOS 850"}
_FRENCH_LETTERS = re.compile("[àâçéèêëîïôùûüœ]")
_WORDS = re.compile(r"[^ ,;\t|\"\n<>]{1,40}").findall
_BINARY = re.compile("[\x01-\x08\x0e-\x19]")
_SEPARATORS = ",;\t|"
_PIECE = 100_000


def text_grid(content: bytes, file: str, name: str, encoding: str | None = None) -> Grid:
    """Read a text file into a grid. `encoding` is used only if the file is not Unicode."""
    text, legacy = decoded(content, encoding)
    notice = encoding_notice(file, text, legacy) if legacy and not encoding else ""
    return Grid(file, (name,), split_rows(text), notice, encoding=legacy)


def encoding_notice(file: str, text: str, legacy: str) -> str:
    """Say in which encoding a file was read for want of proof, with a word that shows it."""
    lines = (line for line in io.StringIO(text[:100_000], None) if not line.isascii())
    return _(
        '{file} is read as {encoding}: "{sample}". If the accents are wrong, choose another '
        "encoding (--encoding).",
        file=file,
        encoding=LEGACY[legacy],
        sample=next((word for line in lines for word in _WORDS(line) if not word.isascii()), ""),
    )


def split_rows(text: str) -> list[list[str]]:
    """Split text into rows and cells, finding its separator, or raise UnreadableFile."""
    text = text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}").rstrip("\x1a\0")
    lines = max(text.count("\n"), text.count("\r"))
    limits.check_extent(lines, 1)
    _check_lines(text)
    if text.count("\0") * 20 < len(text) and not _BINARY.search(text, 0, 2000):
        text = text.replace("\0", "")  # the padding of a fixed-width export
    if "\0" in text:
        raise UnreadableFile(_("this is not a CSV file or a workbook"))
    csv.field_size_limit(limits.LONGEST_LINE)
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text[:100_000])
    limits.check_extent(0, 0, text.count(separator), limits.MOST_CSV_CELLS)
    rows = _split(text, separator)
    widest = max(map(len, rows), default=0)
    if widest > limits.MOST_COLUMNS:  # a spreadsheet may save empty cells to its very edge
        for row in rows:
            while row and not row[-1]:
                row.pop()
        widest = max(map(len, rows))
    limits.check_extent(len(rows), widest, most=limits.MOST_CSV_CELLS)
    return rows


def _check_lines(text: str) -> None:
    """Refuse an overlong line, leaping to the last line end within the limit each time."""
    start = 0
    while len(text) - start > limits.LONGEST_LINE:
        last = max(text.rfind(end, start, start + limits.LONGEST_LINE + 1) for end in "\n\r")
        if last < 0:
            row = max(text.count(end, 0, start) for end in "\n\r") + 1
            what = _("characters in a line, in row {row}", row=row)
            raise limits.past_limit(what, limits.LONGEST_LINE)
        start = last + 1


def _split(text: str, separator: str) -> list[list[str]]:
    if not any(mark in text for mark in ('"', f"{separator} ", "\n ")):
        return list(_sharing_cells(line.split(separator) if line else [] for line in _lines(text)))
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
    lines = chain.from_iterable(io.StringIO(piece, newline=None) for piece in _pieces(text))
    rows: list[list[str]] = []
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
        rows += _sharing_cells(islice(reader, most))
    except (csv.Error, ValueError) as error:
        raise _BadQuote(len(rows) + 1, "expected after" not in str(error)) from error
    return rows


def _sharing_cells(rows: Iterable[list[str]]) -> Iterator[list[str]]:
    """Yield the rows with one copy of each text. Most recur, so this halves the memory."""
    seen: dict[str, str] = {}
    once = seen.setdefault
    for row in rows:
        if len(seen) > limits.MOST_DIFFERENT:
            raise limits.past_limit(_("different values"), limits.MOST_DIFFERENT)
        yield [*map(once, row, row)]


def _lines(text: str) -> Iterator[str]:
    for piece in _pieces(text):
        yield from piece.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")


def _pieces(text: str) -> Iterator[str]:
    """Yield the text in pieces of whole lines, because StringIO takes four bytes a letter."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:end]
        start = end


def _separator(start: str) -> str:
    """Choose the separator that reveals our headings, or else gives most rows the same width."""
    first_line = start.partition("\n")[0]
    used = [separator for separator in _SEPARATORS if separator in first_line]
    if len(used) == 1 and known_headings(first_line.split(used[0])) > 2:  # the usual case
        return used[0]
    tried = {}
    for separator in _SEPARATORS:
        try:
            tried[separator] = _rows(start, separator, strict=False, most=HEADING_ROWS)
        except _BadQuote:
            tried[separator] = []
    for french in (False, True):
        known = {
            separator: max((known_headings(row, french=french) for row in rows), default=0)
            for separator, rows in tried.items()
        }
        if max(known.values()) > 1:
            return max(known, key=known.__getitem__)

    def evenness(separator: str) -> tuple[int, bool, int]:
        widths = Counter(len(row) for row in tried[separator] if len(row) > 1)
        width, rows = max(widths.items(), key=lambda pair: pair[1], default=(0, 0))
        return rows, separator != ",", width  # of equals, commas are the decimal marks

    return max(tried, key=evenness)


def decoded(content: bytes, chosen: str | None = None) -> tuple[str, str]:
    """Return a file's text, and the name of its encoding if that is not Unicode."""
    encoding = next((name for mark, name in _MARKED if content.startswith(mark)), None)
    start = content[:2000]
    if encoding is None and start.count(0) > len(start) // 4:
        encoding = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8"), ""
    except UnicodeDecodeError as error:
        if chosen and not encoding:
            return content.decode(chosen, "replace"), chosen
        lenient = content.decode("utf-8", "ignore")
        if encoding or _FRENCH_LETTERS.search(lenient):  # partly UTF-8: no one reading is right
            row = content.count(b"\n", 0, error.start) + 1
            raise UnreadableFile(
                _("row {row} has damaged characters; retype it and save the file as UTF-8", row=row)
            ) from None
    readings = {name: content.decode(name, "replace") for name in LEGACY}
    best = max(readings, key=lambda name: _plausibility(readings[name]))
    return readings[best], best


def _plausibility(text: str) -> int:
    """Score a decoding: French letters within words count for it, and stray symbols against."""
    within_words = len(re.findall("(?<=[A-Za-z])[àâçéèêëîïôùûüœ]|[ÀÂÇÉÈÊÎÔŒ](?=[a-z])", text))
    after_small = len(re.findall("(?<=[a-z])[À-Ý]|[\N{REPLACEMENT CHARACTER}]", text))
    usual = len(re.findall("[\N{NO-BREAK SPACE}’–]|[A-Z][ÀÂÇÉÈÊËÎÏÔ][A-Z]", text))
    return within_words + 2 * usual - 2 * after_small
