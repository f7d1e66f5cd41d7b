"""Points out new harvests whose holding is not registered, while the clerk can still mend them."""

from sqlalchemy import Connection, select

from sifdesk.language import ngettext
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.definitions import HARVESTS, REGISTRATIONS
from sifdesk.store.tables.books import registrations

_MOST_NAMED = 5


def unregistered_text(connection: Connection, plan: Plan) -> str:
    """Name those holdings, or return nothing.

    Books may come in any order, so an import that brings registrations, and a year that has none
    yet, are left to the crop year's checks.
    """
    harvests = plan.of(HARVESTS)
    if not harvests or not harvests.new or plan.of(REGISTRATIONS):
        return ""
    new = [(one.crop_year, one.holding) for one in harvests.new if one.cane]
    query = select(registrations.c.crop_year, registrations.c.holding).where(
        registrations.c.crop_year.in_({year for year, _holding in new})
    )
    known = {(year, holding) for year, holding in connection.execute(query)}
    years = {year for year, _holding in known}
    strays = list({h: None for year, h in new if year in years and (year, h) not in known})
    if not strays:
        return ""
    return ngettext(
        "{count} holding is not registered in the year of its harvest, which would count for "
        "nobody: {holdings}.",
        "{count} holdings are not registered in the year of their harvests, which would count for "
        "nobody: {holdings}.",
        len(strays),
        holdings=", ".join(strays[:_MOST_NAMED] + ["…"] * (len(strays) > _MOST_NAMED)),
    )
