"""The ledger, and the lists for the Syndicate and the bank."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.language.formatting import NBSP
from sifdesk.law.money.accounts import FIRE_PREMIUM, GENERAL_PREMIUM
from sifdesk.law.quantities import plain
from sifdesk.office.core.office import Office
from sifdesk.office.money.collections import Request
from sifdesk.office.money.ledger import thawed
from sifdesk.office.money.payment_plan import DIRECT
from sifdesk.office.money.statements import all_postings, payments_of, runs
from sifdesk.sheets.formats.csv_writer import write_csv
from sifdesk.sheets.formats.table_writer import Cell, write_table

_LEDGER = "entry date ledger_account account debit_rs credit_rs head crop_year description"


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


def _write(path: Path, heading: Sequence[str], rows: Iterable[Sequence[str | int]]) -> None:
    """A whole number is cents."""
    cells: Iterable[list[Cell]] = (
        [cell if isinstance(cell, str) else Decimal(plain(cell, 2)) for cell in row] for row in rows
    )
    write_table(path, path.stem, heading, cells)
