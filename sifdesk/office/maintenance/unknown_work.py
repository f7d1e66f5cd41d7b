"""Says what must be checked where the old database is lost, so that nobody knows what it held."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from sqlalchemy import Connection

from sifdesk.law.messages import message
from sifdesk.office.maintenance.dropped_work import NOT_ALL_SENT, Found, dated, found_run
from sifdesk.office.maintenance.kept_rows import KeptRows
from sifdesk.store.records import get, read
from sifdesk.store.tables.core import User
from sifdesk.store.tables.money import (
    LedgerEntry,
    Payment,
    PaymentRun,
    ledger_entries,
    payment_runs,
    payments,
)
from sifdesk.store.tables.restoring import DroppedKind
from sifdesk.store.tables.stations import Station
from sifdesk.store.tables.tea import Client


def to_check(backup: Connection, day: date, code: str) -> Iterator[Found]:
    """Yield what may have happened since the backup's day. `code` names this restore."""
    for run in read(backup, PaymentRun, payment_runs.c.state.in_(NOT_ALL_SENT)):
        rows = KeptRows()
        unsent = replace(run, sent_to_bank_on=None, sent_to_syndicate_on=None)
        rows.add([unsent, *read(backup, Payment, payments.c.run == run.number)])
        rows.add(read(backup, LedgerEntry, ledger_entries.c.source == f"run/{run.number}"))
        yield found_run(run, rows, is_kept=True)
    what = message(
        "What was paid or received since {day} is not known. Import the bank's statement from "
        "that day on, and record what the ledger lacks.",
        day=dated(day),
    )
    yield Found(f"bank/{code}", DroppedKind.STATEMENT, day, what)
    if get(backup, Client):
        what = message(
            "The tea desk's receipts and payments since {day} are not known. Gather them from "
            "its bank's statement, mark this as checked, and enter them before any other.",
            day=dated(day),
        )
        yield Found(f"tea/{code}", DroppedKind.TEA_CHECK, day, what)
    if get(backup, User) or get(backup, Station):
        what = message(
            "Users, passwords and laptops are as they were on {day}. Ask the administrator to "
            "block anybody who has been blocked since then, and to repeat any other change to "
            "them.",
            day=dated(day),
        )
        yield Found(f"users/{code}", DroppedKind.NOTICE, day, what)
