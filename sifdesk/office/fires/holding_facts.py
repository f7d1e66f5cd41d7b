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
from sifdesk.store.records import get, read, read_as
from sifdesk.store.tables.books import Fire, Insured, Registration


@dataclass(frozen=True)
class HoldingFacts:
    """A holding in one crop year: its registration, its people, its harvests and its fires."""

    holding: str
    crop_year: int
    registration: Registration | None
    cultivator: Insured | None
    owner: Insured | None
    miller: Insured | None
    enlarged_area: str
    harvests: list[law.Harvest]  # of the years before, with its share of any former holding's
    fires: list[Fire]  # of any year, and of any former holding
    limits: TimeLimits | None  # None for a crop year that has no rules

    def require_registration(self) -> Registration:
        """Return the registration, or refuse if the holding has none for the crop year."""
        if self.registration is None:
            raise Refused(self.not_registered_message)
        return self.registration

    def require_limits(self) -> TimeLimits:
        """Return the crop year's time limits and rates, or refuse if it has none."""
        if self.limits is None:
            raise Refused(
                _(
                    "Crop year {year} has no rates. Enter them in Settings > Rates.",
                    year=self.crop_year,
                )
            )
        return self.limits

    @property
    def not_registered_message(self) -> str:
        return _(
            "Holding {holding} is not registered for crop year {year}.",
            holding=self.holding,
            year=self.crop_year,
        )


def land_of(connection: Connection, holding: str, crop_year: int) -> HoldingFacts:
    """Read what is on record about a holding for a crop year, registered or not."""
    try:
        limits = time_limits(rules_in_force(connection, crop_year), crop_year)
    except MissingFigures:
        limits = None
    registration = get(connection, Registration, crop_year, holding)
    areas = enlarged_areas(read_as(connection, law.Area, select(tables.areas)), crop_year)
    area = areas.get(registration.factory_area, "") if registration else ""
    returns, crops, fires = tables.factory_returns.c, tables.harvests.c, tables.fires.c
    miller = connection.scalar(
        select(returns.miller_account)
        .where(returns.enlarged_area == area, returns.crop_year <= crop_year)
        .order_by(returns.crop_year.desc())
    )
    years = range(crop_year - (limits.rates.history_years.value if limits else 0), crop_year)
    lineage = lineage_in(connection, crop_year)
    numbers = lineage.with_ancestors([holding])
    history = select(tables.harvests).where(crops.crop_year.in_(years), crops.holding.in_(numbers))
    harvests = read_as(connection, law.Harvest, history)
    if not lineage.has_ended(holding):
        harvests = [crop for crop in lineage.harvests(harvests) if crop.holding == holding]

    def insured(account: str | None) -> Insured | None:
        return get(connection, Insured, account) if account else None

    return HoldingFacts(
        holding=holding,
        crop_year=crop_year,
        registration=registration,
        cultivator=insured(registration.account if registration else None),
        owner=insured(registration.owner_account if registration else None),
        miller=insured(miller),
        enlarged_area=area,
        harvests=sorted(harvests),
        fires=read(connection, Fire, fires.holding.in_(numbers), order_by=[fires.fire_date.desc()]),
        limits=limits,
    )
