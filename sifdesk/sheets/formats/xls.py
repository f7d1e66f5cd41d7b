"""Workbooks of Excel 5 to 2003, as [MS-XLS] describes them.

A library reads the values. Formats, hidden rows and errors are read here, because xlrd gives up
on harmless oddities when asked for them, and Calamine does not give them.
"""

import io
from collections.abc import Iterator
from dataclasses import dataclass, field
from struct import iter_unpack, unpack_from

import olefile
import xlrd

from sifdesk.sheets.formats import limits
from sifdesk.sheets.formats.binary_cells import error_of, short_number
from sifdesk.sheets.formats.grid import Grid, NoValue, Rows
from sifdesk.sheets.formats.number_formats import BUILT_IN, as_displayed
from sifdesk.sheets.formats.sheet_builder import SheetBuilder

_FORMULA, _END, _DATE_SYSTEM, _PASSWORD, _SHEET = 0x06, 0x0A, 0x22, 0x2F, 0x85
_RK_RUN, _STYLE, _MERGES, _SHARED, _RICH_TEXT = 0xBD, 0xE0, 0xE5, 0xFD, 0xD6
_EXTENT, _NUMBER, _TEXT, _BOOLEAN_OR_ERROR, _ROW, _RK = 0x200, 0x203, 0x204, 0x205, 0x208, 0x27E
_COLUMNS, _SHARED_TEXTS, _FORMAT, _BEGIN = 0x7D, 0xFC, 0x41E, 0x809
_CELLS = {_FORMULA, _RK_RUN, _SHARED, _RICH_TEXT, _NUMBER, _TEXT, _BOOLEAN_OR_ERROR, _RK}
_EXCEL_97 = b"\x00\x06"
_NOT_A_NUMBER, _ERROR_RESULT, _EMPTY_RESULT = b"\xff\xff", 2, 3
_EMPTY_TEXT = b"\x17\x00"  # "" within a formula


@dataclass
class _Workbook:
    sheets: list[tuple[int, bool]] = field(default_factory=list)  # where each starts, and if hidden
    formats: dict[int, str] = field(default_factory=dict)  # by style
    from_1904: bool = False
    calculated: bool = False  # whether any formula has a result


def xls_sheets(content: bytes) -> list[Grid]:
    """Read every worksheet."""
    # xlrd can open the container too, but never returns from one whose sectors form a ring.
    with olefile.OleFileIO(io.BytesIO(content)) as container:
        name = "Workbook" if container.exists("Workbook") else "Book"
        if container.get_size(name) > len(content):
            raise ValueError(name)
        stream = container.openstream(name).read()
    book, built = _workbook(stream), SheetBuilder()
    _measure(stream, book)
    try:
        values = _values_by_xlrd(stream)
    except Exception:  # xlrd asserts much that Excel does not mind
        values = _values_by_calamine(content, stream, book)
    for (start, hidden), (title, rows) in zip(book.sheets, values, strict=True):
        built.start(title, rows, hidden=hidden).from_1904 = book.from_1904
        _correct(_records(stream, start), book, built)
    return built.sheets


def _values_by_xlrd(stream: bytes) -> list[tuple[str, Rows]]:
    book = xlrd.open_workbook(file_contents=stream, ragged_rows=True, logfile=io.StringIO())
    return [(sheet.name, list(map(sheet.row_values, range(sheet.nrows)))) for sheet in book]


def _values_by_calamine(content: bytes, stream: bytes, book: _Workbook) -> list[tuple[str, Rows]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    # Calamine ends the whole program if it cannot have the room that a file asks for.
    _check_container(content)
    for kind, data in _records(stream, 0):
        if kind == _SHARED_TEXTS and unpack_from("<I", data, 4)[0] > limits.MOST_ROWS:
            raise ValueError(kind)
    for start, _hidden in book.sheets:
        for kind, data in _records(stream, start):
            if kind == _EXTENT:
                top, bottom, left, right = unpack_from("<IIHH" if len(data) > 10 else "<4H", data)
                if top > bottom or left > right:
                    raise ValueError(top, left)
                limits.check_extent(bottom, right)
    values = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return [
        (sheet.name, values.get_sheet_by_index(at).to_python(skip_empty_area=False))
        for at, sheet in enumerate(values.sheets_metadata)
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _check_container(content: bytes) -> None:
    """Refuse a container with a ring of sectors, or that counts more of them than it has."""
    if max(unpack_from("<II", content, 40) + unpack_from("<I4xI", content, 64)) > len(content):
        raise ValueError(len(content))
    with olefile.OleFileIO(io.BytesIO(content)) as container:
        if any(entry.size > len(content) for entry in container.direntries if entry):
            raise ValueError(len(content))
        firsts = [container.first_dir_sector, container.first_mini_fat_sector]
        firsts += [entry.isectStart for entry in container.direntries if entry]
        for table in (container.fat, container.minifat or ()):
            for sector in set(firsts):
                for _step in range(len(table) + 1):
                    if sector >= len(table):
                        break
                    sector = table[sector]
                else:
                    raise ValueError(sector)


def _workbook(stream: bytes) -> _Workbook:
    book, codes, used = _Workbook(), dict(BUILT_IN), []
    for kind, data in _records(stream, 0):
        if kind == _PASSWORD:
            raise ValueError(kind)
        if kind == _DATE_SYSTEM:
            book.from_1904 = data[:1] == b"\1"
        elif kind == _SHEET and data[5] == 0:  # not a chart or a macro
            book.sheets.append((unpack_from("<I", data)[0], bool(data[4] & 3)))
            limits.check_parts(len(book.sheets))
        elif kind == _STYLE:
            used.append(int.from_bytes(data[2:4], "little"))
        elif kind == _FORMAT and len(data) > 4:
            codes[unpack_from("<H", data)[0]] = _format_code(data, stream[4:6] == _EXCEL_97)
    book.formats = {style: codes[number] for style, number in enumerate(used) if number in codes}
    return book


def _format_code(data: bytes, is_unicode: bool) -> str:
    if not is_unicode:
        return data[3 : 3 + data[2]].decode("cp1252", "replace")
    text = data[5:].decode("utf-16-le" if data[4] & 1 else "latin-1", "replace")
    return text[: unpack_from("<H", data, 2)[0]]


def _measure(stream: bytes, book: _Workbook) -> None:
    """Refuse a workbook that is past a limit, and see whether it was ever calculated."""
    cells = 0
    if len({start for start, _hidden in book.sheets}) < len(book.sheets):
        raise ValueError(book.sheets)
    for start, _hidden in book.sheets:
        rows = columns = 0
        for kind, data in _records(stream, start):
            if kind in _CELLS:
                row, place = unpack_from("<HH", data)
                place += len(data) // 6 - 2 if kind == _RK_RUN else 0
                rows, columns = max(rows, row + 1), max(columns, place + 1)
                book.calculated |= kind == _FORMULA and not _has_no_result(data)
        limits.check_extent(rows, columns, cells)
        cells += rows * columns


def _correct(records: Iterator[tuple[int, bytes]], book: _Workbook, built: SheetBuilder) -> None:
    """Mark what is hidden or merged, and put in each number and error as it is shown."""
    hidden = []
    for kind, data in records:
        if kind == _ROW and len(data) > 12 and data[12] & 0x20:
            hidden.append(unpack_from("<H", data)[0])
        elif kind == _COLUMNS and len(data) > 8 and data[8] & 1:
            first, last = unpack_from("<HH", data)
            built.hide_columns(first, last + 1)
        elif kind == _MERGES:
            for at in range(2, len(data) - 7, 8):
                built.merge(*unpack_from("<3H", data, at))
        elif kind in _CELLS:
            row, first = unpack_from("<HH", data)
            for place, (style, cell) in enumerate(_cells(kind, data, book), first):
                if isinstance(cell, float) and style in book.formats:
                    cell = as_displayed(cell, book.formats[style], from_1904=book.from_1904)
                built.put(row, place, cell)
    for row in hidden:
        built.hide_rows(row)


def _cells(kind: int, data: bytes, book: _Workbook) -> Iterator[tuple[int, object]]:
    """Yield the style and value of a record's cells, unless they are text."""
    (style,) = unpack_from("<H", data, 4)
    if kind in (_RK, _RK_RUN):
        run = data[4 : 4 + (len(data) - 4) // 6 * 6]
        yield from ((style, short_number(bits)) for style, bits in iter_unpack("<Hi", run))
    elif kind == _NUMBER or (kind == _FORMULA and data[12:14] != _NOT_A_NUMBER):
        yield style, unpack_from("<d", data, 6)[0]
    elif kind == _BOOLEAN_OR_ERROR:
        yield style, error_of(data[6]) if data[7] else bool(data[6])
    elif kind == _FORMULA and data[6] == _ERROR_RESULT:
        yield style, error_of(data[8])
    elif kind == _FORMULA and not book.calculated and _EMPTY_TEXT not in data[22:]:
        yield style, NoValue("=…", uncalculated=True)


def _has_no_result(formula: bytes) -> bool:
    """Tell whether a formula has what libraries write for want of a result: empty text."""
    return formula[12:14] == _NOT_A_NUMBER and formula[6] == _EMPTY_RESULT


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and data of each record from here to the end of the sheet, but no chart's."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        depth += (kind == _BEGIN) - (kind == _END)
        if kind == _END and depth <= 0:
            return
        if at + 4 + size > len(stream):
            raise ValueError(at)
        if depth <= 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size
