"""Measures a zipped workbook as it streams by, before any library lays it out in memory."""

import zipfile
from functools import lru_cache
from typing import IO
from xml.parsers import expat

from sifdesk.sheets.formats import limits
from sifdesk.sheets.formats.xml_stream import local_name

_CHUNK = 1 << 20
_SHORTEST_CELL = 20  # characters of XML with which a cell can refer to a shared text
_USUAL_CELL = 100  # characters of XML that an OpenDocument cell takes when it is written out
_CONTENT = {
    "value-type",
    "value",
    "string-value",
    "date-value",
    "time-value",
    "formula",
    "boolean-value",
}
_DIGITS = "0123456789"


def measure(archive: zipfile.ZipFile) -> None:
    """Refuse a workbook that is past a limit."""
    parts = archive.infolist()
    limits.check_parts(len(parts))
    limits.check_unpacked(size := sum(part.file_size for part in parts))
    gauge = _Gauge(size)
    for part in sorted(parts, key=lambda part: "sharedstrings" not in part.filename.lower()):
        with archive.open(part) as stream:  # which fails if it holds more than it declares
            name = part.filename.lower()
            if name.endswith((".xml", ".rels")) or b"<" in stream.read(4):
                stream.seek(0)
                try:
                    gauge.read(stream, name)
                except expat.ExpatError:
                    if name.endswith(".xml") and part.file_size:  # not an old-style drawing
                        raise


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    """Return 1 for column A, and 27 for AA."""
    number = 0
    for letter in letters.upper()[:8]:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


class _Gauge:
    """Counts a workbook's cells and text as its XML is parsed.

    Only cells with content count, because a spreadsheet formats empty ones to its very edge.
    """

    def __init__(self, size: int) -> None:
        self._size = size
        self._cells = self._text = self._depth = self._sheets = 0
        self._shared: list[int] = []  # the length of each text that cells may refer to
        self._refers = False
        self._rows = self._columns = self._row = self._column = 0
        self._down = self._across = 1  # how often an OpenDocument cell is repeated
        self._repeats = 0  # the characters that it would take to write them out
        self._repeated_rows = self._last_filled = 0

    def read(self, stream: IO[bytes], name: str) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._doctype
        parser.EndElementHandler = self._end
        self._depth = 0
        if name == "content.xml":
            parser.StartElementHandler = self._open_document
            parser.EndElementHandler = self._end_in_open_document
            parser.CharacterDataHandler = lambda text: self._repeated(len(text))
        else:
            parser.StartElementHandler = self._excel
            if "sharedstrings" in name:
                parser.CharacterDataHandler = self._shared_text
            elif (
                self._size * (1 + max(self._shared, default=0) / _SHORTEST_CELL) > limits.MOST_TEXT
            ):
                parser.CharacterDataHandler = self._reference
        while chunk := stream.read(_CHUNK):
            parser.Parse(chunk, False)
        parser.Parse(b"", True)
        self._next_sheet()

    def _excel(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > limits.DEEPEST:
            raise limits.too_deep()
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "c":
            self._refers = attributes.get("t") == "s"
            if (place := attributes.get("r")) and (letters := place.rstrip(_DIGITS)) != place:
                self._column, self._row = column_number(letters), int(place[len(letters) :])
            else:
                self._column += 1
        elif tag in ("v", "is", "f"):
            if self._row > self._rows or self._column > self._columns:
                self._reach(self._row, self._column)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r") or self._row + 1), 0
            if self._row > limits.MOST_ROWS:
                limits.check_extent(self._row, 0)
        elif tag == "si":
            self._shared.append(0)
        elif tag == "sheet":
            self._sheets += 1
            limits.check_parts(self._sheets)

    def _open_document(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > limits.DEEPEST:
            raise limits.too_deep()
        tag, named = local_name(tag), {local_name(name): v for name, v in attributes.items()}
        if tag in ("table-cell", "covered-table-cell"):
            self._across = abs(int(named.get("number-columns-repeated", 1)))
            self._column += self._across
            if not _CONTENT.isdisjoint(named):
                self._reach(self._row, self._column)
                self._repeated(len(named.get("string-value", "")))
                self._add_repeats(max(self._across - 1, 0) * _USUAL_CELL)
                self._repeated_rows += self._down - 1 if self._row > self._last_filled else 0
                self._last_filled = self._row
        elif tag == "table-row":
            self._down = abs(int(named.get("number-rows-repeated", 1)))
            self._row, self._column = self._row + self._down, 0
        elif tag == "s":
            self._repeated(abs(int(named.get("c", 1))))
        elif tag == "table":
            self._next_sheet()
            self._sheets += 1
            limits.check_parts(self._sheets)

    def _end(self, tag: str) -> None:
        self._depth -= 1

    def _end_in_open_document(self, tag: str) -> None:
        self._depth -= 1
        if tag.endswith("table-cell"):
            self._across = 0  # the spaces that indent the XML are no cell's text

    def _reach(self, row: int, column: int) -> None:
        self._rows, self._columns = max(self._rows, row), max(self._columns, column)
        limits.check_extent(self._rows, self._columns, self._cells)

    def _next_sheet(self) -> None:
        self._cells += self._rows * self._columns
        self._add_repeats(self._repeated_rows * self._columns * _USUAL_CELL)
        self._repeated_rows = self._last_filled = 0
        self._rows = self._columns = self._row = self._column = 0
        self._down, self._across, self._refers = 1, 1, False

    def _shared_text(self, text: str) -> None:
        if self._shared:
            self._shared[-1] += len(text)
            limits.check_text(self._shared[-1])

    def _reference(self, text: str) -> None:
        if self._refers and text.isdecimal() and int(text) < len(self._shared):
            self._add_text(self._shared[int(text)])
        else:
            self._add_text(len(text))

    def _repeated(self, length: int) -> None:
        self._add_text(length * self._down * self._across)
        self._add_repeats(length * self._down * self._across)

    def _add_text(self, length: int) -> None:
        self._text += length
        limits.check_text(self._text)

    def _add_repeats(self, length: int) -> None:
        self._repeats += length
        limits.check_repeats(self._repeats, self._size)

    def _doctype(self, name: str, system: str | None, public: str | None, subset: bool) -> None:
        if subset:  # entities can grow without end, and no spreadsheet writes any
            raise ValueError(name)
