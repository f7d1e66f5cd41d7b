"""Workbooks. Calamine reads the values; formats are read only where they change one."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from sifdesk.language import _
from sifdesk.sheets.formats.grid import Grid, Merge, Rows, UnreadableFile
from sifdesk.sheets.formats.ods import apply_display
from sifdesk.sheets.formats.zip_limits import measure

_TELLING_STYLE = re.compile(rb'<xf [^>]*numFmtId="(9|10)"|formatCode="[^"]*(%|(?<![.,#0])00)')
# Calamine gives an error, and a formula that was never calculated, as an empty cell.
_NO_VALUE = re.compile(rb""" t=["']e["']|(</f>|<f [^>]*/>)(<v ?/>|<v></v>)?</c>""")
_LITERALS = re.compile(r'"[^"]*"|\\.')


def workbook_grids(content: bytes, file: str, name: str) -> list[Grid]:
    """Read every sheet of an Excel or OpenDocument workbook, or raise UnreadableFile."""
    try:
        if content.startswith(b"PK"):
            sheets = _zipped_sheets(content)
        else:
            from sifdesk.sheets.formats.xls import old_sheets

            sheets = list(old_sheets(content, as_displayed))
    except (UnreadableFile, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # the libraries raise anything, and Rust's panic is no Exception
        raise UnreadableFile(
            _("this workbook is damaged or has a password; save it again as .xlsx")
        ) from error
    return [
        Grid(f"{file} [{title}]", (title, name) if len(sheets) == 1 else (title,), rows, "", merges)
        for title, rows, merges in sheets
    ]


def _zipped_sheets(content: bytes) -> list[tuple[str, Rows, list[Merge]]]:
    from python_calamine import CalamineWorkbook

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.bin" in archive.namelist():
            # Its formats are out of reach, and 10% would be read as 0.1.
            raise UnreadableFile(_("this is a binary workbook (.xlsb); save it as .xlsx"))
        width = measure(archive)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets, merges = {}, {}
        for title in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(title)
            sheets[title] = sheet.to_python(skip_empty_area=False)
            ranges = sheet.merged_cell_ranges or ()
            merges[title] = [Merge(start[0], end[0], start[1]) for start, end in ranges]
        if "content.xml" in archive.namelist():
            merges |= apply_display(archive.read("content.xml"), sheets)
        else:
            _apply_formats(content, archive, sheets, width)
    return [(title, rows, merges[title]) for title, rows in sheets.items()]


def as_displayed(value: object, number_format: str) -> object:
    """Return a number as its format shows it, where that changes what it means.

    301 formatted 0000000 is an account with its zeros, and 0.105 formatted 0.0% is 10.5%.
    """
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    if "%" in _LITERALS.sub("", number_format):
        return Decimal(repr(value)) * 100
    if (zeros := re.match(r"(00+)(_.)?(;|$)", number_format)) and value % 1 == 0:
        return str(int(value)).zfill(len(zeros[1]))
    return value


def _apply_formats(
    content: bytes, archive: zipfile.ZipFile, sheets: dict[str, Rows], width: int
) -> None:
    """Correct the cells that have a telling format, an error or an uncalculated formula."""
    parts = archive.namelist()
    styles = archive.read("xl/styles.xml") if "xl/styles.xml" in parts else b""
    valueless = any(
        _NO_VALUE.search(archive.read(part)) for part in parts if "worksheets/sheet" in part
    )
    telling = _TELLING_STYLE.search(re.sub(rb"<cellStyleXfs.*?</cellStyleXfs>", b"", styles))
    if not telling and not valueless:
        return
    with warnings.catch_warnings(action="ignore"):
        uncalculated = {
            (title, row, place): str(cell.value)
            for title, row, place, cell in (
                _cells(content, width, values=False) if valueless else ()
            )
            if cell.data_type == "f"
        }
        for title, row, place, cell in _cells(content, width, values=True):
            rows = sheets[title]
            # A formula that gave empty text has been calculated, and is of type "str".
            lost = cell.data_type == "n" and cell.value is None
            if fault := (
                cell.value
                if cell.data_type == "e"
                else lost and uncalculated.get((title, row, place))
            ):
                rows += [[] for _row in range(len(rows), row + 1)]
                rows[row] += [""] * (place + 1 - len(rows[row]))
                rows[row][place] = fault
            elif row < len(rows) and place < len(rows[row]):
                rows[row][place] = as_displayed(rows[row][place], cell.number_format or "")


def _cells(content: bytes, width: int, *, values: bool) -> Iterator[tuple[str, int, int, Any]]:
    from openpyxl import load_workbook

    for sheet in load_workbook(io.BytesIO(content), read_only=True, data_only=values).worksheets:
        sheet.reset_dimensions()
        for row, cells in enumerate(sheet.iter_rows(max_col=width)):
            for place, cell in enumerate(cells):
                yield sheet.title, row, place, cell
