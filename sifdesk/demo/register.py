"""The demo's records for the register. None of them alters an amount."""

from datetime import date

from sqlalchemy import select

from sifdesk.demo.island import AREAS, DROUGHT_YEAR
from sifdesk.office.books.definitions import FACTORIES
from sifdesk.office.books.save import store_typed
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.register.transfers import Deed, Transfer, transfer_land
from sifdesk.store import tables
from sifdesk.store.rows import records

_SMALLER = 150  # holdings, so that the one sold is of middling size


def add_to(office: Office) -> None:
    year, held, returns = DROUGHT_YEAR, tables.registrations.c, tables.factory_returns
    factory_areas = {enlarged: area for area, enlarged in AREAS.items()}
    with office.changing(Right.KEEP_REGISTER, "register", "factories") as change:
        mills = [
            {
                "crop_year": year,
                "factory_area": factory_areas[row["enlarged_area"]],
                "miller_account": row["miller_account"],
                "registered_on": f"{year}-05-12",
            }
            for row in records(
                change.connection, select(returns).where(returns.c.crop_year == year)
            )
        ]
        store_typed(change, FACTORIES, mills)
        query = select(tables.registrations).where(
            held.crop_year == year, held.owner_account.is_(None)
        )
        query = query.order_by(held.area_under_cane, held.holding).offset(_SMALLER).limit(2)
        sold, bought = records(change.connection, query)
    days = (date(year + 1, 3, 4), date(year + 1, 3, 21))
    deed = Deed(year + 1, bought["account"], "Étude Bois Clair", *days)
    transfer_land(office, Transfer(sold["holding"], deed, sold["area_under_cane"] // 3))
