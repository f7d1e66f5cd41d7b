"""Reads the tea desk's tables from spreadsheets, and writes its yearly statistics."""

import re
from collections.abc import Sequence
from decimal import Decimal
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

from sifdesk.errors import Progress, no_progress
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.office.books.file_tables import Readable
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.core.office import Office
from sifdesk.office.tea.insurer import insurer
from sifdesk.office.tea.labels import year_name
from sifdesk.office.tea.past_years import PAST_YEARS
from sifdesk.office.tea.statistics import AMOUNT_LABELS, Amounts, PolicyStatistics, statistics
from sifdesk.sheets.read.tables import AS_SAVED, ReadingChoices, read_table
from sifdesk.tea.keys import BLENDING, CHOICES, CROP, TRANSIT

if TYPE_CHECKING:
    from xlsxwriter import Workbook

_UNIT = re.compile(r"^\s*(₹|INR)\s*(?=\d)|(?<=\d)\s*(₹|INR|kg)\s*$", re.IGNORECASE)
_SECTIONS = {CROP: "I", TRANSIT: "II", BLENDING: "III"}
_LAKHS = r"[>=10000000]##\,##\,##\,##0.00;[>=100000]##\,##\,##0.00;#,##0.00"
_HEADINGS_ROW = 4


def read_past_years(
    paths: Sequence[Path], choices: ReadingChoices = AS_SAVED, progress: Progress = no_progress
) -> ParsedImport:
    """Read files of earlier years."""
    return read_tea_table(PAST_YEARS, paths, choices, progress)


def read_tea_table(
    table: Readable,
    paths: Sequence[Path],
    choices: ReadingChoices = AS_SAVED,
    progress: Progress = no_progress,
) -> ParsedImport:
    """Read files of any of the desk's tables, whose figures may carry ₹, INR or kg."""
    return read_table(table, paths, choices, progress, tidy=_without_unit)


def _without_unit(cell: object) -> object:
    return _UNIT.sub("", cell) if isinstance(cell, str) else cell


def write_statistics(office: Office, year: int, path: Path) -> None:
    """Write a year's statistics as a workbook, with a sheet for each section of the tariff."""
    from xlsxwriter import Workbook

    rows, content = statistics(office, year), BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for section, numeral in _SECTIONS.items():
            title = [
                insurer(office).name,
                f"{_(CHOICES[section])}, {year_name(year)}",
                _("Indian rupees. War and SRCC are left out of the other columns."),
            ]
            _sheet(book, f"Section {numeral}", title, [r for r in rows if r.section == section])
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())


def _sheet(book: "Workbook", name: str, title: Sequence[str], rows: list[PolicyStatistics]) -> None:
    sheet = book.add_worksheet(name)
    bold = book.add_format({"bold": True})
    head = book.add_format({"bold": True, "text_wrap": True, "bottom": 1})
    amount = book.add_format({"num_format": _LAKHS})
    summed = book.add_format({"num_format": _LAKHS, "bold": True, "top": 1})
    ratio = book.add_format({"num_format": "0.00%"})
    for at, line in enumerate(title):
        sheet.write_string(at, 0, line, bold)
    text_titles = [_("Policy"), _("Client"), _("Garden or business"), _("Remarks")]
    titles = [*text_titles, *(_(AMOUNT_LABELS[name]) for name in Amounts._fields), _("Loss ratio")]
    sheet.write_row(_HEADINGS_ROW, 0, titles, head)
    sums = Amounts(*map(sum, zip(*(row.amounts for row in rows), strict=True)))
    total = PolicyStatistics("", _("Total"), "", "", "", sums)
    for at, row in enumerate([*rows, total], _HEADINGS_ROW + 1):
        for place, text in enumerate((row.policy, row.client, row.risk, row.remarks)):
            sheet.write_string(at, place, text, bold if row is total else None)
        for place, paise in enumerate(row.amounts, len(text_titles)):
            sheet.write_number(at, place, Decimal(paise) / 100, summed if row is total else amount)
        if premium := row.amounts.premium:
            sheet.write_number(
                at, len(titles) - 1, Decimal(row.amounts.net_claims) / premium, ratio
            )
    sheet.set_column(0, len(titles) - 1, 18)
    sheet.set_column(1, len(text_titles) - 1, 28)
    sheet.freeze_panes(_HEADINGS_ROW + 1, 1)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)
