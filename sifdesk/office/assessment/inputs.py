"""Reads what a crop year's assessment needs, as the books stood at a journal entry."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import Connection, Table, func, select

from sifdesk.law import records as law
from sifdesk.law.checks.prices import PRICE_YEARS
from sifdesk.law.decisions import Decision, kinds_that_hold_payment
from sifdesk.law.fire_premium import DISCOUNT_YEARS
from sifdesk.law.money.accounts import GENERAL
from sifdesk.law.quantities import BasisPoints
from sifdesk.law.rates import Rates
from sifdesk.law.time_limits import crop_year_of, first_day
from sifdesk.office.assessment.found_on import land_found_on
from sifdesk.office.books import lineage
from sifdesk.office.books.forfeitures import forfeitures
from sifdesk.office.core.cache import cached, last_change
from sifdesk.office.rates.in_force import RULE_TABLES, Rules, rates_from, time_limits
from sifdesk.store import tables
from sifdesk.store.journal import last_change_to
from sifdesk.store.rows import RowTuple, Span, fetch, json_bytes, rows_as_of, touched_since
from sifdesk.store.tables.money import MeasureKind

T = TypeVar("T", bound=RowTuple)
_RECORDS: dict[Table, Any] = {
    tables.areas: law.Area,
    tables.registrations: law.Registration,
    tables.harvests: law.Harvest,
    tables.factory_returns: law.FactoryReturn,
    tables.prices: law.Price,
    tables.rankings: law.AssignedRanking,
    tables.declarations: law.Declaration,
    tables.fires: law.Fire,
    tables.findings: law.Finding,
    tables.books.holding_findings: law.HoldingFinding,
    tables.yields: law.AssessedYield,
}
INPUT_TABLES = (
    *_RECORDS,
    *RULE_TABLES,
    tables.approvals,
    tables.decisions.decisions,
    tables.money.measures,
    *lineage.TABLES,
)
_INPUT_NAMED = {table.name: table for table in INPUT_TABLES}


class Inputs(NamedTuple):
    """All that one assessment reads."""

    books: law.Books
    rates: Rates
    fingerprint: str  # equal whenever every figure read is equal


def read_inputs(
    connection: Connection,
    crop_year: int,
    as_of: int,
    rules: Rules,
    supposed: Sequence[law.Registration] = (),
) -> Inputs:
    """Read a crop year's books as they stood at a journal entry.

    Raises MissingFigures when the year has no rules. An estimate may add `supposed` registrations.
    """
    limits = time_limits(rules, crop_year)
    spans = input_spans(crop_year, limits.rates)
    fingerprint = hashlib.sha256(json_bytes(rules))
    books: dict[str, Any] = {}
    for table, record in _RECORDS.items():
        rows = sorted(rows_as_of(connection, table, record._fields, as_of, spans[table]))
        if rows:
            fingerprint.update(json_bytes([table.name, rows]))
        books[table.name] = as_records(rows, record)
    if supposed:
        books[tables.registrations.name] = sorted([*books[tables.registrations.name], *supposed])
    previous = _approved_units(connection, crop_year - 1, as_of)
    fingerprint.update(json_bytes(previous))
    decisions = decisions_as_of(connection, crop_year, as_of)
    if decisions:
        fingerprint.update(json_bytes(decisions))
    as_kept = law.Books(
        crop_year,
        previous_year=as_records(previous, law.ApprovedUnit),
        public_holidays=limits.public_holidays,
        decisions=as_records(decisions, Decision),
        **books,
    )
    earlier = from_earlier_years(connection, crop_year, as_of)
    as_kept = replace(
        as_kept,
        found_on=land_found_on(connection, as_kept, as_of),
        earlier_forfeitures=earlier.forfeitures,
        previous_limitation=earlier.limitation,
    )
    if "reading" in rules:  # the first release read none of these
        fingerprint.update(json_bytes([as_kept.found_on, earlier]))
    inherited, lineages = lineage.with_inherited_history(connection, as_kept, as_of)
    fingerprint.update(json_bytes(lineages))
    return Inputs(inherited, limits.rates, fingerprint.hexdigest())


class EarlierYears(NamedTuple):
    """What was ordered for earlier years, and bears on a year's rankings and fire discounts."""

    limitation: BasisPoints
    forfeitures: list[law.Forfeiture]


def from_earlier_years(connection: Connection, crop_year: int, as_of: int) -> EarlierYears:
    """Read last year's limitation (section 29), and the forfeitures of the last two years."""
    last, fields = crop_year - 1, ("kind", "fund", "withdrawn", "percent")
    orders = rows_as_of(connection, tables.money.measures, fields, as_of, ("crop_year", last, last))
    cuts = (
        percent
        for kind, fund, withdrawn, percent in orders
        if (kind, fund) == (MeasureKind.LIMITATION, GENERAL) and not withdrawn
    )
    forfeited = forfeitures(connection, crop_year - DISCOUNT_YEARS, last, as_of)
    return EarlierYears(next(cuts, 0), forfeited)


def last_change_to_inputs(connection: Connection, crop_year: int, *arguments: object) -> int:
    """Return the last journal entry that changed a rule, or an input of this or an earlier year."""
    of_earlier_years = (tables.approvals, tables.money.measures)
    entries = [
        entry
        for table in INPUT_TABLES
        if table not in RULE_TABLES and last_change(connection, [table])
        for year, entry in _last_entry_by_year(connection, table.name)
        if year < crop_year or (year == crop_year and table not in of_earlier_years)
    ]
    return max([last_change(connection, RULE_TABLES), *entries])


@cached(lambda connection, name: last_change(connection, [_INPUT_NAMED[name]]))
def _last_entry_by_year(connection: Connection, name: str) -> list[tuple[int, int]]:
    """Return each crop year in a table, with the last entry that changed a row of it."""
    table, past = _INPUT_NAMED[name], tables.superseded.c
    when = next(table.c[c] for c in ("fire_date", "from_crop_year", "crop_year") if c in table.c)
    written = fetch(connection, select(when, func.max(table.c.entry)).group_by(when))
    replaced = fetch(connection, select(past.row, past.last_entry).where(past.table_name == name))
    last: dict[int, int] = {}
    for was, entry in written + [(json.loads(row)[when.name], entry) for row, entry in replaced]:
        year = crop_year_of(date.fromisoformat(was)) if table is tables.fires else was
        last[year] = max(last.get(year, 0), entry)
    return sorted(last.items())


def inputs_touched_since(connection: Connection, crop_year: int, entry: int, rules: Rules) -> bool:
    """Tell whether any row that the year reads was written after a journal entry.

    This is far quicker than `read_inputs`. If it is false, that gives what it gave then.
    """
    spans = input_spans(crop_year, rates_from(rules, crop_year))
    spans[tables.money.measures] = ("crop_year", crop_year - 1, crop_year - 1)
    for forfeiting in (tables.findings, tables.decisions.decisions):
        spans[forfeiting] = ("crop_year", crop_year - DISCOUNT_YEARS, crop_year)
    return any(
        last_change_to(connection, [table]) > entry
        and touched_since(connection, table, entry, span)
        for table, span in spans.items()
    )


def decisions_as_of(connection: Connection, crop_year: int, as_of: int) -> list[RowTuple]:
    """Return the decisions that stood then and change amounts, in the fields of a Decision."""
    columns, span = (*Decision._fields, "ended_on"), ("crop_year", crop_year, crop_year)
    rows = rows_as_of(connection, tables.decisions.decisions, columns, as_of, span)
    standing = (Decision._make(decision) for *decision, ended_on in rows if not ended_on)
    return sorted(tuple(one) for one in standing if one.kind not in kinds_that_hold_payment())


def as_records(rows: list[RowTuple], record: type[T]) -> list[T]:
    """Turn stored tuples into one of the law's named tuples, with real dates."""
    kinds = record.__annotations__.values()
    dates = [place for place, kind in enumerate(kinds) if kind in (date, date | None)]
    make = partial(tuple.__new__, record)  # as `_make`, without a Python call for each row
    if not rows or not dates:
        return list(map(make, rows))
    columns: list[Any] = list(zip(*rows, strict=True))
    for place in dates:
        days = {day: day and date.fromisoformat(day) for day in set(columns[place])}
        columns[place] = map(days.__getitem__, columns[place])
    return list(map(make, zip(*columns, strict=True)))


def input_spans(year: int, rates: Rates) -> dict[Table, Span]:
    """Return the span of rows that a year reads of each input, the rates apart."""
    first = year - max(rates.history_years.value, DISCOUNT_YEARS)
    return {
        **dict.fromkeys(_RECORDS, ("crop_year", year, year)),
        tables.decisions.decisions: ("crop_year", year, year),
        **dict.fromkeys(lineage.TABLES, ("from_crop_year", 0, year)),
        tables.approvals: ("crop_year", year - 1, year - 1),
        tables.areas: ("from_crop_year", 0, year),
        tables.registrations: ("crop_year", year - DISCOUNT_YEARS, year),
        tables.harvests: ("crop_year", first, year),
        tables.factory_returns: ("crop_year", year - rates.miller_history_years.value, year),
        tables.prices: ("crop_year", year - PRICE_YEARS, year),
        tables.fires: ("fire_date", first_day(first).isoformat(), f"{year + 1}-05-31"),
    }


def _approved_units(connection: Connection, crop_year: int, as_of: int) -> list[RowTuple]:
    approvals, units = tables.approvals.c, tables.assessed_units.c
    draft = (
        select(approvals.draft)
        .where(approvals.crop_year == crop_year, approvals.entry <= as_of)
        .order_by(approvals.version.desc())
        .limit(1)
        .scalar_subquery()
    )
    query = select(*(units[name] for name in law.ApprovedUnit._fields))
    return sorted(
        fetch(connection, query.where(units.crop_year == crop_year, units.draft == draft))
    )
