"""Measures a zipped workbook as it streams by, before any library lays it out in memory."""

import zipfile
from functools import lru_cache
from typing import IO
from xml.parsers import expat

from sifdesk.sheets.formats import limits

_CHUNK = 1 << 20
_SHORT_TEXT = 50  # no sheet within the limit on cells can repeat such texts past that on size
_DIGITS = "0123456789"


def measure(archive: zipfile.ZipFile) -> None:
    """Refuse a workbook that is past a limit."""
    parts = archive.infolist()
    limits.check_parts(len(parts))
    limits.check_unpacked(sum(part.file_size for part in parts))
    gauge = _Gauge()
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

    def __init__(self) -> None:
        self._cells = self._text = self._depth = self._sheets = 0
        self._shared: list[int] = []  # the length of each text that cells may refer to
        self._refers = False
        self._rows = self._columns = self._row = self._column = 0
        self._down = self._across = 1  # how often an OpenDocument cell is repeated

    def read(self, stream: IO[bytes], name: str) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._doctype
        parser.EndElementHandler = self._end
        self._depth = 0
        if name == "content.xml":
            parser.StartElementHandler = self._open_document
            parser.CharacterDataHandler = lambda text: self._repeated(len(text))
        else:
            parser.StartElementHandler = self._excel
            if "sharedstrings" in name:
                parser.CharacterDataHandler = self._shared_text
            elif max(self._shared, default=0) > _SHORT_TEXT:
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
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._across = abs(int(attributes.get("table:number-columns-repeated", 1)))
            self._column += self._across
            if any(name.startswith(("office:", "table:formula")) for name in attributes):
                self._reach(self._row, self._column)
                self._repeated(len(attributes.get("office:string-value", "")))
        elif tag == "table:table-row":
            self._down = abs(int(attributes.get("table:number-rows-repeated", 1)))
            self._row, self._column = self._row + self._down, 0
        elif tag == "text:s":
            self._repeated(abs(int(attributes.get("text:c", 1))))
        elif tag == "table:table":
            self._next_sheet()
            self._sheets += 1
            limits.check_parts(self._sheets)

    def _end(self, tag: str) -> None:
        self._depth -= 1

    def _reach(self, row: int, column: int) -> None:
        self._rows, self._columns = max(self._rows, row), max(self._columns, column)
        limits.check_extent(self._rows, self._columns, self._cells)

    def _next_sheet(self) -> None:
        self._cells += self._rows * self._columns
        self._rows = self._columns = self._row = self._column = 0
        self._down, self._across, self._refers = 1, 1, False

    def _shared_text(self, text: str) -> None:
        if self._shared:
            self._shared[-1] += len(text)

    def _reference(self, text: str) -> None:
        if self._refers and text.isdecimal() and int(text) < len(self._shared):
            self._repeated(self._shared[int(text)])

    def _repeated(self, length: int) -> None:
        self._text += length * self._down * self._across
        limits.check_unpacked(self._text)

    def _doctype(self, name: str, system: str | None, public: str | None, subset: bool) -> None:
        if subset:  # entities can grow without end, and no spreadsheet writes any
            raise ValueError(name)
