"""An insured's particulars, land, yields and amounts."""

from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.assessment import AccountResult
from sifdesk.law.records import GROWING_UNIT, LARGE, Area, UnitKey
from sifdesk.law.sugar import Crop, crops
from sifdesk.law.units import enlarged_areas
from sifdesk.office.assessment.stored import Draft, current_draft
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.register.holdings import harvests_of
from sifdesk.store import tables
from sifdesk.store.rows import Record, distinct_years, fetch, find, records


class AssessedYear(NamedTuple):
    draft: Draft
    result: AccountResult


class InsuredLand(NamedTuple):
    """An account's holdings in one unit, and what they yielded."""

    unit: UnitKey
    crops: list[Crop]
    normal_years: list[int]  # the unit's, in the assessment below
    assessed_in: int | None


@dataclass(frozen=True)
class Planter:
    insured: Record
    holdings: list[Record]  # registrations of one year, as cultivator or as owner
    land: list[InsuredLand]
    years: list[AssessedYear]  # latest first
    registered: list[int]  # the crop years in which it has land, latest first
    merged_into: str | None
    bank_change_waits: bool


def insureds_by_account(office: Office, account: str | None = None) -> dict[str, Record]:
    query = select(tables.insureds)
    if account is not None:
        query = query.where(tables.insureds.c.account == account)
    with office.reading() as connection:
        return {row["account"]: row for row in records(connection, query)}


def planter(
    office: Office, account: str, crop_year: int | None = None, holding: str | None = None
) -> Planter:
    """With the land of that year, else of that holding's latest, else of the account's latest."""
    sees_amounts = office.may(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        insured = find(connection, tables.insureds, account)
        if insured is None:
            raise Refused(_("There is no account {account}.", account=account))
        table = tables.registrations
        queries = (
            select(table).where(c == account) for c in (table.c.account, table.c.owner_account)
        )
        rows = [row for query in queries for row in records(connection, query)]
        registered = sorted({row["crop_year"] for row in rows}, reverse=True)
        had_it = [row["crop_year"] for row in rows if row["holding"] == holding]
        latest = crop_year if crop_year in registered else max(had_it or registered, default=0)
        holdings = sorted((r for r in rows if r["crop_year"] == latest), key=lambda r: r["holding"])
        years = _years(connection, account)
        own = [row for row in holdings if row["account"] == account]
        land = _land(connection, own, years[0].draft if years else None)
        merged_into = kept_accounts(connection).get(account)
        waits = bool(find(connection, tables.register.bank_changes, account))
    if not sees_amounts:
        insured, years = {**insured, "bank_account": None}, []
    return Planter(insured, holdings, land, years, registered, merged_into, waits)


def _years(connection: Connection, account: str) -> list[AssessedYear]:
    years = []
    for crop_year in reversed(distinct_years(connection, tables.drafts)):
        draft = current_draft(connection, crop_year)
        row = draft and find(connection, tables.assessed_accounts, *draft.key, account)
        if draft and row:
            years.append(
                AssessedYear(draft, AccountResult._make(map(row.get, AccountResult._fields)))
            )
    return years


def _land(connection: Connection, holdings: list[Record], draft: Draft | None) -> list[InsuredLand]:
    if not holdings:
        return []
    areas = fetch(connection, select(*(tables.areas.c[name] for name in Area._fields)))
    enlarged = enlarged_areas(map(Area._make, areas), holdings[0]["crop_year"])

    def assessed(unit: UnitKey) -> Record | None:
        return find(connection, tables.assessed_units, *draft.key, *unit) if draft else None

    units: dict[UnitKey, list[str]] = {}
    for row in holdings:
        area = enlarged.get(row["factory_area"]) or row["factory_area"]
        unit = UnitKey(area, LARGE, row["account"])
        if row["owner_account"] or not assessed(unit):
            unit = UnitKey(area, GROWING_UNIT, "")
        units.setdefault(unit, []).append(row["holding"])

    land = []
    for unit, numbers in sorted(units.items()):
        history = [crop for crop in crops(harvests_of(connection, numbers)).values() if crop.area]
        result = assessed(unit)
        normal = list(map(int, result["normal_years"].split())) if result else []
        land.append(
            InsuredLand(unit, history, normal, draft.crop_year if draft and result else None)
        )
    return land
