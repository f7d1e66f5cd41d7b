"""Finds work that no bundle can take to its inspector, whose laptop lacks the factory area."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from sqlalchemy import select

from sifdesk.language import ngettext
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.office import Office
from sifdesk.office.fires.lists import open_fires
from sifdesk.office.fires.stages import Stage
from sifdesk.office.users.accounts import names_of_users
from sifdesk.office.visits.due import visits_due
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import registrations
from sifdesk.store.tables.stations import Station, stations


def laptops_of(inspector: str, laptops: Iterable[Station]) -> list[Station]:
    """Return the laptops that were enrolled for an inspector, or for nobody by name."""
    return [one for one in laptops if inspector in (one.named_inspectors or [inspector])]


def out_of_reach(office: Office) -> Iterator[str]:
    """Yield a sentence for each inspector with work outside the areas of their laptops."""
    with office.reading() as connection:
        laptops = read(connection, Station, stations.c.revoked == 0)
        named = {login for one in laptops if one.factory_areas for login in one.named_inspectors}
        if not named:
            return
        work = [(one.inspector, one.crop_year, one.holding) for one in visits_due(connection)]
        work += [
            (one.status.inspector, crop_year_of(one.fire.fire_date), one.fire.holding)
            for one in open_fires(office, Stage.ASSIGNED)
            if one.fire and one.status.inspector
        ]
        land = registrations.c
        query = select(land.crop_year, land.holding, land.factory_area).where(
            land.crop_year.in_({year for _login, year, _holding in work}),
            land.holding.in_({holding for _login, _year, holding in work}),
        )
        area_of = {(year, holding): area for year, holding, area in fetch(connection, query)}
    by_area: dict[str, Counter[str]] = defaultdict(Counter)
    for login, year, holding in work:
        if login in named and (area := area_of.get((year, holding))):
            by_area[login][area] += 1
    for login, counts in sorted(by_area.items()):
        given = [one.factory_areas for one in laptops_of(login, laptops)]
        if all(given) and (lacking := sorted(set(counts).difference(*given))):
            yield ngettext(
                "{name} has {count} fire or visit in {areas}, which their laptop does not have. "
                "Add the area to the laptop, or reassign the work.",
                "{name} has {count} fires or visits in {areas}, which their laptop does not have. "
                "Add the area to the laptop, or reassign the work.",
                sum(counts[area] for area in lacking),
                name=names_of_users(office)(login),
                areas=", ".join(lacking),
            )
