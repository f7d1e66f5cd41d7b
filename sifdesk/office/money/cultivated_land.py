"""Who cultivated what in a crop year, and the sugar that it gave."""

from sqlalchemy import Connection

from sifdesk.language.folding import fold
from sifdesk.law.money.relief import CultivatedLand
from sifdesk.law.quantities import WHOLE, Kilograms, half_up
from sifdesk.store import tables
from sifdesk.store.rows import rows_as_of

_HELD = ("holding", "account", "owner_account", "owner_share", "area_under_cane")


def lands_of(connection: Connection, crop_year: int, as_of: int) -> list[CultivatedLand]:
    year = ("crop_year", crop_year, crop_year)
    cut = rows_as_of(connection, tables.harvests, ("holding", "cane", "extraction"), as_of, year)
    sugar = {holding: half_up(cane * extraction, WHOLE) for holding, cane, extraction in cut}
    columns = ("from_crop_year", "factory_area", "enlarged_area")
    areas = rows_as_of(connection, tables.areas, columns, as_of, ("from_crop_year", 0, crop_year))
    enlarged = {area: name for _year, area, name in sorted(areas)}
    lands = []
    for *held, area, locality in rows_as_of(
        connection, tables.registrations, (*_HELD, "factory_area", "locality"), as_of, year
    ):
        places = frozenset(map(fold, filter(None, (area, locality, enlarged.get(area)))))
        lands.append(CultivatedLand._make((*held, sugar.get(held[0], 0), places)))
    return lands


def millers_sugar(connection: Connection, crop_year: int, as_of: int) -> dict[str, Kilograms]:
    columns, year = ("miller_account", "sugar_to_miller"), ("crop_year", crop_year, crop_year)
    sugar: dict[str, Kilograms] = {}
    for account, weight in rows_as_of(connection, tables.factory_returns, columns, as_of, year):
        sugar[account] = sugar.get(account, 0) + weight
    return sugar
