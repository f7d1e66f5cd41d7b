"""Compares one stored assessment with another: what it amounts to, and what it read."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law import records as law
from sifdesk.law.assessment import AccountResult
from sifdesk.law.change_split import Terms
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.law.rates import PREMIUM_PERCENTAGE, VALUE_PERCENTAGE, schedule_cell
from sifdesk.law.records import GROWING_UNIT, LARGE, MILLER, UnitKey
from sifdesk.law.units import enlarged_areas
from sifdesk.office.assessment.inputs import from_earlier_years, input_spans
from sifdesk.office.assessment.row_changes import RowChange, changes_between
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.rates.in_force import Rules, rates_from
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.rows import fetch, rows_as_of, touched_since, with_key
from sifdesk.store.tables.assessment import Approval, AssessedUnit, StoredDraft

_AMOUNTS = tables.assessed_accounts.c


class UnitTerms(NamedTuple):
    """The terms of each unit's general premium and compensation in one draft."""

    premium: dict[UnitKey, Terms]
    compensation: dict[UnitKey, Terms]


def approved_draft(connection: Connection, crop_year: int, before: int) -> StoredDraft | None:
    """Return the version of a crop year that was in force before a journal entry."""
    drafts, approvals = StoredDraft.table.c, Approval.table.c
    numbers = select(approvals.draft).where(
        approvals.crop_year == crop_year, approvals.entry < before
    )
    found = read(connection, StoredDraft, drafts.crop_year == crop_year, drafts.draft.in_(numbers))
    return found[-1] if found else None


def totals_of(connection: Connection, draft: StoredDraft) -> tuple[Cents, ...]:
    """Return a draft's total under each head."""
    sums = (func.coalesce(func.sum(_AMOUNTS[name]), 0) for name in AccountResult._fields[1:6])
    query = select(*sums).where(*with_key(tables.assessed_accounts, draft.key))
    return tuple(map(int, connection.execute(query).one()))


def by_account(connection: Connection, draft: StoredDraft, *, net: bool) -> dict[str, Cents]:
    """Return what each account receives in a draft: in all, or less what it pays."""
    amount = _AMOUNTS.compensation + _AMOUNTS.fire_compensation
    if net:
        amount -= _AMOUNTS.general_premium + _AMOUNTS.fire_premium + _AMOUNTS.late_fee
    query = select(_AMOUNTS.account, amount).where(*with_key(tables.assessed_accounts, draft.key))
    return dict(fetch(connection, query.where(amount != 0)))


def unit_terms(connection: Connection, draft: StoredDraft) -> UnitTerms:
    """Return each unit's amounts with the hectares, price and percentages that the draft read."""
    year, rules = draft.crop_year, _rules(draft)
    units = {
        UnitKey(unit.enlarged_area, unit.insured_class, unit.account): unit
        for unit in read(connection, AssessedUnit, *with_key(AssessedUnit.table, draft.key))
    }
    span, as_of = ("crop_year", year, year), draft.as_of
    prices: dict[str, Cents] = dict(
        rows_as_of(connection, tables.prices, ("insured_class", "price"), as_of, span)
    )
    areas = rows_as_of(connection, tables.areas, law.Area._fields, as_of)
    enlarged = enlarged_areas(map(law.Area._make, areas), year)
    large = {key.account for key in units if key.insured_class == LARGE}
    fields = ("account", "owner_account", "factory_area", "area_to_harvest")
    land: Counter[tuple[str, str, str]] = Counter()
    for account, owner, place, area in rows_as_of(
        connection, tables.registrations, fields, as_of, span
    ):
        is_large = account in large and not owner
        land[
            (enlarged[place], LARGE, account) if is_large else (enlarged[place], GROWING_UNIT, "")
        ] += area

    def terms(key: UnitKey, amount: Cents, column: str) -> Terms:
        area = land[key]
        if key.insured_class == MILLER:  # whose sugar comes from all the land of the area
            area = sum(part for (name, *_unit), part in land.items() if name == key.enlarged_area)
        percentage, _own_year = rules["rates"].get(
            schedule_cell(column, units[key].ranking), (0, 0)
        )
        return Terms(amount, area, prices[key.insured_class], percentage)

    return UnitTerms(
        {key: terms(key, unit.general_premium, PREMIUM_PERCENTAGE) for key, unit in units.items()},
        {key: terms(key, unit.compensation, VALUE_PERCENTAGE) for key, unit in units.items()},
    )


def changed_inputs(
    connection: Connection, old: StoredDraft, new: StoredDraft
) -> Iterator[Message | RowChange]:
    """Yield what differs between what two drafts of one crop year read."""
    year, was, now = new.crop_year, _rules(old), _rules(new)
    for name, (value, own_year) in now["rates"].items():
        rate, (before, _year) = shipped_rates()[name], was["rates"].get(name, (None, 0))
        if before != value and (before is not None or own_year):
            yield message(
                "{label} from {before} to {after}",
                label=rate.label,
                before=message("(empty)") if before is None else Quantity(before, rate.measure),
                after=Quantity(value, rate.measure),
            )
    for day in sorted({*was["holidays"]} ^ {*now["holidays"]}):
        shown = Quantity(day, Measure.DATE)
        if day in now["holidays"]:
            yield message("{day} is now a public holiday.", day=shown)
        else:
            yield message("{day} is no longer a public holiday.", day=shown)
    if was.get("reading") != now.get("reading"):
        yield message("The program's reading of the Act has changed.")
    drafts = (old, new)
    if len({approved_draft(connection, year - 1, one.as_of + 1) for one in drafts}) > 1:
        yield message(
            "Crop year {year}, which sets the rankings, has a new version.", year=year - 1
        )
    first, second = (from_earlier_years(connection, year, one.as_of) for one in drafts)
    if first != second:
        yield message("A limitation or a forfeiture of an earlier year has changed.")
    for table, span in input_spans(year, rates_from(now, year)).items():
        if table.name in BOOKS and touched_since(connection, table, old.as_of, span):
            yield from changes_between(connection, BOOKS[table.name], span, old.as_of, new.as_of)


def _rules(draft: StoredDraft) -> Rules:
    rules: Rules = json.loads(draft.rules)
    return rules
