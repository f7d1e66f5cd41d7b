"""The XML Spreadsheet of Excel 2003, which many programs write and name .xls."""

import io
from collections.abc import Iterator
from datetime import datetime

from sifdesk.sheets.formats import limits
from sifdesk.sheets.formats.grid import Grid, NoValue
from sifdesk.sheets.formats.number_formats import BUILT_IN, as_displayed
from sifdesk.sheets.formats.sheet_builder import SheetBuilder
from sifdesk.sheets.formats.xml_stream import Element, elements

_NAMED_FORMATS = {
    "Percent": "0%",
    "Euro Currency": '"€"0.00',
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), BUILT_IN[14]),
    **dict.fromkeys(("General Number", "Currency", "Fixed", "Standard", "Scientific"), ""),
    **dict.fromkeys(("Yes/No", "True/False", "On/Off"), ""),
}


def xml_sheets(text: str) -> list[Grid]:
    """Read every worksheet."""
    built, from_1904 = SheetBuilder(), False
    formats: dict[str, str] = {}  # by style
    events = elements(io.StringIO(text), ("Data", "Visible"))
    for starts, one in events:
        if not starts:
            if one.tag == "Visible" and built.sheets:
                built.sheet.hidden = "Hidden" in one.text
        elif one.tag == "Date1904":
            from_1904 = True
        elif one.tag == "Style":
            formats[one.get("ID")] = formats.get(one.get("Parent", "Default"), "")
        elif one.tag == "NumberFormat" and one.parent:
            formats[one.parent.get("ID")] = _NAMED_FORMATS.get(code := one.get("Format"), code)
        elif one.tag == "Worksheet":
            built.start(one.get("Name")).from_1904 = from_1904
        elif one.tag == "Table":
            _read_table(events, one.get("StyleID", "Default"), formats, built)
    return built.sheets


def _read_table(
    events: Iterator[tuple[bool, Element]],
    table_style: str,
    formats: dict[str, str],
    built: SheetBuilder,
) -> None:
    row = place = column = 0  # of the next one
    column_styles: dict[int, str] = {}
    data: Element | None = None
    for starts, one in events:
        if starts:
            if one.tag == "Row":
                row, place = _index(one, row), 0
        elif one.tag == "Data" and one.is_in("Cell"):  # not a comment's
            data = one
        elif one.tag == "Cell" and one.parent:
            place = _index(one, place)
            style = one.get("StyleID") or one.parent.get("StyleID") or column_styles.get(place)
            cell = _value(one, data, formats.get(style or table_style, ""), built.sheet.from_1904)
            if cell != "":
                built.put(row, place, cell)
            if down := int(one.get("MergeDown") or 0):
                built.merge(row, row + down, place)
            place, data = place + 1 + int(one.get("MergeAcross") or 0), None
        elif one.tag == "Row":
            count = 1 + int(one.get("Span") or 0)
            if one.flag("Hidden") or float(one.get("Height") or 1) == 0:
                built.hide_rows(row, count)
            row += count
        elif one.tag == "Column":
            first = _index(one, column)
            column = first + 1 + int(one.get("Span") or 0)
            styled = range(max(first, 0), min(column, limits.MOST_COLUMNS))
            column_styles |= dict.fromkeys(styled, one.get("StyleID"))
            if one.flag("Hidden"):
                built.hide_columns(first, column)
        elif one.tag == "Table":
            return


def _index(element: Element, following: int) -> int:
    return int(element.get("Index") or following + 1) - 1


def _value(cell: Element, data: Element | None, code: str, from_1904: bool) -> object:
    kind, text = (data.get("Type"), data.text) if data else ("", "")
    if cell.get("Formula") and not text.strip() and kind != "String":
        return NoValue(cell.get("Formula"), uncalculated=True)
    try:
        match kind:
            case "Number":
                return as_displayed(float(text), code, from_1904=from_1904)
            case "DateTime":
                return datetime.fromisoformat(text.strip())
            case "Boolean":
                return bool(int(text))
    except ValueError:  # a program that calls everything a number
        return text
    return NoValue(text or "#N/A") if kind == "Error" else text
