"""Workbooks of Excel 2007 and later. Calamine reads the values, and this module what it omits."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from python_calamine import CalamineWorkbook

from sifdesk.sheets.formats import number_formats
from sifdesk.sheets.formats.grid import Grid, NoValue
from sifdesk.sheets.formats.package import Package
from sifdesk.sheets.formats.sheet_builder import SheetBuilder
from sifdesk.sheets.formats.xml_stream import Element, elements
from sifdesk.sheets.formats.zip_limits import column_number

# A hidden or flattened row or column, an error or a formula. Most large sheets have none.
_NEEDS_A_LOOK = re.compile(rb"""hidden\s*=\s*["'][1t]|t\s*=\s*["'][e0]["'.]|h="0"|[<:]f[\s>/]""")
_REFERENCE = re.compile(r"\$?([A-Za-z]+)\$?([0-9]+)")
_DATE_TO_CALAMINE = re.compile(r"[dmy/.\-\\ ,;@]+", re.IGNORECASE)


class _Sheet(NamedTuple):
    title: str
    part: str
    hidden: bool


@dataclass
class _Workbook:
    sheets: list[_Sheet] = field(default_factory=list)
    from_1904: bool = False
    # Libraries that cannot calculate ask the spreadsheet to, and meanwhile write 0 as the result.
    awaits_calculation: bool = False
    formats: dict[str, str] = field(default_factory=dict)  # by style, for those that matter


def xlsx_sheets(content: bytes, package: Package) -> list[Grid]:
    """Read every worksheet, in the usual dialect, with prefixes, or Strict."""
    book, built = _workbook(package), SheetBuilder()
    values = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for title, part, hidden in book.sheets:
        sheet = values.get_sheet_by_name(title)
        grid = built.start(title, sheet.to_python(skip_empty_area=False), hidden=hidden)
        grid.from_1904 = book.from_1904
        for start, end in sheet.merged_cell_ranges or ():
            built.merge(start[0], end[0], start[1])
        del sheet  # or its cells and the XML would be in memory together
        xml = package.read(part)
        if book.formats or _NEEDS_A_LOOK.search(xml):
            _correct(xml, book, built)
    return built.sheets


def _workbook(package: Package) -> _Workbook:
    book = _Workbook()
    for one in _started(package, package.workbook):
        if one.tag == "sheet" and (part := package.worksheet(one.get("id"))):
            hidden = one.get("state", "visible") != "visible"
            book.sheets.append(_Sheet(one.get("name"), part, hidden))
        elif one.tag == "workbookPr":
            book.from_1904 |= one.flag("date1904")
        elif one.tag == "calcPr":
            book.awaits_calculation = one.flag("fullCalcOnLoad")
    codes, used = dict(number_formats.BUILT_IN), []
    for one in _started(package, package.part_for("styles")):
        if one.tag == "numFmt" and one.is_in("numFmts"):
            codes[int(one.get("numFmtId"))] = one.get("formatCode")
        elif one.tag == "xf" and one.is_in("cellXfs"):
            used.append(int(one.get("numFmtId", "0")))
    for style, code in enumerate(codes.get(number, "") for number in used):
        is_right_already = _DATE_TO_CALAMINE.fullmatch(code) and not book.from_1904
        if number_formats.matters(code) and not is_right_already:
            book.formats[str(style)] = code
    return book


def _started(package: Package, part: str | None) -> Iterator[Element]:
    if part:
        with package.open(part) as stream:
            yield from (element for starts, element in elements(stream) if starts)


def _correct(xml: bytes, book: _Workbook, built: SheetBuilder) -> None:
    """Mark what is hidden, and replace the cells whose format or formula changes their meaning."""
    row = place = -1
    within: dict[str, str] = {}  # the text of each element of the cell
    for starts, one in elements(io.BytesIO(xml), ("v", "f")):
        if starts:
            if one.tag == "row" and one.is_in("sheetData"):
                row, place = int(one.get("r") or row + 2) - 1, -1
            elif one.tag == "c":
                within = {}
        elif one.is_in("c"):
            within[one.tag] = one.text
        elif one.tag == "c":
            at = _REFERENCE.fullmatch(one.get("r"))
            row, place = (int(at[2]) - 1, column_number(at[1]) - 1) if at else (row, place + 1)
            if within and (cell := _corrected(one, within, book)) is not None:
                built.put(row, place, cell)
        elif one.tag == "row" and (one.flag("hidden") or float(one.get("ht") or 1) == 0):
            built.hide_rows(row)
        elif one.tag == "col" and (one.flag("hidden") or float(one.get("width") or 1) == 0):
            built.hide_columns(int(one.get("min", "1")) - 1, int(one.get("max", "0")))


def _corrected(cell: Element, within: dict[str, str], book: _Workbook) -> object:
    """Return what a cell holds, or None if Calamine has it right."""
    kind, value = cell.get("t", "n"), within.get("v", "").strip()
    if kind == "e":
        return NoValue(value or "#N/A")
    if "f" in within and "is" not in within:
        gave_empty_text = kind == "str" and "v" in within
        stand_in = book.awaits_calculation and kind == "n" and value in ("0", "0.0")
        if stand_in or not (value or gave_empty_text):
            return NoValue(f"={within['f']}", uncalculated=True)
    if kind == "n" and value and (code := book.formats.get(cell.get("s", "0"))):
        return number_formats.as_displayed(float(value), code, from_1904=book.from_1904)
    return None
