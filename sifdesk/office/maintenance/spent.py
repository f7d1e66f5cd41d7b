"""Keeps a restored database from giving out a number or a reference a second time."""

from collections.abc import Iterator

from sqlalchemy import Connection, select

from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.numbers import REFERENCE_CODE, highest_in, highest_serial, last_number
from sifdesk.store.records import get, read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.core import About
from sifdesk.store.tables.letters import letters
from sifdesk.store.tables.register import LastNumber, NumberSeries
from sifdesk.store.tables.restoring import SpentNumber, SpentReference, spent_references
from sifdesk.store.tables.tea_money import Bill

# The tables whose numbers are printed, or are known outside the office.
_NUMBERED = (
    "ledger_entries",
    "payment_runs",
    "measures",
    "transfers",
    "decisions",
    "claims",
    "appeals",
    "event_requests",
    "tea_clients",
    "tea_risks",
    "tea_brokers",
)
_SKIPPED_A_DAY = 100  # numbers of a series; ten times as many of the ledger's


def keep_spent(change: Change, old: Connection) -> None:
    """Note every number and reference that the old records used, and the restored ones lack."""
    new = change.connection
    used = {one.series: one.number for one in read(old, SpentNumber)}
    for series, number in _highest(old):
        used[series] = max(number, used.get(series, 0))
    for series, number in _highest(new):
        if used[series] > last_number(new, series, number):
            change.save(SpentNumber(series=series, number=used[series]))
    for last in read(old, LastNumber):
        kept = get(new, LastNumber, *last.key)
        if not kept or kept.number < last.number:
            change.save(last)
    gone = sorted(_references(old) - _references(new))
    change.add(
        *(SpentReference(reference=one, matter=matter) for one, matter in dict(gone).items())
    )
    if code := get(old, About, REFERENCE_CODE):
        change.save(code)


def skip_unknown(change: Change, days: int, code: str) -> None:
    """Leave a gap for what a lost database may have used, and end new references with a code."""
    new, gap = change.connection, _SKIPPED_A_DAY * (max(days, 0) + 1)
    for series, number in _highest(new):
        skipped = 10 * gap if series == "ledger_entries" else gap
        change.save(SpentNumber(series=series, number=last_number(new, series, number) + skipped))
    for what, column, prefix in (
        (NumberSeries.ACCOUNT, tables.insureds.c.account, ""),
        (NumberSeries.HOLDING, tables.registrations.c.holding, "H"),
    ):
        last = get(new, LastNumber, what.value)
        number = max(highest_serial(new, column, prefix), last.number if last else 0)
        change.save(LastNumber(what=what, number=number + gap))
    change.save(About(name=REFERENCE_CODE, value=code))


def _highest(connection: Connection) -> Iterator[tuple[str, int]]:
    for name in _NUMBERED:
        yield name, highest_in(connection, tables.metadata.tables[name])
    yield "TEA-", highest_serial(connection, tables.tea.policies.c.policy, "TEA-")
    for prefix in ("R-", "CN-", "DN-"):
        yield prefix, highest_serial(connection, Bill.table.c.voucher, prefix)


def _references(connection: Connection) -> set[tuple[str, str]]:
    queries = (select(one.c.reference, one.c.matter) for one in (letters, spent_references))
    return {(one, matter) for query in queries for one, matter in fetch(connection, query)}
