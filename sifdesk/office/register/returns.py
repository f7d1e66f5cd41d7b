"""Returns (s45): who owes which, and which have come."""

from datetime import date

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.records import Area
from sifdesk.law.units import enlarged_areas
from sifdesk.office import clock
from sifdesk.office.batches import refuse_field
from sifdesk.office.office import Office
from sifdesk.office.register.lineage import lineage_in
from sifdesk.office.register.refusals import open_account, refuse_far_year, refuse_future
from sifdesk.office.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import Record, fetch, find, records
from sifdesk.store.tables.books import factories
from sifdesk.store.tables.register import return_calls

CALL, FACTORY, HARVEST = "call", "factory", "harvest"


def returns_of(office: Office, crop_year: int) -> list[Record]:
    """Calls, factory returns, and the harvests still lacking. Those owed come first."""
    with office.reading() as connection:
        query = select(return_calls).where(return_calls.c.crop_year == crop_year)
        rows = [
            {**call, "kind": CALL, "has_come": bool(call["received_on"])}
            for call in records(connection, query)
        ]
        rows += _expected(connection, crop_year)
        names: dict[str | None, str] = dict(
            fetch(connection, select(tables.insureds.c.account, tables.insureds.c.name))
        )
    named = ({**row, "crop_year": crop_year, "name": names.get(row["account"])} for row in rows)
    return sorted(named, key=lambda row: row["has_come"])


def call_for_return(
    office: Office, account: str, crop_year: int, wanted: str, due_on: date
) -> Record:
    today, calls = clock.today(), return_calls.c
    refuse_far_year(crop_year)
    if not 0 < (due_on - today).days <= 366:
        refuse_field("due_on", _("Give a day after today and within a year."))
    with office.changing(
        Right.KEEP_REGISTER, "call for return", f"{crop_year} {account}"
    ) as change:
        open_account(change.connection, account, "account")
        last = select(func.max(calls.number)).where(calls.crop_year == crop_year)
        key = {"crop_year": crop_year, "account": account}
        key["number"] = (change.connection.scalar(last) or 0) + 1
        change.put(return_calls, **key, wanted=wanted, called_on=str(today), due_on=str(due_on))
        return find(change.connection, return_calls, *key.values()) or {}


def receive_return(office: Office, call: Record, day: date) -> None:
    key = {name: call[name] for name in ("crop_year", "account", "number")}
    refuse_future("received_on", day)
    if day.isoformat() < call["called_on"]:
        refuse_field("received_on", _("A return cannot come before it was called for."))
    with office.changing(Right.KEEP_REGISTER, "receive return", call["account"]) as change:
        if not find(change.connection, return_calls, *key.values()):
            raise Refused(_("This call has moved to another account. Open the list again."))
        change.put(return_calls, **key, received_on=day.isoformat())


def _expected(connection: Connection, year: int) -> list[Record]:
    held, returns = tables.registrations.c, tables.factory_returns.c
    areas = fetch(connection, select(*(tables.areas.c[name] for name in Area._fields)))
    enlarged = enlarged_areas(map(Area._make, areas), year)
    query = select(held.holding, held.account, held.factory_area)
    land = fetch(connection, query.where(held.crop_year == year, held.area_to_harvest > 0))
    query = select(tables.harvests.c.holding).where(tables.harvests.c.crop_year == year)
    harvested, links = set(connection.scalars(query)), lineage_in(connection, year)
    lacking = [row for row in land if harvested.isdisjoint(links.with_ancestors(row[:1]))]

    query = select(returns.enlarged_area, returns.miller_account, returns.crop_year)
    sent = fetch(connection, query.where(returns.crop_year <= year).order_by(returns.crop_year))
    query = select(factories.c.factory_area, factories.c.miller_account)
    mills = fetch(connection, query.where(factories.c.crop_year == year))
    come = {area: miller for area, miller, crop_year in sent if crop_year == year}
    millers = {row[0]: row[1] for row in sent} | {enlarged.get(a): m for a, m in mills} | come
    rows = [
        {"kind": FACTORY, "account": millers.get(area), "enlarged_area": area}
        | {"wanted": _("Factory return of {area}", area=area), "has_come": area in come}
        for area in sorted({enlarged.get(row[2]) or row[2] for row in land})
    ]
    return rows + [
        {"kind": HARVEST, "account": account, "holding": holding, "has_come": False}
        | {"wanted": _("Harvest of holding {holding}", holding=holding)}
        for holding, account, _area in lacking
    ]
