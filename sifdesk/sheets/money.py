"""The ledger, the lists for the Syndicate and the bank, and the Syndicate's remittance."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.language.folding import slug
from sifdesk.language.speech import NBSP
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import FIRE_PREMIUM, GENERAL_PREMIUM
from sifdesk.law.quantities import Measure, plain
from sifdesk.office.batches import BadRows, Problem, Reading
from sifdesk.office.columns import Column, Kind
from sifdesk.office.money.collecting import ACCOUNT, Remitted, Request
from sifdesk.office.money.planning import DIRECT
from sifdesk.office.money.posting import thawed
from sifdesk.office.money.statements import all_postings, payments_of, runs
from sifdesk.office.office import Office
from sifdesk.sheets.cells import text_of
from sifdesk.sheets.columns import ColumnReader
from sifdesk.sheets.csv_files import write_csv
from sifdesk.sheets.exporting import Cell, write_table
from sifdesk.sheets.grid import Grid, UnreadableFile
from sifdesk.sheets.headings import HEADING_ROWS
from sifdesk.sheets.reading import TOTAL_LABEL, UNIT_LABEL, grids_in_file

_LEDGER = "entry date ledger_account account debit_rs credit_rs head crop_year description"
_AMOUNT = Column("amount_rs", N_("Amount"), Kind.NUMBER, measure=Measure.RUPEES)
_NAME = Column("name", N_("Name"), Kind.TEXT, optional=True)
_HEADINGS = {
    slug(spelling): column
    for column, spellings in (
        (ACCOUNT, ("account", "account no", "account number", "compte")),
        (_AMOUNT, ("amount_rs", "amount", "montant", "montant rs")),
        (_NAME, ("name", "nom")),
    )
    for spelling in spellings
}


def write_ledger(office: Office, path: Path) -> None:
    said = cache(lambda stored: current().say(thawed(stored)).replace(NBSP, " "))
    rows = (
        (
            *(str(number), day, ledger_account, account),
            *(plain(max(amount, 0), 2), plain(max(-amount, 0), 2)),
            *(head, str(year or ""), said(description)),
        )
        for number, day, ledger_account, account, amount, head, year, description in all_postings(
            office
        )
    )
    write_csv(path, _LEDGER.split(), rows)


def write_request(request: Request, path: Path) -> None:
    """The Syndicate can send the same sheet back as its remittance."""
    rows = []
    for account, items in request.owed.items():
        total = sum(items.values())
        general, fire = (
            sum(amount for item, amount in items.items() if item.head == name)
            for name in (GENERAL_PREMIUM, FIRE_PREMIUM)
        )
        rows.append((account, request.names[account], general, fire, total - general - fire, total))
    heading = "account name general_premium_rs fire_premium_rs overpaid_rs amount_rs"
    _write(path, heading.split(), rows)


def write_payments(office: Office, number: int, path: Path, *, to_bank: bool) -> None:
    """The bank's list has those paid directly; the Syndicate's has the rest."""
    if not any(run["paid_on"] for run in runs(office, number)):
        raise Refused(_("Run {number} has not been approved.", number=number))
    rows = [
        (f"PA/{number}/{p['account']}", p["account"], p["account_name"], p["payee"], p["amount"])
        for p in payments_of(office, number).page(0, None)
        if p["amount"] and not p["returned_on"] and (p["route"] == DIRECT) == to_bank
    ]
    if not rows:
        raise Refused(_("This run pays nobody by that route."))
    payee = "bank_account" if to_bank else "broker"
    _write(path, ["reference", "account", "name", payee, "amount_rs"], rows)


def read_remittance(path: Path, decimal_mark: str | None = None) -> list[Remitted]:
    try:
        grids = grids_in_file(path, path.name)
    except UnreadableFile as error:
        raise BadRows([Problem(path.name, None, "", None, str(error))]) from error
    headed = [(grid, *found) for grid in grids if (found := _heading(grid))]
    if len(headed) != 1:
        why = _("expected one sheet with the columns account and amount_rs")
        raise BadRows([Problem(path.name, None, "", None, why)])
    grid, top, places = headed[0]
    header, reading = grid.rows[top], Reading()
    width = max(at for at, cell in enumerate(header) if text_of(cell)) + 1
    body: dict[int, list[Any]] = {}
    for number, row in enumerate(grid.rows[top + 1 :], top + 2):
        texts = [*map(text_of, row), *[""] * width]
        account = texts[places[ACCOUNT]]
        is_total = TOTAL_LABEL.match(account) or (
            not account and any(map(TOTAL_LABEL.match, texts))
        )
        if all(map(UNIT_LABEL.fullmatch, texts)) or row == header or is_total:  # units, or nothing
            continue
        if any(texts[width:]):
            fault = _("there are more cells than headings; quote any that holds a separator")
            reading.problems.append(Problem(grid.place, number, "", None, fault))
        body[number] = [*row, *[""] * width]
    cells = {column: [row[at] for row in body.values()] for column, at in places.items()}
    reader = ColumnReader(grid.place, list(body), cells, decimal_mark, reading)
    values = {column: reader.read(column) if body else [] for column in cells}
    if reading.problems:
        raise BadRows(reading.problems)
    names = [name or "" for name in values.get(_NAME, [""] * len(body))]
    return list(map(Remitted, body, values[ACCOUNT], names, values[_AMOUNT]))


def _heading(grid: Grid) -> tuple[int, dict[Column, int]] | None:
    for top, row in enumerate(grid.rows[:HEADING_ROWS]):
        found = [_HEADINGS.get(slug(text_of(cell))) for cell in row]
        if found.count(ACCOUNT) == found.count(_AMOUNT) == 1:
            return top, {column: at for at, column in enumerate(found) if column}
    return None


def _write(path: Path, heading: Sequence[str], rows: Iterable[Sequence[str | int]]) -> None:
    """A whole number is cents."""
    cells: Iterable[list[Cell]] = (
        [cell if isinstance(cell, str) else Decimal(plain(cell, 2)) for cell in row] for row in rows
    )
    write_table(path, path.stem, heading, cells)
