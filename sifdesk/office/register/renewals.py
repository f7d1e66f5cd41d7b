"""Yearly registration (s40): last year's holdings come filled in."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from sqlalchemy import Connection, Select, exists, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.time_limits import FIRST_MONTH, TimeLimits
from sifdesk.law.working import Amount
from sifdesk.office.books.definitions import CATEGORIES, REGISTRATIONS
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.books.save import store_typed
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey
from sifdesk.office.core.rights import Right
from sifdesk.office.register.late_fees import late_fee, limits_of
from sifdesk.office.register.numbering import highest_holding, new_holding
from sifdesk.office.register.preconditions import (
    insured_on_record,
    open_account,
    refuse_far_year,
    refuse_future,
)
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, Row, distinct_years, fetch, find, records
from sifdesk.store.tables.books import account_mergers, lineage
from sifdesk.store.tables.register import given_up

FIELDS = [column.field for column in REGISTRATIONS.columns]
_NEXT_CATEGORY = dict(zip(CATEGORIES, list(CATEGORIES)[1:], strict=False))


@dataclass(frozen=True)
class Renewal:
    insured: Record
    crop_year: int
    registered: list[Record]
    due: list[Record]  # the account's last holdings, as they would be registered now
    limits: TimeLimits

    def fee(self, rows: Sequence[Mapping[str, Any]] = (), day: date | None = None) -> Amount | None:
        """The year's late fee, if these were registered on that day as well."""
        more = [{**self.completed(row, day), "holding": row.get("holding") or "–"} for row in rows]
        return late_fee([*self.registered, *more], self.limits)

    def completed(self, row: Mapping[str, Any], day: date | None) -> Record:
        own = {"crop_year": self.crop_year, "account": self.insured["account"]}
        return {name: row.get(name) for name in FIELDS} | own | {"registered_on": str(day)}


def open_year() -> int:
    """From January the counter registers for the coming crop year; from June, late for this one."""
    return clock.today().year


def renewal(office: Office, account: str, crop_year: int | None = None) -> Renewal:
    """Without a year: the open one, or the next for those who have registered all already."""
    with office.reading() as connection:
        found = renewal_in(connection, account, crop_year or open_year())
        next_is_open = clock.today().month >= FIRST_MONTH
        if not crop_year and found.registered and not found.due and next_is_open:
            return renewal_in(connection, account, found.crop_year + 1)
        return found


def renewal_in(connection: Connection, account: str, crop_year: int) -> Renewal:
    refuse_far_year(crop_year)
    held, kept = tables.registrations.c, kept_accounts(connection, crop_year)
    accounts = [account, *(old for old, new in kept.items() if new == account)]
    query = select(tables.registrations).where(held.account.in_(accounts))
    rows = sorted(records(connection, query), key=lambda row: row["holding"])
    last = max((row["crop_year"] for row in rows if row["crop_year"] < crop_year), default=0)
    waiting = _unrenewed(connection, last, crop_year).where(held.account.in_(accounts))
    numbers = set(connection.scalars(waiting))
    due = [
        carried_forward(row, crop_year, kept)
        for row in rows
        if row["crop_year"] == last and row["holding"] in numbers
    ]
    registered = [row for row in rows if row["crop_year"] == crop_year]
    limits = limits_of(connection, crop_year)
    return Renewal(insured_on_record(connection, account), crop_year, registered, due, limits)


def carried_forward(row: Record, crop_year: int, kept: Mapping[str, str]) -> Record:
    """Cane is a ratoon older each year."""
    category = row["category"]
    for _year in range(row["crop_year"], crop_year):
        category = _NEXT_CATEGORY.get(category, category)
    accounts = {name: kept.get(row[name], row[name]) for name in ("account", "owner_account")}
    return {**row, **accounts, "crop_year": crop_year, "category": category}


def register(
    office: Office, seen: Renewal, rows: Sequence[Mapping[str, Any]], day: date
) -> Renewal:
    """A row without a holding is new land. Holdings due that are left out are given up."""
    account, year = seen.insured["account"], seen.crop_year
    refuse_future("registered_on", day)
    if not rows and not seen.due:
        raise Refused(_("Add a holding first."))
    highest = "" if all(row.get("holding") for row in rows) else highest_holding(office)
    with office.changing(Right.KEEP_REGISTER, "register", f"{year} {account}") as change:
        open_account(change.connection, account, "account")
        now = renewal_in(change.connection, account, year)
        if (now.registered, now.due) != (seen.registered, seen.due):
            raise Refused(_("Somebody changed these holdings meanwhile. Look them over again."))
        new = [seen.completed(row, day) for row in rows]
        for row in new:
            row["holding"] = row["holding"] or new_holding(change, highest)
            _refuse_if_taken(change, row)
        if new:
            store_typed(change, REGISTRATIONS, new)
        for holding in sorted({r["holding"] for r in seen.due} - {r["holding"] for r in new}):
            change.put(given_up, crop_year=year, holding=holding)
        return renewal_in(change.connection, account, year)


def renewals_due(office: Office, crop_year: int, accounts: Sequence[str]) -> list[Renewal]:
    """For a batch of letters: read at once, and in the order given."""
    held = tables.registrations.c
    due, registered = defaultdict(list), defaultdict(list)
    with office.reading() as connection:
        kept, limits = kept_accounts(connection, crop_year), limits_of(connection, crop_year)
        insureds = {row["account"]: row for row in records(connection, select(tables.insureds))}
        waiting = _unrenewed(connection, crop_year - 1, crop_year).order_by(held.holding)
        for row in records(connection, waiting.with_only_columns(*held)):
            carried = carried_forward(row, crop_year, kept)
            due[carried["account"]].append(carried)
        query = select(tables.registrations).where(held.crop_year == crop_year)
        for row in records(connection, query):
            registered[row["account"]].append(row)
    return [
        Renewal(insureds[a], crop_year, registered[a], due[a], limits) for a in accounts if due[a]
    ]


def not_renewed(office: Office, crop_year: int) -> Sequence[Record]:
    """Each account that has land of the year before still to register, with how much."""
    read = (tables.registrations, tables.insureds, account_mergers, lineage, given_up)
    with office.reading() as connection:
        find_them = partial(_not_renewed, connection, crop_year)
        names, rows = office.until_changed(connection, f"not renewed {crop_year}", read, find_them)
    return ByKey(rows, lambda page: [dict(zip(names, row, strict=True)) for row in page])


def _not_renewed(connection: Connection, crop_year: int) -> tuple[list[str], list[Row]]:
    held, insureds = tables.registrations.c, tables.insureds.c
    waiting = _unrenewed(connection, crop_year - 1, crop_year)
    account = func.coalesce(account_mergers.c.merged_into, held.account)
    land = (
        waiting.with_only_columns(
            account.label("holder"),
            func.count().label("holdings"),
            func.sum(held.area_under_cane).cast(held.area_under_cane.type).label("under_cane"),
            func.min(held.factory_area).label("factory_area"),
        )
        .select_from(tables.registrations)
        .outerjoin(account_mergers, account_mergers.c.account == held.account)
        .group_by(account)
        .subquery()
    )
    query = (
        select(insureds.account, insureds.name, insureds.phone, land)
        .select_from(tables.insureds.join(land, land.c.holder == insureds.account))
        .where(insureds.withdrawn_on.is_(None))
    )
    order = (land.c.factory_area, insureds.folded, insureds.account)
    return query.selected_columns.keys(), fetch(connection, query.order_by(*order))


def _unrenewed(connection: Connection, last: int, crop_year: int) -> Select[*Row]:
    """Holdings of the year `last` that nobody has registered, ended or given up since."""
    held, later = tables.registrations.c, tables.registrations.alias().c
    years = [y for y in distinct_years(connection, tables.registrations) if last < y <= crop_year]
    return select(held.holding).where(
        held.crop_year == last,
        ~exists().where(later.crop_year.in_(years), later.holding == held.holding),
        ~exists().where(
            lineage.c.former_holding == held.holding, lineage.c.from_crop_year <= crop_year
        ),
        ~exists().where(given_up.c.crop_year == crop_year, given_up.c.holding == held.holding),
    )


def _refuse_if_taken(change: Change, row: Record) -> None:
    if taken := find(change.connection, tables.registrations, row["crop_year"], row["holding"]):
        raise Refused(
            _(
                "Holding {holding} is registered already, to account {account}.",
                holding=taken["holding"],
                account=taken["account"],
            )
        )
