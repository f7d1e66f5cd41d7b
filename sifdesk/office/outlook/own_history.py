"""The office's own history of harvests, from its approved years and its returns."""

from collections import defaultdict
from dataclasses import replace
from math import ceil

from sqlalchemy import BigInteger, Connection, cast, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.estimate import HIGHEST_HARVEST
from sifdesk.law.quantities import HECTARE, WHOLE, BasisPoints, Measure, Quantity
from sifdesk.law.records import MILLER, Area
from sifdesk.law.sugar import Crop, normal_years, preceding_crops
from sifdesk.law.units import enlarged_areas
from sifdesk.office.assessment.inputs import last_change_to_inputs
from sifdesk.office.assessment.stored import current_draft, stored_units
from sifdesk.office.core.cache import cached
from sifdesk.office.money.balances import approved_years
from sifdesk.office.outlook.history import History
from sifdesk.office.outlook.starting_point import StartingPoint
from sifdesk.office.rates.in_force import rates_from
from sifdesk.store import tables
from sifdesk.store.rows import fetch

_Harvests = dict[int, dict[str, BasisPoints]]


def own_history(connection: Connection, start: StartingPoint) -> History:
    """Return the latest unbroken run of years that have a harvest for every area."""
    known, approved = _from_returns(connection, start), _as_approved(connection)
    harvests: _Harvests = {}
    for year in range(start.crop_year, 0, -1):
        found = known.get(year, {}) | approved.get(year, {})
        if not all(area in found for area in start.areas):
            break
        harvests[year] = {area: found[area] for area in start.areas}
        for area, harvest in harvests[year].items():
            if harvest > HIGHEST_HARVEST:
                raise Refused(
                    _(
                        "The harvest of {area} in {year} comes to {harvest} of normal, which "
                        "cannot be right. Correct that year's returns, or import a history.",
                        area=area,
                        year=year,
                        harvest=Quantity(harvest, Measure.PERCENT),
                    )
                )
    if not harvests:
        raise Refused(_("The office has no history of its own yet. Import one."))
    return History("", dict(sorted(harvests.items())))


def _as_approved(connection: Connection) -> _Harvests:
    """Return the planters' sugar accrued over their insurable sugar, in each approved year."""
    harvests: _Harvests = defaultdict(dict)
    for year in approved_years(connection):
        draft = current_draft(connection, year)
        units = stored_units(connection, draft) if draft else []
        for area in {unit.enlarged_area for unit in units}:
            own = [u for u in units if u.enlarged_area == area and u.insured_class != MILLER]
            if insurable := sum(unit.insurable_sugar for unit in own):
                accrued = sum(unit.sugar_accrued for unit in own)
                harvests[year][area] = -(-accrued * WHOLE // insurable)
    return harvests


def _from_returns(connection: Connection, start: StartingPoint) -> _Harvests:
    """Return each year's yield over that of its normal years, where it has all of those."""
    rates = rates_from(start.draft.rules, start.crop_year)
    harvests: _Harvests = defaultdict(dict)
    for area, crops in _crops_by_area(connection, start.crop_year).items():
        for year, crop in crops.items():
            normal = normal_years(preceding_crops(crops, replace(rates, crop_year=year)), rates)
            sugar, land = sum(one.sugar for one in normal), sum(one.area for one in normal)
            if crop.area and sugar and len(normal) == rates.normal_years.value:
                harvests[year][area] = ceil(crop.sugar_yield * land * WHOLE / (sugar * HECTARE))
    return harvests


@cached(last_change_to_inputs)
def _past_harvests(connection: Connection, crop_year: int) -> list[tuple[str, int, int, int, int]]:
    """Add up the land, cane and sugar of this year's holdings, by factory area and past year."""
    held, cut = tables.registrations.c, tables.harvests.c
    sums = (cut.area_harvested, cut.cane, cast(cut.cane, BigInteger) * cut.extraction)
    query = (
        select(held.factory_area, cut.crop_year, *map(func.sum, sums))
        .where(held.crop_year == crop_year, cut.holding == held.holding, cut.crop_year < crop_year)
        .group_by(held.factory_area, cut.crop_year)
    )
    return sorted(fetch(connection, query))


def _crops_by_area(connection: Connection, crop_year: int) -> dict[str, dict[int, Crop]]:
    """Add up the past harvests of the holdings that are in each enlarged area in this year."""
    areas = map(Area._make, fetch(connection, select(*tables.areas.c[Area._fields])))
    enlarged = enlarged_areas(areas, crop_year)
    found: dict[str, dict[int, Crop]] = defaultdict(dict)
    for factory_area, year, land, cane, sugar in _past_harvests(connection, crop_year):
        crops = found[enlarged.get(factory_area, "")]
        was = crops.get(year, Crop(year, 0, 0, 0))
        crops[year] = Crop(
            year, was.area + int(land), was.cane + int(cane), was.sugar + int(sugar) // WHOLE
        )
    return found
