"""Queries a typed row whose figures are far from what is on record."""

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.law.checks.check import far_apart, hectares, percent, rupees, tonnes
from sifdesk.law.quantities import HECTARE, RUPEE, TONNE, Measure, Quantity, SquareMetres
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core import clock
from sifdesk.office.core.unusual import query_field
from sifdesk.store.records import get, read
from sifdesk.store.rows import distinct_years
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.books import (
    AssessedYield,
    FactoryReturn,
    Fire,
    Harvest,
    Price,
    Registration,
    factory_returns,
    prices,
    registrations,
)

# These only catch the absurd. The assessment's checks judge more finely.
_MOST_FOR_A_NEWCOMER = 100 * HECTARE
_NEVER_QUERIED = 5 * HECTARE
_TIMES_THE_LAND = 5
_CANE_YIELDS = range(10 * TONNE, 200 * TONNE + 1)
_SUGAR_YIELDS = range(1 * TONNE, 20 * TONNE + 1)
_EXTRACTIONS = range(400, 2001)
_PRICES = range(4_000 * RUPEE, 100_000 * RUPEE + 1)
_YEARS_AHEAD, _YEARS_BACK = 3, 30


def query_unusual_row(connection: Connection, record: BookRecord) -> None:
    """Ask the user to confirm any absurd figure in a row that is about to be stored."""
    before = get(connection, type(record), *record.key)
    if before is None and record.table.primary_key.columns[0].name == "crop_year":
        _query_crop_year(int(str(record.key[0])))
    match record:
        case Registration():
            query_area(connection, record, record.area_under_cane)
        case Harvest():
            _query_harvest(connection, record)
        case Fire():
            query_burnt(connection, record, record.area_burnt, record.cane_lost)
        case Price():
            _query_price(connection, record)
        case FactoryReturn():
            _query_factory_return(connection, record)
        case AssessedYield() if record.sugar_yield not in _SUGAR_YIELDS:
            figure = Quantity(record.sugar_yield, Measure.YIELD)
            query_field("sugar_yield", _("Cane does not give {figure} of sugar.", figure=figure))


def query_area(connection: Connection, holding: Registration, area: SquareMetres) -> None:
    """Query an area under cane that is far from the holding's last, or from its planter's land."""
    if before := _last_registration(connection, holding.holding, holding.crop_year):
        known = before.area_under_cane
        if area and far_apart(area, known, _TIMES_THE_LAND * 100):
            remark = _(
                "You typed {area} under cane, but holding {holding} has had {known} until now.",
                area=hectares(area),
                holding=holding.holding,
                known=hectares(known),
            )
            query_field("area_under_cane", remark)
        return
    land = select(func.sum(registrations.c.area_under_cane)).group_by(registrations.c.crop_year)
    years = connection.scalars(land.where(registrations.c.account == holding.account))
    known = int(max(years, default=0))
    if known and area > max(known * _TIMES_THE_LAND, _NEVER_QUERIED):
        remark = _(
            "You typed {area} under cane, but this planter has never had more than {known}.",
            area=hectares(area),
            known=hectares(known),
        )
        query_field("area_under_cane", remark)
    elif not known and area > _MOST_FOR_A_NEWCOMER:
        remark = _("{area} is a very large first holding for a planter.", area=hectares(area))
        query_field("area_under_cane", remark)


def query_burnt(
    connection: Connection, fire: Fire, area: SquareMetres | None, cane_lost: int | None
) -> None:
    """Query a burnt area far larger than the holding, or more cane than it could carry."""
    holding = _last_registration(connection, fire.holding, crop_year_of(fire.fire_date))
    if holding and area and area > 2 * holding.area_under_cane:
        query_field("area_burnt", _more_than_under_cane(area, holding))
    if area and cane_lost and cane_lost * HECTARE // area >= _CANE_YIELDS.stop:
        query_field("cane_lost", _unlikely_yield(cane_lost, area))


def _query_crop_year(year: int) -> None:
    now = crop_year_of(clock.today())
    if not now - _YEARS_BACK <= year <= now + _YEARS_AHEAD:
        remark = _("You typed crop year {year}, and it is now crop year {now}.", year=year, now=now)
        query_field("crop_year", remark)


def _query_harvest(connection: Connection, harvest: Harvest) -> None:
    area, cane = harvest.area_harvested, harvest.cane
    holding = get(connection, Registration, harvest.crop_year, harvest.holding)
    if holding and area > 2 * holding.area_under_cane:
        query_field("area_harvested", _more_than_under_cane(area, holding))
    if cane and not (area and cane * HECTARE // area in _CANE_YIELDS):
        query_field("cane", _unlikely_yield(cane, area))
    if cane and harvest.extraction not in _EXTRACTIONS:
        remark = _(
            "You typed an extraction of {figure}, where about 10% is usual.",
            figure=percent(harvest.extraction),
        )
        query_field("extraction", remark)


def _query_price(connection: Connection, price: Price) -> None:
    recent = prices.c.crop_year.between(price.crop_year - 1, price.crop_year)
    stored = read(connection, Price, recent)
    others = [one.price for one in stored if one.key != price.key]
    if others and all(far_apart(price.price, other, 200) for other in others):
        last = max(stored, key=lambda one: (one.key[1:] == price.key[1:], one.crop_year))
        remark = _(
            "You typed {price} a tonne, but the last price on record is {other}.",
            price=rupees(price.price),
            other=rupees(last.price),
        )
        query_field("price", remark)
    elif not others and price.price not in _PRICES:
        remark = _("{price} is an unlikely price for a tonne of sugar.", price=rupees(price.price))
        query_field("price", remark)


def _query_factory_return(connection: Connection, row: FactoryReturn) -> None:
    same_area = factory_returns.c.enlarged_area == row.enlarged_area
    earlier = read(
        connection, FactoryReturn, same_area, factory_returns.c.crop_year < row.crop_year
    )
    for last in earlier[-1:]:
        for field, typed, known in (
            ("sugar_to_planters", row.sugar_to_planters, last.sugar_to_planters),
            ("sugar_to_miller", row.sugar_to_miller, last.sugar_to_miller),
        ):
            if far_apart(typed, known, 400):
                remark = _(
                    "You typed {sugar}, but the return of {year} gave {known}.",
                    sugar=tonnes(typed),
                    year=last.crop_year,
                    known=tonnes(known),
                )
                query_field(field, remark)


def _last_registration(connection: Connection, holding: str, crop_year: int) -> Registration | None:
    years = [year for year in distinct_years(connection, registrations) if year <= crop_year]
    found = (get(connection, Registration, year, holding) for year in sorted(years, reverse=True))
    return next(filter(None, found), None)


def _more_than_under_cane(area: SquareMetres, holding: Registration) -> str:
    return _(
        "You typed {area}, but holding {holding} has only {known} under cane.",
        area=hectares(area),
        holding=holding.holding,
        known=hectares(holding.area_under_cane),
    )


def _unlikely_yield(cane: int, area: SquareMetres) -> str:
    return _(
        "You typed {cane} of cane for {area}. A hectare usually carries 50 to 100 tonnes.",
        cane=tonnes(cane),
        area=hectares(area),
    )
