"""Any table as CSV or a workbook: text stays text, and a figure stays a figure."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from sifdesk.errors import Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.sheets.formats.csv_writer import FORMULA, write_csv

if TYPE_CHECKING:
    import xlsxwriter
    from xlsxwriter.chart import Chart
    from xlsxwriter.format import Format
    from xlsxwriter.worksheet import Worksheet

FORMAT = "1"
_MOST_ROWS, _LONGEST_TEXT, _MOST_DIGITS = 1_048_576, 32_767, 15  # what a workbook can hold
_MEASURED_ROWS = 100


class NumberWithUnit(NamedTuple):
    """A number that is shown with its unit, in a column where units may differ."""

    text: str
    value: Decimal
    before: str
    after: str


Cell = str | Decimal | date | NumberWithUnit


def write_table(path: Path, name: str, titles: Sequence[str], rows: Iterable[list[Cell]]) -> None:
    """Write a table as CSV or as a workbook, as the path's suffix says."""
    if path.suffix.lower() == ".csv":
        texts = ([c if isinstance(c, Decimal) else _text(c) for c in row] for row in rows)
        write_csv(path, titles, texts, "utf-8-sig")  # the mark makes Excel read the accents
        return
    with workbook(path) as book:
        sheet, widths = book.sheet(name), [len(title) for title in titles]
        for place, title in enumerate(titles):
            book.write(sheet, 0, place, title, bold=True)
        for number, row in enumerate(rows, 1):
            for place, cell in enumerate(row):
                book.write(sheet, number, place, cell)
                if number < _MEASURED_ROWS:
                    widths[place] = max(widths[place], len(_text(cell)))
        for place, width in enumerate(widths):
            sheet.set_column(place, place, min(width + 6, 60))
        sheet.freeze_panes(1, 0)


def _text(cell: object) -> str:
    return cell.text if isinstance(cell, NumberWithUnit) else str(cell)


class Workbook:
    """A workbook being written, in which users' text can never become a formula."""

    def __init__(self, file: "xlsxwriter.Workbook") -> None:
        self._file = file
        self._looks: dict[tuple[object, ...], Format] = {}

    def sheet(self, name: str) -> "Worksheet":
        """Add a sheet, with the nearest name that Excel allows and no other sheet has."""
        name = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", name)[:27].strip("' ") or "1"
        taken = {sheet.name.lower() for sheet in self._file.worksheets()} | {"history"}
        names = (f"{name} {n}" if n > 1 else name for n in range(1, len(taken) + 2))
        return self._file.add_worksheet(next(one for one in names if one.lower() not in taken))

    def chart(self, kind: str) -> "Chart":
        return self._file.add_chart({"type": kind})

    def look(self, **look: object) -> "Format":
        """Return the cell format with these properties, making it only once."""
        key = tuple(look.items())
        if key not in self._looks:
            self._looks[key] = self._file.add_format(look)
        return self._looks[key]

    def write(self, sheet: "Worksheet", row: int, place: int, cell: object, **look: object) -> None:
        """Write a cell as a date, a number or text, according to its type."""
        if row >= _MOST_ROWS or (isinstance(cell, str) and len(cell) > _LONGEST_TEXT):
            raise Refused(_("Row {row} does not fit in a workbook. Use CSV.", row=row + 1))
        value = cell.value if isinstance(cell, NumberWithUnit) else cell
        if isinstance(value, date) and value.year > 1900:
            moment = value.replace(tzinfo=None) if isinstance(value, datetime) else value
            sheet.write_datetime(row, place, moment, self.look(num_format="dd/mm/yyyy", **look))
        elif type(value) is Decimal and len(value.as_tuple().digits) <= _MOST_DIGITS:
            places = len(f"{value:f}".partition(".")[2])
            shown = f"#,##0.{'0' * places}" if places else "0"
            if isinstance(cell, NumberWithUnit):
                shown = f'"{cell.before}"#,##{shown.removeprefix("#,##")}"{cell.after}"'
            sheet.write_number(row, place, value, self.look(num_format=shown, **look))
        elif isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
            sheet.write_number(row, place, value, self.look(**look))
        elif text := _text(cell):
            style = self.look(num_format="@", quote_prefix=bool(FORMULA.match(text)), **look)
            if text.startswith("<r>"):  # which the library would take for its own markup
                sheet.write_rich_string(row, place, text[0], text[1], text[2:], style)
            else:
                sheet.write_string(row, place, text, style)
        elif look:
            sheet.write_blank(row, place, None, self.look(**look))


@contextmanager
def workbook(path: Path) -> Iterator[Workbook]:
    """Open a workbook for writing. The file appears whole or not at all."""
    import xlsxwriter

    content = BytesIO()
    file = xlsxwriter.Workbook(content, {"in_memory": True})
    file.set_custom_property("sifdesk format", FORMAT)
    yield Workbook(file)
    file.close()
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())
