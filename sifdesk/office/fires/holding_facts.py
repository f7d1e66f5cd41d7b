"""A holding as an inspector needs to know it."""

from dataclasses import dataclass

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law import records as law
from sifdesk.law.missing import MissingFigures
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.units import enlarged_areas
from sifdesk.office.books.lineage import lineage_in
from sifdesk.office.rates.in_force import rules_in_force, time_limits
from sifdesk.store import tables
from sifdesk.store.rows import Record, fetch, find, records


@dataclass(frozen=True)
class HoldingFacts:
    holding: str
    crop_year: int
    registration: Record | None
    cultivator: Record | None
    owner: Record | None
    miller: Record | None
    enlarged_area: str
    harvests: list[law.Harvest]  # of the years before, with its share of any former holding's
    fires: list[Record]  # of any year, and of any former holding
    limits: TimeLimits | None  # None for a crop year that has no rules

    def registered(self) -> Record:
        if self.registration is None:
            raise Refused(self.unregistered)
        return self.registration

    def ruled(self) -> TimeLimits:
        if self.limits is None:
            raise Refused(
                _("Crop year {year} has no rates. Enter them in Settings.", year=self.crop_year)
            )
        return self.limits

    @property
    def unregistered(self) -> str:
        return _(
            "Holding {holding} is not registered for crop year {year}.",
            holding=self.holding,
            year=self.crop_year,
        )


def land_of(connection: Connection, holding: str, crop_year: int) -> HoldingFacts:
    try:
        limits = time_limits(rules_in_force(connection, crop_year), crop_year)
    except MissingFigures:
        limits = None
    held = find(connection, tables.registrations, crop_year, holding)
    areas = map(law.Area._make, fetch(connection, select(*tables.areas.c[law.Area._fields])))
    area = enlarged_areas(areas, crop_year).get(held["factory_area"], "") if held else ""
    returns, crops, fires = tables.factory_returns.c, tables.harvests.c, tables.fires.c
    miller = connection.scalar(
        select(returns.miller_account)
        .where(returns.enlarged_area == area, returns.crop_year <= crop_year)
        .order_by(returns.crop_year.desc())
    )
    years = range(crop_year - (limits.rates.history_years.value if limits else 0), crop_year)
    lineage = lineage_in(connection, crop_year)
    numbers = lineage.with_ancestors([holding])
    history = select(*crops[law.Harvest._fields]).where(
        crops.crop_year.in_(years), crops.holding.in_(numbers)
    )
    harvests = list(map(law.Harvest._make, fetch(connection, history)))
    if not lineage.has_ended(holding):
        harvests = [crop for crop in lineage.harvests(harvests) if crop.holding == holding]
    burnt = select(tables.fires).where(fires.holding.in_(numbers)).order_by(fires.fire_date.desc())

    def insured(account: str | None) -> Record | None:
        return find(connection, tables.insureds, account) if account else None

    return HoldingFacts(
        holding,
        crop_year,
        held,
        insured(held["account"] if held else None),
        insured(held["owner_account"] if held else None),
        insured(miller),
        area,
        sorted(harvests),
        records(connection, burnt),
        limits,
    )
