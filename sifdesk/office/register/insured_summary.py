"""An insured's particulars, land, yields and amounts."""

from dataclasses import dataclass, replace
from operator import attrgetter
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.law.assessment import AccountResult
from sifdesk.law.records import GROWING_UNIT, LARGE, UnitKey
from sifdesk.law.sugar import Crop, crops
from sifdesk.office.assessment.stored import Draft, current_draft
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.books.succession import Succession, successions
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.register.holdings import harvests_of
from sifdesk.office.register.preconditions import insured_on_record
from sifdesk.office.register.rankings import enlarged_areas_in
from sifdesk.store import tables
from sifdesk.store.records import get, read, read_as
from sifdesk.store.rows import distinct_years, with_key
from sifdesk.store.tables.assessment import AssessedAccount, AssessedUnit
from sifdesk.store.tables.books import Insured, Registration, insureds, registrations
from sifdesk.store.tables.register import BankChange


class AssessedYear(NamedTuple):
    """An account's amounts in the latest assessment of one crop year."""

    draft: Draft
    result: AccountResult


class InsuredLand(NamedTuple):
    """An account's holdings in one unit, and what they yielded."""

    unit: UnitKey
    crops: list[Crop]
    normal_years: list[int]  # the unit's, in the assessment below
    assessed_in: int | None


@dataclass(frozen=True)
class InsuredSummary:
    """All that an insured's page shows."""

    insured: Insured
    holdings: list[Registration]  # of one crop year, as cultivator or as owner
    land: list[InsuredLand]
    years: list[AssessedYear]  # latest first
    registered_years: list[int]  # the crop years in which it has land, latest first
    merged_into: str | None
    bank_change_waits: bool
    succession: Succession | None  # if the insured has died


def insureds_by_account(office: Office, account: str | None = None) -> dict[str, Insured]:
    """Return every insured by account, or only the one with this account."""
    where = [] if account is None else [insureds.c.account == account]
    with office.reading() as connection:
        return {insured.account: insured for insured in read(connection, Insured, *where)}


def summarise_insured(
    office: Office, account: str, crop_year: int | None = None, holding: str | None = None
) -> InsuredSummary:
    """Gather what is on record about an insured, less any amounts that the user may not see.

    The land is that of `crop_year`. Failing that, it is that of the last year in which the account
    had `holding`, or else of the last year in which it had any.
    """
    sees_amounts = office.may(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        insured = insured_on_record(connection, account)
        every_year = [
            *read(connection, Registration, registrations.c.account == account),
            *read(connection, Registration, registrations.c.owner_account == account),
        ]
        registered = sorted({one.crop_year for one in every_year}, reverse=True)
        had_it = [one.crop_year for one in every_year if one.holding == holding]
        year = crop_year if crop_year in registered else max(had_it or registered, default=0)
        holdings = [one for one in every_year if one.crop_year == year]
        holdings.sort(key=attrgetter("holding"))
        years = _assessed_years(connection, account)
        cultivated = [one for one in holdings if one.account == account]
        land = _land_by_unit(connection, cultivated, years[0].draft if years else None)
        merged_into = kept_accounts(connection).get(account)
        waits = get(connection, BankChange, account) is not None
        succession = successions(connection, account).get(account) if sees_amounts else None
    if not sees_amounts:
        insured, years = replace(insured, bank_account=None), []
    return InsuredSummary(
        insured, holdings, land, years, registered, merged_into, waits, succession
    )


def _assessed_years(connection: Connection, account: str) -> list[AssessedYear]:
    years, assessed = [], AssessedAccount.table
    for crop_year in reversed(distinct_years(connection, tables.drafts)):
        if draft := current_draft(connection, crop_year):
            query = select(assessed).where(*with_key(assessed, (*draft.key, account)))
            years += [AssessedYear(draft, one) for one in read_as(connection, AccountResult, query)]
    return years


def _land_by_unit(
    connection: Connection, holdings: list[Registration], draft: Draft | None
) -> list[InsuredLand]:
    if not holdings:
        return []
    enlarged = enlarged_areas_in(connection, holdings[0].crop_year)

    def assessed(unit: UnitKey) -> AssessedUnit | None:
        return get(connection, AssessedUnit, *draft.key, *unit) if draft else None

    units: dict[UnitKey, list[str]] = {}
    for registration in holdings:
        area = enlarged.get(registration.factory_area) or registration.factory_area
        unit = UnitKey(area, LARGE, registration.account)
        if registration.owner_account or not assessed(unit):
            unit = UnitKey(area, GROWING_UNIT, "")
        units.setdefault(unit, []).append(registration.holding)

    land = []
    for unit, numbers in sorted(units.items()):
        history = [crop for crop in crops(harvests_of(connection, numbers)).values() if crop.area]
        result = assessed(unit)
        normal = list(map(int, result.normal_years.split())) if result else []
        land.append(InsuredLand(unit, history, normal, result.crop_year if result else None))
    return land
