"""Who cultivated what in a crop year, and the sugar that it gave."""

from sqlalchemy import Connection

from sifdesk.language.folding import fold
from sifdesk.law.money.relief import CultivatedLand
from sifdesk.law.quantities import WHOLE, Kilograms, half_up
from sifdesk.store import tables
from sifdesk.store.rows import rows_as_of

_REGISTERED = ("holding", "account", "owner_account", "owner_share", "area_under_cane")


def lands_of(connection: Connection, crop_year: int, as_of: int) -> list[CultivatedLand]:
    """Return a crop year's holdings, as the books stood at a journal entry."""
    year = ("crop_year", crop_year, crop_year)
    cut = rows_as_of(connection, tables.harvests, ("holding", "cane", "extraction"), as_of, year)
    sugar = {holding: half_up(cane * extraction, WHOLE) for holding, cane, extraction in cut}
    columns = ("from_crop_year", "factory_area", "enlarged_area")
    areas = rows_as_of(connection, tables.areas, columns, as_of, ("from_crop_year", 0, crop_year))
    enlarged = {area: name for _year, area, name in sorted(areas)}
    lands = []
    for holding, account, owner, owner_share, under_cane, area, locality in rows_as_of(
        connection, tables.registrations, (*_REGISTERED, "factory_area", "locality"), as_of, year
    ):
        places = frozenset(map(fold, filter(None, (area, locality, enlarged.get(area)))))
        lands.append(
            CultivatedLand(
                holding, account, owner, owner_share, under_cane, sugar.get(holding, 0), places
            )
        )
    return lands


def millers_sugar(connection: Connection, crop_year: int, as_of: int) -> dict[str, Kilograms]:
    """Return the sugar that accrued to each miller, as the books stood at a journal entry."""
    columns, year = ("miller_account", "sugar_to_miller"), ("crop_year", crop_year, crop_year)
    sugar: dict[str, Kilograms] = {}
    for account, weight in rows_as_of(connection, tables.factory_returns, columns, as_of, year):
        sugar[account] = sugar.get(account, 0) + weight
    return sugar
