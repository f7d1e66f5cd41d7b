"""The financial statements as a workbook, and the journal under the general ledger's codes."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from sifdesk.language import _
from sifdesk.language.locale_data import NBSP
from sifdesk.law.money.accounts import FUNDS
from sifdesk.law.quantities import Cents, plain
from sifdesk.office.accounts.codes import coded_journal
from sifdesk.office.accounts.periods import Period
from sifdesk.office.accounts.reports import balances_as_at
from sifdesk.office.accounts.schedules import schedules
from sifdesk.office.accounts.statements import (
    FUND_NAMES,
    TITLES,
    WHOLE_FUND,
    Accounts,
    Statement,
    column_titles,
    notes,
)
from sifdesk.office.core.office import Office
from sifdesk.sheets.formats.table_writer import Cell, Workbook, workbook, write_table

if TYPE_CHECKING:
    from xlsxwriter.worksheet import Worksheet

_FIGURE = '#,##0.00_);(#,##0.00);"–"_)'
_HEAD_ROW, _A4 = 4, 9
_CODED = "entry date code name debit_rs credit_rs description authority"


def write_statements_workbook(office: Office, accounts: Accounts, path: Path) -> None:
    """Write a sheet for each statement, with the funds side by side, and then the schedules."""
    period, funds = accounts.period, (WHOLE_FUND, *FUNDS)
    with workbook(path) as book:
        for statement in Statement:
            titles = ["", *column_titles(period) * len(funds)]
            sheet = _sheet(book, _(TITLES[statement]), accounts, titles, 1)
            for at, fund in enumerate(funds):
                look = book.look(bold=True, align="center")
                place = (_HEAD_ROW - 1, 2 * at + 1, _HEAD_ROW - 1, 2 * at + 2)
                sheet.merge_range(*place, _(FUND_NAMES[fund]), look)
            for down, row in enumerate(accounts.rows_in_use(statement, funds), _HEAD_ROW + 1):
                both = (period, period.before)
                amounts = [accounts.amount(row.terms, f, p) for f in funds for p in both]
                if row.terms:
                    _write_row(book, sheet, down, [row.label, *amounts], is_total=row.is_total)
                else:
                    book.write(sheet, down, 0, row.label, bold=True)
        for one in schedules(office, period.last):
            sheet = _sheet(book, one.title, accounts, one.heads, len(one.heads) - one.amounts)
            for down, cells in enumerate(one.rows, _HEAD_ROW + 1):
                _write_row(book, sheet, down, cells, is_total=cells is one.rows[-1])
        sheet = _sheet(book, _("Notes"), accounts, [""], 1)
        sheet.set_column(0, 0, 120)
        for down, note in enumerate(notes(), _HEAD_ROW + 1):
            book.write(sheet, down, 0, note, text_wrap=True)


def write_coded_journal(office: Office, period: Period, path: Path) -> None:
    """Write a period's entries for the general ledger, as CSV or as a workbook."""
    rows: list[list[Cell]] = [
        [
            str(line.number),
            line.day,
            line.code,
            line.name,
            _rupees(max(line.amount, 0)),
            _rupees(max(-line.amount, 0)),
            line.description.replace(NBSP, " "),
            line.authority,
        ]
        for line in coded_journal(office, period)
    ]
    write_table(path, path.stem, _CODED.split(), rows)


def write_balances(office: Office, period: Period, path: Path) -> None:
    """Write what each insured owed and was owed at the end of a period."""
    rows: list[list[Cell]] = [
        [one.account, one.name, _rupees(one.owes or 0), _rupees(one.is_owed or 0)]
        for one in balances_as_at(office, period.last)
    ]
    write_table(path, path.stem, ["account", "name", "owes_rs", "is_owed_rs"], rows)


def _sheet(
    book: Workbook, title: str, accounts: Accounts, heads: Sequence[str], texts: int
) -> "Worksheet":
    """Add a sheet with its title and headings. Its first `texts` columns are not figures."""
    sheet = book.sheet(title)
    book.write(sheet, 0, 0, title, bold=True, font_size=14)
    book.write(sheet, 1, 0, f"{accounts.period.title} (Rs)")
    book.write(sheet, 2, 0, accounts.standing)
    for at, head in enumerate(heads):
        side = "left" if at < texts else "right"
        book.write(sheet, _HEAD_ROW, at, head, bold=True, bottom=1, align=side)
        sheet.set_column(at, at, 58 if not at else 32 if at < texts else 19)
    sheet.freeze_panes(_HEAD_ROW + 1, 1)
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def _write_row(
    book: Workbook, sheet: "Worksheet", down: int, cells: Sequence[str | Cents], *, is_total: bool
) -> None:
    for across, cell in enumerate(cells):
        if isinstance(cell, str):
            book.write(sheet, down, across, cell, bold=is_total, top=int(is_total))
        else:
            look = book.look(num_format=_FIGURE, bold=is_total, top=int(is_total))
            sheet.write_number(down, across, _rupees(cell), look)


def _rupees(amount: Cents) -> Decimal:
    return Decimal(plain(amount, 2))
