"""Workbooks of Excel 97 to 2003, with the formats that change what a cell means."""

import io
from collections.abc import Callable, Iterator

import olefile
import xlrd

from sifdesk.sheets.formats import limits
from sifdesk.sheets.formats.grid import Merge, Rows

_LAST_DAY = 2_950_000  # no date lies beyond the year 9999


def old_sheets(
    content: bytes, as_displayed: Callable[[object, str], object]
) -> Iterator[tuple[str, Rows, list[Merge]]]:
    """Yield each sheet's name, rows and merged cells."""
    # xlrd can open the container too, but never returns from one whose sectors form a ring.
    with olefile.OleFileIO(io.BytesIO(content)) as container:
        name = "Workbook" if container.exists("Workbook") else "Book"
        if container.get_size(name) > len(content):
            raise ValueError(name)
        stream = container.openstream(name).read()
    book = xlrd.open_workbook(
        file_contents=stream,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )
    limits.check_parts(book.nsheets)
    formats = [getattr(book.format_map.get(xf.format_key), "format_str", "") for xf in book.xf_list]

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < cell.value < _LAST_DAY:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return as_displayed(cell.value, formats[cell.xf_index] or "")

    cells = 0
    for sheet in book:
        limits.check_extent(sheet.nrows, sheet.ncols, cells)
        cells += sheet.nrows * sheet.ncols
        rows = [list(map(value, row)) for row in sheet.get_rows()]
        yield sheet.name, rows, [Merge(a, b - 1, left) for a, b, left, _end in sheet.merged_cells]
        book.unload_sheet(sheet.number)
