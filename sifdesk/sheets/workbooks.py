"""Excel workbooks. Calamine reads the values; formats are read only where they change one."""

import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any

from sifdesk.language import _
from sifdesk.sheets.grid import Grid, UnreadableFile

_TELLING_STYLE = re.compile(rb'<xf [^>]*numFmtId="(9|10)"|formatCode="[^"]*(%|(?<![.,#0])00)')
_LITERALS = re.compile(r'"[^"]*"|\\.')


def workbook_grids(content: bytes, file: str, name: str) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {
            title: workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)
            for title in workbook.sheet_names
        }
        _apply_formats(content, sheets)
    except Exception as error:  # the two libraries raise all manner of things at a bad file
        raise UnreadableFile(
            _("this workbook is damaged or has a password; save it again as .xlsx")
        ) from error
    return [
        Grid(f"{file} [{title}]", (title, name) if len(sheets) == 1 else (title,), rows)
        for title, rows in sheets.items()
    ]


def as_displayed(value: Any, number_format: str) -> Any:
    """301 formatted 0000000 is an account with its zeros; 0.105 formatted 0.0% is 10.5%."""
    if type(value) not in (int, float):
        return value
    if "%" in _LITERALS.sub("", number_format):
        return Decimal(repr(value)) * 100
    if re.fullmatch("00+", number_format) and value == int(value):
        return str(int(value)).zfill(len(number_format))
    return value


def _apply_formats(content: bytes, sheets: dict[str, list[list[Any]]]) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/styles.xml" not in archive.namelist():
            return
        styles = archive.read("xl/styles.xml")
    if not _TELLING_STYLE.search(re.sub(rb"<cellStyleXfs.*?</cellStyleXfs>", b"", styles)):
        return
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):
        workbook = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()
            for values, cells in zip(sheets[sheet.title], sheet.iter_rows(), strict=False):
                for place, cell in enumerate(cells[: len(values)]):
                    values[place] = as_displayed(values[place], cell.number_format or "")
