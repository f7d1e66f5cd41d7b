"""The ledger, and the lists for the Syndicate and the bank."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.language.locale_data import NBSP
from sifdesk.law.money.accounts import FIRE_PREMIUM, GENERAL_PREMIUM
from sifdesk.law.quantities import plain
from sifdesk.office.core.office import Office
from sifdesk.office.core.restore_hold import refuse_if_held
from sifdesk.office.money.collections import Request
from sifdesk.office.money.entry_lists import all_postings
from sifdesk.office.money.ledger import stored_message
from sifdesk.office.money.run_lists import payouts, runs
from sifdesk.sheets.formats.csv_writer import write_csv
from sifdesk.sheets.formats.table_writer import Cell, write_table
from sifdesk.store.tables.choices import PaidThrough

_LEDGER = "entry date ledger_account account debit_rs credit_rs head crop_year description"


def write_ledger(office: Office, path: Path, day: date | None = None) -> None:
    """Write the ledger up to a day as CSV, with a row for each posting."""
    in_words = cache(lambda stored: current().say(stored_message(stored)).replace(NBSP, " "))
    rows = (
        (
            str(posting.number),
            posting.iso_date,
            posting.ledger_account,
            posting.account,
            plain(max(posting.amount, 0), 2),
            plain(max(-posting.amount, 0), 2),
            posting.head,
            str(posting.crop_year or ""),
            in_words(posting.description),
        )
        for posting in all_postings(office, day)
    )
    write_csv(path, _LEDGER.split(), rows)


def write_request(request: Request, path: Path) -> None:
    """Write a request as a sheet, which the Syndicate can send back as its remittance."""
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
    """Write a paid run's list for the bank (those paid directly) or the Syndicate (the rest)."""
    with office.reading() as connection:
        refuse_if_held(connection)  # the list is an order to pay
    if not any(run.paid_on for run in runs(office, number)):
        raise Refused(_("Run {number} has not been approved.", number=number))
    rows = [
        (p.reference, p.account, p.name, p.payee, p.amount)
        for p in payouts(office, number)
        if not p.returned_on and (p.route == PaidThrough.DIRECT) == to_bank
    ]
    if not rows:
        raise Refused(_("Nobody in this run is paid that way."))
    payee = "bank_account" if to_bank else "broker"
    _write(path, ["reference", "account", "name", payee, "amount_rs"], rows)


def _write(path: Path, heading: Sequence[str], rows: Iterable[Sequence[str | int]]) -> None:
    """Write a table in which every whole number is an amount in cents."""
    cells: Iterable[list[Cell]] = (
        [cell if isinstance(cell, str) else Decimal(plain(cell, 2)) for cell in row] for row in rows
    )
    write_table(path, path.stem, heading, cells)
