"""OpenDocument spreadsheets. Calamine reads the values, and this module what it omits."""

import io
import math
import zipfile
from bisect import bisect_right
from collections.abc import Iterator

from python_calamine import CalamineWorkbook

from sifdesk.sheets.formats.grid import Grid, NoValue, Percent
from sifdesk.sheets.formats.number_formats import as_shown, decimal_of
from sifdesk.sheets.formats.sheet_builder import SheetBuilder
from sifdesk.sheets.formats.xml_stream import Element, elements

_CELLS = ("table-cell", "covered-table-cell")
_LONGEST_CHAIN = 10  # of styles that refer to one another


def ods_sheets(content: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    """Read every sheet."""
    values = CalamineWorkbook.from_filelike(io.BytesIO(content))
    styles, built = _Styles(), SheetBuilder()
    for part in {"styles.xml"}.intersection(archive.namelist()):
        with archive.open(part) as stream:
            for starts, one in elements(stream):
                if starts:
                    styles.note(one)
    with archive.open("content.xml") as stream:
        events = elements(stream, ("p",))
        for starts, one in events:
            if starts and one.tag == "table" and one.is_in("spreadsheet"):
                rows = values.get_sheet_by_name(one.get("name")).to_python(skip_empty_area=False)
                grid = built.start(one.get("name"), rows, hidden=styles.hides(one))
                grid.from_1904 = styles.from_1904
                _correct(events, styles, built)
            elif starts:
                styles.note(one)
    return built.sheets


class _Styles:
    """The styles that hide a sheet or scale a number, and the day from which dates count."""

    def __init__(self) -> None:
        self.from_1904 = False
        self._hiding: set[str] = set()
        self._scales: dict[str, int] = {}
        self._follows: dict[str, str] = {}

    def note(self, one: Element) -> None:
        owner = one.parent.get("name") if one.parent else ""
        if one.tag == "null-date":
            self.from_1904 = one.get("date-value").startswith("1904")
        elif one.tag == "table-properties" and one.get("display") == "false":
            self._hiding.add(owner)
        elif factor := one.get("display-factor"):
            self._scales[owner] = round(math.log10(float(factor)))
        elif one.tag == "map" and one.get("condition").startswith("value()>"):
            self._follows.setdefault(owner, one.get("apply-style-name"))
        elif one.tag == "style":
            followed = one.get("data-style-name") or one.get("parent-style-name")
            self._follows[one.get("name")] = followed

    def hides(self, table: Element) -> bool:
        return table.get("style-name") in self._hiding

    def scale(self, style: str) -> int:
        for _step in range(_LONGEST_CHAIN if self._scales else 0):
            if style in self._scales:
                return self._scales[style]
            style = self._follows.get(style, "")
        return 0


def _correct(events: Iterator[tuple[bool, Element]], styles: _Styles, built: SheetBuilder) -> None:
    """Go to the end of a sheet, marking hidden rows and merges, and correcting its cells."""
    row = place = 0
    down, row_style, shown = 1, "", ""
    column_ends, column_styles = [0], [""]
    for starts, one in events:
        if one.tag == "table-row":
            down = int(one.get("number-rows-repeated", "1"))
            if not starts and _is_hidden(one):
                built.hide_rows(row, down)
            row, place = row if starts else row + down, 0
            row_style = one.get("default-cell-style-name")
        elif starts:
            continue
        elif one.tag == "p" and one.is_in("table-cell"):  # not a comment's
            shown += one.text
        elif one.tag in _CELLS:
            across = int(one.get("number-columns-repeated", "1"))
            of_column = column_styles[bisect_right(column_ends, place) % len(column_ends)]
            scale = styles.scale(one.get("style-name") or row_style or of_column)
            if (cell := _corrected(one, shown, scale)) is not None:
                for at in range(max(down, 0) * across):
                    built.put(row + at // across, place + at % across, cell)
            if spanned := one.get("number-rows-spanned"):
                built.merge(row, row + int(spanned) - 1, place)
            place, shown = place + across, ""
        elif one.tag == "table-column":
            column_ends.append(column_ends[-1] + int(one.get("number-columns-repeated", "1")))
            column_styles.append(one.get("default-cell-style-name"))
            if _is_hidden(one):
                built.hide_columns(*column_ends[-2:])
        elif one.tag == "table" and one.is_in("spreadsheet"):
            return


def _is_hidden(line: Element) -> bool:
    return line.get("visibility", "visible") != "visible" or (
        line.parent is not None and line.parent.get("display") == "false"  # a folded group
    )


def _corrected(cell: Element, shown: str, scale: int) -> object:
    """Return what a cell holds, or None if Calamine has it right."""
    kind, formula = cell.get("value-type"), cell.get("formula")
    if kind == "error":
        return NoValue(shown or "#N/A")
    if value := cell.get("value"):
        if kind == "percentage":
            return Percent(decimal_of(float(value) * 100))
        return as_shown(float(value), shown, scale)
    if formula and not shown and kind in ("", "float", "currency", "percentage"):
        if '""' in formula:  # LibreOffice gives no type to a result of empty text
            return None
        return NoValue("=" + formula.partition("=")[2], uncalculated=True)
    return shown if formula and shown and kind in ("", "string") else None
