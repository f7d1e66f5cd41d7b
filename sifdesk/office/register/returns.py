"""Returns (s45): who owes which, and which have come."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.records import Area
from sifdesk.law.units import enlarged_areas
from sifdesk.office.books.lineage import lineage_in
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.register.preconditions import open_account, refuse_far_year, refuse_future
from sifdesk.store import tables
from sifdesk.store.rows import Record, fetch, find, records
from sifdesk.store.tables.books import factories, lineage
from sifdesk.store.tables.register import return_calls

CALL, FACTORY, HARVEST = "call", "factory", "harvest"


def returns_of(office: Office, crop_year: int) -> Sequence[Record]:
    """Calls, factory returns, and the harvests still lacking. Those owed come first."""
    with office.reading() as connection:
        query = select(return_calls).where(return_calls.c.crop_year == crop_year)
        rows = [
            {**call, "kind": CALL, "has_come": bool(call["received_on"])}
            for call in records(connection, query)
        ]
        areas, lacking = office.until_changed(
            connection,
            f"harvests lacking {crop_year}",
            [tables.registrations, tables.harvests, lineage],
            partial(_to_harvest, connection, crop_year),
        )
        rows += _from_factories(connection, crop_year, areas)
    owed, come = ([row for row in rows if row["has_come"] == has] for has in (False, True))
    return ByKey([*owed, *lacking, *come], partial(_named, office, crop_year))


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


def _named(office: Office, crop_year: int, page: Sequence[Record]) -> list[Record]:
    insureds, accounts = tables.insureds.c, [row["account"] for row in page]
    query = select(insureds.account, insureds.name).where(insureds.account.in_(accounts))
    with office.reading() as connection:
        names: dict[str, str] = dict(fetch(connection, query))
    rows = [{**row, "crop_year": crop_year, "name": names.get(row["account"])} for row in page]
    for row in rows:
        if row["kind"] == HARVEST:
            row["wanted"] = _("Harvest of holding {holding}", holding=row["holding"])
    return rows


def _to_harvest(connection: Connection, year: int) -> tuple[set[str], list[Record]]:
    """The factory areas that have cane to cut, and the holdings with no harvest yet."""
    held, harvests = tables.registrations.c, tables.harvests.c
    land = select(held.holding, held.account).where(
        held.crop_year == year, held.area_to_harvest > 0
    )
    areas = set(connection.scalars(land.with_only_columns(held.factory_area).distinct()))
    harvested = select(harvests.holding).where(harvests.crop_year == year)
    lacking = fetch(
        connection, land.where(~harvested.where(harvests.holding == held.holding).exists())
    )
    links = lineage_in(connection, year)
    before = set(
        connection.scalars(harvested.where(harvests.holding.in_(select(lineage.c.former_holding))))
    )
    return areas, [
        {"kind": HARVEST, "account": account, "holding": holding, "has_come": False}
        for holding, account in lacking
        if not before or before.isdisjoint(links.with_ancestors([holding]))
    ]


def _from_factories(connection: Connection, year: int, with_cane: set[str]) -> list[Record]:
    returns = tables.factory_returns.c
    areas = fetch(connection, select(*(tables.areas.c[name] for name in Area._fields)))
    enlarged = enlarged_areas(map(Area._make, areas), year)
    query = select(returns.enlarged_area, returns.miller_account, returns.crop_year)
    sent = fetch(connection, query.where(returns.crop_year <= year).order_by(returns.crop_year))
    query = select(factories.c.factory_area, factories.c.miller_account)
    mills = fetch(connection, query.where(factories.c.crop_year == year))
    come = {area: miller for area, miller, crop_year in sent if crop_year == year}
    millers = {row[0]: row[1] for row in sent} | {enlarged.get(a): m for a, m in mills} | come
    return [
        {"kind": FACTORY, "account": millers.get(area), "enlarged_area": area}
        | {"wanted": _("Factory return of {area}", area=area), "has_come": area in come}
        for area in sorted({enlarged.get(area) or area for area in with_cane})
    ]
