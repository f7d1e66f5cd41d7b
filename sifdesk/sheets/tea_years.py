"""The tea desk's spreadsheets: earlier years in, the yearly statistics out."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from typing import Any

from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.office.batches import Batch, Problem, Reading
from sifdesk.office.office import Office
from sifdesk.office.tea.insurer import insurer
from sifdesk.office.tea.past_years import PAST_YEARS
from sifdesk.office.tea.statistics import AMOUNTS, TEXTS, statistics
from sifdesk.office.tea.wording import year_name
from sifdesk.sheets.columns import ColumnReader
from sifdesk.sheets.grid import Grid, UnreadableFile
from sifdesk.sheets.headings import heading_for
from sifdesk.sheets.reading import body_of, grids_in_file, heading_is_sound
from sifdesk.store.rows import Record
from sifdesk.tea.keys import BLENDING, CHOICES, CROP, TRANSIT

UNIT_LABEL = re.compile(r"^\s*(₹|INR)\s*(?=\d)|(?<=\d)\s*(₹|INR|kg)\s*$", re.IGNORECASE)
_SECTIONS = {CROP: "I", TRANSIT: "II", BLENDING: "III"}
_LAKHS = r"[>=10000000]##\,##\,##\,##0.00;[>=100000]##\,##\,##0.00;#,##0.00"
_HEADINGS_ROW = 4


def read_past_years(*paths: Path) -> Reading:
    reading = Reading()
    for path in paths:
        _read_file(path, reading)
    return reading


def _read_file(path: Path, reading: Reading) -> None:
    before = len(reading.batches), len(reading.problems)
    try:
        for grid in grids_in_file(path, path.name):
            _read(replace(grid, rows=[list(map(_without_unit, row)) for row in grid.rows]), reading)
    except UnreadableFile as error:
        reading.problems.append(Problem(path.name, None, "", None, str(error)))
    if before == (len(reading.batches), len(reading.problems)):
        names = ", ".join(column.name for column in PAST_YEARS.columns)
        why = _("no row names these columns: {columns}", columns=names)
        reading.problems.append(Problem(path.name, None, "", None, why))


def _without_unit(cell: Any) -> Any:
    return UNIT_LABEL.sub("", cell) if isinstance(cell, str) else cell


def _read(grid: Grid, reading: Reading) -> None:
    heading = heading_for(PAST_YEARS, grid)
    if heading and heading_is_sound(heading, grid, reading):
        reading.notices += [grid.notice] if grid.notice else []
        numbers, rows = body_of(heading, grid, reading)
        cells = {one: [row[at] for row in rows] for at, one in enumerate(heading.columns) if one}
        reader = ColumnReader(grid.place, numbers, cells, None, reading)
        values = {one: reader.read(one) if rows else [] for one in cells}
        reading.batches.append(Batch(PAST_YEARS, grid.place, numbers, values))


def write_statistics(office: Office, year: int, path: Path) -> None:
    from xlsxwriter import Workbook

    rows, content = statistics(office, year), BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for section, numeral in _SECTIONS.items():
            title = [
                insurer(office).name,
                f"{_(CHOICES[section])}, {year_name(year)}",
                _("Indian rupees. War and SRCC are left out of the other columns."),
            ]
            _sheet(book, f"Section {numeral}", title, [r for r in rows if r["section"] == section])
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())


def _sheet(book: Any, name: str, title: Sequence[str], rows: list[Record]) -> None:
    sheet = book.add_worksheet(name)
    bold = book.add_format({"bold": True})
    head = book.add_format({"bold": True, "text_wrap": True, "bottom": 1})
    amount = book.add_format({"num_format": _LAKHS})
    summed = book.add_format({"num_format": _LAKHS, "bold": True, "top": 1})
    ratio = book.add_format({"num_format": "0.00%"})
    for at, line in enumerate(title):
        sheet.write_string(at, 0, line, bold)
    titles = [*map(_, [*TEXTS.values(), *AMOUNTS.values()]), _("Loss ratio")]
    sheet.write_row(_HEADINGS_ROW, 0, titles, head)
    total: Record = {"policy": _("Total")} | {key: sum(row[key] for row in rows) for key in AMOUNTS}
    for at, row in enumerate([*rows, total], _HEADINGS_ROW + 1):
        for place, key in enumerate(TEXTS):
            sheet.write_string(at, place, row.get(key, ""), bold if row is total else None)
        for place, key in enumerate(AMOUNTS, len(TEXTS)):
            sheet.write_number(
                at, place, Decimal(row[key]) / 100, summed if row is total else amount
            )
        if row["premium"]:
            net = row["claims_paid"] + row["claims_outstanding"] - row["recoveries"]
            sheet.write_number(at, len(titles) - 1, Decimal(net) / row["premium"], ratio)
    sheet.set_column(0, len(titles) - 1, 18)
    sheet.set_column(1, len(TEXTS) - 1, 28)
    sheet.freeze_panes(_HEADINGS_ROW + 1, 1)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)
