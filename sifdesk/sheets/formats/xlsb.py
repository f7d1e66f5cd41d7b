"""Excel's binary workbooks, as [MS-XLSB] describes them.

Calamine gives neither their formats nor their hidden rows, and the records that hold those
hold the values too.
"""

from collections.abc import Iterator
from struct import unpack_from

from sifdesk.sheets.formats import limits
from sifdesk.sheets.formats.binary_cells import error_of, short_number
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.number_formats import BUILT_IN, as_displayed
from sifdesk.sheets.formats.package import Package
from sifdesk.sheets.formats.sheet_builder import SheetBuilder

_ROW, _BLANK, _RK, _ERROR, _BOOLEAN, _REAL, _TEXT, _SHARED = range(8)
_SHARED_TEXT, _FORMAT, _STYLE, _COLUMNS, _RICH_TEXT = 19, 44, 47, 60, 62
_PROPERTIES, _SHEET, _MERGE, _CELL_STYLES = 153, 156, 176, 617
_FORMULA_RESULTS = {8: _TEXT, 9: _REAL, 10: _BOOLEAN, 11: _ERROR}
_NEXT_CELL = range(12, 19)  # the kinds from _BLANK to _SHARED again, without their column


def xlsb_sheets(package: Package) -> list[Grid]:
    """Read every worksheet."""
    strings = _records(package, package.part_for("sharedStrings"))
    shared = []
    for kind, data in strings:
        if kind == _SHARED_TEXT:
            shared.append(_text(data, 1))
            limits.check_extent(0, 0, len(shared))
    formats, built, from_1904 = _formats(package), SheetBuilder(), False
    for kind, data in _records(package, package.workbook):
        if kind == _PROPERTIES:
            from_1904 = bool(data[0] & 1)
        elif kind == _SHEET and (part := package.worksheet(_text(data, 8))):
            title = _text(data, 12 + 2 * unpack_from("<I", data, 8)[0])
            built.start(title, hidden=bool(data[0])).from_1904 = from_1904
            _read_sheet(_records(package, part), shared, formats, built)
    return built.sheets


def _formats(package: Package) -> dict[int, str]:
    codes, used = dict(BUILT_IN), list[int]()
    for kind, data in _records(package, package.part_for("styles")):
        if kind == _FORMAT:
            codes[unpack_from("<H", data)[0]] = _text(data, 2)
        elif kind == _CELL_STYLES:  # those before it were named styles
            used.clear()
        elif kind == _STYLE:
            used.append(unpack_from("<H", data, 2)[0])
    return {style: codes[number] for style, number in enumerate(used) if number in codes}


def _read_sheet(
    records: Iterator[tuple[int, bytes]],
    shared: list[str],
    formats: dict[int, str],
    built: SheetBuilder,
) -> None:
    row, place, hidden = 0, -1, False
    for kind, data in records:
        if kind == _ROW:
            row, place, hidden = unpack_from("<I", data)[0], -1, bool(data[11] & 0x10)
        elif kind == _COLUMNS and data[16] & 1:
            first, last = unpack_from("<II", data)
            built.hide_columns(first, last + 1)
        elif kind == _MERGE:
            built.merge(*unpack_from("<3I", data))
        elif kind < _NEXT_CELL.stop or kind == _RICH_TEXT:
            if kind in _NEXT_CELL:
                kind, place = kind - _NEXT_CELL.start + _BLANK, place + 1
            else:
                place, data = unpack_from("<I", data)[0], data[4:]
            if kind == _BLANK:
                continue
            cell = _value(_FORMULA_RESULTS.get(kind, kind), data[4:], shared)
            if isinstance(cell, float) and (
                code := formats.get(int.from_bytes(data[:3], "little"))
            ):
                cell = as_displayed(cell, code, from_1904=built.sheet.from_1904)
            built.put(row, place, cell)
            if hidden:
                built.hide_rows(row)


def _value(kind: int, data: bytes, shared: list[str]) -> object:
    if kind == _RK:
        return short_number(unpack_from("<i", data)[0])
    if kind == _REAL:
        return unpack_from("<d", data)[0]
    if kind == _SHARED:
        return shared[unpack_from("<I", data)[0]]
    if kind in (_TEXT, _RICH_TEXT):
        return _text(data, 1 if kind == _RICH_TEXT else 0)
    return error_of(data[0]) if kind == _ERROR else bool(data[0])


def _text(data: bytes, at: int) -> str:
    (length,) = unpack_from("<I", data, at)
    return data[at + 4 : at + 4 + 2 * length].decode("utf-16-le", "replace")


def _records(package: Package, part: str | None) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and the data of each record of a part."""
    content, at = package.read(part) if part else b"", 0
    while at < len(content):
        kind, at = _seven_bit_number(content, at)
        size, at = _seven_bit_number(content, at)
        if at + size > len(content):
            raise ValueError(part)
        yield kind, content[at : at + size]
        at += size


def _seven_bit_number(content: bytes, at: int) -> tuple[int, int]:
    number = 0
    for count, byte in enumerate(content[at : at + 4]):
        number |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return number, at + count + 1
    raise ValueError(at)
