"""Fires counted by place, cause, month and repeat claimant, with their tonnes and rupees."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.missing import MissingFigures
from sifdesk.law.quantities import Cents, Kilograms, SquareMetres
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.books.forfeitures import forfeited_accounts
from sifdesk.office.books.inspector_edits import has_verdict
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.columns import CAUSES
from sifdesk.office.fires.stages import in_order
from sifdesk.office.money.fire_dues import FireDues
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import Fire, Registration
from sifdesk.store.tables.field_work import Inspection


class Grouping(StrEnum):
    LOCALITY = "locality"
    FACTORY_AREA = "factory-area"
    CAUSE = "cause"
    MONTH = "month"
    CLAIMANT = "claimant"


GROUPINGS = {
    Grouping.LOCALITY: N_("Locality"),
    Grouping.FACTORY_AREA: N_("Factory area"),
    Grouping.CAUSE: N_("Cause"),
    Grouping.MONTH: N_("Month"),
    Grouping.CLAIMANT: N_("Repeat claimant"),
}


class CountedFire(NamedTuple):
    """One holding's fire, with all that it can be grouped by."""

    fire: Fire
    land: Registration | None
    cause: str | None
    claimant: str | None  # the name and number of the cultivator's account as it is now
    cane_compensated: Kilograms
    to_planters: Cents
    to_miller: Cents


class FireGroup(NamedTuple):
    """One line of the report."""

    name: str
    fires: int
    undecided: int
    area_burnt: SquareMetres
    cane_lost: Kilograms
    cane_compensated: Kilograms
    to_planters: Cents
    to_millers: Cents
    members: Sequence[CountedFire]

    @property
    def compensation(self) -> Cents:
        return self.to_planters + self.to_millers


class FireStatistics(NamedTuple):
    groups: list[FireGroup]  # months in their order, and anything else by compensation
    total: FireGroup  # of the groups
    crop_years: list[int]  # that have any fire, the latest first
    without_rates: list[int]  # crop years whose fires are counted, but have no rupees


def fire_statistics(office: Office, by: Grouping, crop_year: int | None = None) -> FireStatistics:
    """Group the fires of one crop year or of all. The rupees are before any s38 limitation."""
    office.require(Right.SEE_AMOUNTS)
    years: dict[int, list[Fire]] = defaultdict(list)
    counted: list[CountedFire] = []
    without_rates = []
    with office.reading() as connection:
        for fire in read(connection, Fire, order_by=[tables.fires.c.fire_date]):
            years[crop_year_of(fire.fire_date)].append(fire)
        claimant_of, causes = _claimants(connection), _causes(connection)
        for year in filter(lambda year: crop_year in (None, year), years):
            try:
                dues = FireDues(connection, year)
            except MissingFigures:
                dues = None
                without_rates.append(year)
            counted += _counted(connection, year, years[year], dues, causes, claimant_of)
    if by is Grouping.MONTH:
        counted.sort(key=lambda one: (one.fire.fire_date.month - 6) % 12)
    members = defaultdict(list)
    for one in counted:
        members[_name_of_group(one, by)].append(one)
    groups = [_group(name, some) for name, some in members.items()]
    if by is Grouping.CLAIMANT:
        groups = [group for group in groups if _has_claimed_again(group)]
    if by is not Grouping.MONTH:
        groups.sort(key=lambda group: (-group.compensation, -group.fires, group.name))
    total = _group(_("Total"), [one for group in groups for one in group.members])
    return FireStatistics(groups, total, sorted(years, reverse=True), without_rates)


def _counted(
    connection: Connection,
    crop_year: int,
    fires: Sequence[Fire],
    dues: FireDues | None,
    causes: dict[str, str],
    claimant_of: Callable[[str], str],
) -> Iterator[CountedFire]:
    land = tables.registrations.c
    burnt = land.holding.in_(select(tables.fires.c.holding))
    found = read(connection, Registration, land.crop_year == crop_year, burnt)
    registered, forfeited = (
        {one.holding: one for one in found},
        forfeited_accounts(connection, crop_year),
    )
    if dues:
        dues.registrations.update(registered)
    for fire in fires:
        own = registered.get(fire.holding)
        shares = [
            one for one in (dues.shares(fire) if dues else ()) if one.account not in forfeited
        ]
        yield CountedFire(
            fire=fire,
            land=own,
            cause=causes.get(fire.reference),
            claimant=claimant_of(own.account) if own else None,
            cane_compensated=(fire.cane_lost or 0) if shares else 0,
            to_planters=sum(one.amount for one in shares if not one.is_millers),
            to_miller=sum(one.amount for one in shares if one.is_millers),
        )


def _causes(connection: Connection) -> dict[str, str]:
    finished = read(connection, Inspection, Inspection.table.c.finished_on.is_not(None))
    return {one.reference: one.cause for one in in_order(finished) if one.cause}


def _claimants(connection: Connection) -> Callable[[str], str]:
    kept, insureds = kept_accounts(connection), tables.insureds.c
    names: dict[str, str] = dict(fetch(connection, select(insureds.account, insureds.name)))
    return lambda old: f"{names.get(account := kept.get(old, old), '')} ({account})"


def _name_of_group(one: CountedFire, by: Grouping) -> str:
    match by:
        case Grouping.LOCALITY:
            name = one.land.locality if one.land else None
        case Grouping.FACTORY_AREA:
            name = one.land.factory_area if one.land else None
        case Grouping.CAUSE:
            name = _(CAUSES[one.cause]) if one.cause in CAUSES else one.cause
        case Grouping.MONTH:
            name = _month(one.fire.fire_date)
        case Grouping.CLAIMANT:
            name = one.claimant
    return name or _("Not recorded")


def _month(day: date) -> str:
    from babel.dates import format_date

    return format_date(day, "LLLL", current().code).capitalize()


def _has_claimed_again(group: FireGroup) -> bool:
    """Tell whether an account has had fires on different days. One fire may cross its holdings."""
    return len({one.fire.fire_date for one in group.members if one.claimant}) > 1


def _group(name: str, members: Sequence[CountedFire]) -> FireGroup:
    return FireGroup(
        name=name,
        fires=len(members),
        undecided=sum(not has_verdict(one.fire) for one in members),
        area_burnt=sum(one.fire.area_burnt for one in members),
        cane_lost=sum(one.fire.cane_lost or 0 for one in members),
        cane_compensated=sum(one.cane_compensated for one in members),
        to_planters=sum(one.to_planters for one in members),
        to_millers=sum(one.to_miller for one in members),
        members=members,
    )
