"""Holdings as the map tells of them: one in full, those that are found, and those to see to."""

from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.checks.check import hectares
from sifdesk.maps.base import places
from sifdesk.maps.scene import Bounds, Position, bounds_of
from sifdesk.office.books.lineage import ALWAYS, lineage_in
from sifdesk.office.core.office import Office
from sifdesk.office.land.doubts import above_their_plots, insured_twice
from sifdesk.office.land.plots import DEGREE, HoldingPlot, centres_of, has_plots, plot_of
from sifdesk.office.land.succession import Succession
from sifdesk.office.map.yields import against_normal
from sifdesk.office.search.suggestions import suggestions
from sifdesk.store import tables
from sifdesk.store.records import get, read
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables.books import Fire, Insured, Registration
from sifdesk.store.tables.field_work import StoredOutline, outlines, visits
from sifdesk.store.tables.land import Plot, plots

_LAND = tables.registrations.c
_MOST_LISTED = 200
_MOST_FOUND = 6  # of each kind but holdings
_AROUND_PLACE = 0.012  # degrees


class HoldingCard(NamedTuple):
    """What the map says of the holding that is chosen."""

    holding: str
    registration: Registration | None  # its latest
    cultivator: Insured | None
    plot: HoldingPlot | None
    against_normal: int | None  # percent
    doubts: list[str]
    fires: list[Fire]  # latest first, with those of the holdings that it came from
    walks: list[StoredOutline]  # from finished routine visits, latest first

    @property
    def own_plot(self) -> Plot | None:
        records = self.plot.records if self.plot else ()
        return next((one for one in records if one.holding == self.holding), None)


class Found(NamedTuple):
    """A line of the map's list. It leads to a holding, or to a part of the island."""

    title: str
    detail: str
    holding: str = ""
    bounds: Bounds | None = None


class Coverage(NamedTuple):
    """How many of a crop year's holdings are on the map, and the first of those to see to."""

    registered: int
    on_map: int
    doubts: int
    listed: list[Found]


def holding_card(office: Office, holding: str, crop_year: int | None) -> HoldingCard:
    with office.reading() as connection:
        years = _LAND.crop_year.in_(distinct_years(connection, tables.registrations))
        registered = read(connection, Registration, years, _LAND.holding == holding)
        latest = registered[-1] if registered else None
        year = crop_year or (latest.crop_year if latest else 0)
        walked = select(visits.c.visit).where(
            visits.c.holding == holding, visits.c.finished_on.is_not(None)
        )
        fires, numbers = tables.fires.c, lineage_in(connection, ALWAYS).with_ancestors([holding])
        newest = [outlines.c.added_on.desc(), outlines.c.entry.desc()]
        doubted = {year, latest.crop_year} if latest else {year}
        doubts = (f for one in sorted(doubted) for f in _doubts(connection, one))
        return HoldingCard(
            holding=holding,
            registration=latest,
            cultivator=get(connection, Insured, latest.account) if latest else None,
            plot=plot_of(connection, holding),
            against_normal=against_normal(connection, year, [holding]).get(holding),
            doubts=list(dict.fromkeys(one.detail for one in doubts if one.holding == holding)),
            fires=read(
                connection, Fire, fires.holding.in_(numbers), order_by=[fires.fire_date.desc()]
            ),
            walks=read(connection, StoredOutline, outlines.c.subject.in_(walked), order_by=newest),
        )


def coverage(office: Office, crop_year: int) -> Coverage:
    with office.reading() as connection:
        of_year = _LAND.crop_year == crop_year
        registered = connection.scalar(select(func.count()).where(of_year)) or 0
        if not has_plots(connection):
            return Coverage(registered, 0, 0, [])
        without = select(_LAND.holding, _LAND.account).where(
            of_year, _LAND.holding.not_in(select(plots.c.holding))
        )
        missing: dict[str, str] = dict(fetch(connection, without))
        inherited = centres_of(connection, missing)
        doubts = _doubts(connection, crop_year)
        listed = doubts[:_MOST_LISTED]
        succession = Succession(connection)
        for holding in list(centres_of(connection, succession.inheritors))[:_MOST_LISTED]:
            if any(len(succession.holders(one)) > 1 for one in succession.sources(holding)):
                listed.append(
                    Found(
                        holding,
                        _("Its part of the divided holding has not been drawn yet."),
                        holding,
                    )
                )
        for holding in sorted(missing.keys() - inherited.keys())[:_MOST_LISTED]:
            listed.append(Found(holding, _("It has no plot yet."), holding))
    doubted = len({one.holding for one in doubts})
    return Coverage(registered, registered - len(missing) + len(inherited), doubted, listed)


def _doubts(connection: Connection, crop_year: int) -> list[Found]:
    found = []
    for one, other, area in insured_twice(connection, crop_year):
        for this, that in ((one.holding, other.holding), (other.holding, one.holding)):
            text = _("It overlaps {holding} by {area}.", holding=that, area=hectares(area))
            found.append(Found(this, text, this))
    for above in above_their_plots(connection, crop_year):
        text = _(
            "{registered} is registered, but the plot measures only {area}.",
            registered=hectares(above.registered),
            area=hectares(above.plot_area),
        )
        found += [Found(one.holding, text, one.holding) for one in above.registrations]
    return found


def search_map(office: Office, text: str) -> list[Found]:
    """Find holdings by number, planter or account, and fires, places or a position."""
    wanted, found = fold(text).strip(), []
    if position := _typed_position(text):
        return [Found(text.strip(), _("Position"), bounds=bounds_of([position]))]
    for place in [one for one in places() if wanted in fold(one.label)][:_MOST_FOUND]:
        (x, y), reach = place.at, _AROUND_PLACE
        around = Bounds(x - reach, y - reach, x + reach, y + reach)
        found.append(Found(place.label, _("Town or village"), bounds=around))
    fires = tables.fires.c
    with office.reading() as connection:
        found += _localities(connection, wanted)
        holdings = select(fires.reference, fires.holding).order_by(fires.fire_date.desc())
        holdings = holdings.where(fires.reference.icontains(text.strip(), autoescape=True))
        for reference, holding in fetch(connection, holdings.limit(_MOST_FOUND)):
            found.append(Found(reference, _("Fire on holding {holding}", holding=holding), holding))
    named = [
        Found(holding, name, holding) for holding, name in suggestions(office, "holding", text)
    ]
    return sorted([*named, *found], key=lambda one: fold(one.title) != wanted)


def _localities(connection: Connection, wanted: str) -> list[Found]:
    """Return the localities of the register that match, each with the box around its plots."""
    recent = distinct_years(connection, tables.registrations)[-2:]
    c = plots.c
    query = (
        select(
            _LAND.locality, func.min(c.west), func.min(c.south), func.max(c.east), func.max(c.north)
        )
        .join(plots, c.holding == _LAND.holding)
        .where(_LAND.crop_year.in_(recent), _LAND.locality.is_not(None))
        .group_by(_LAND.locality)
    )
    return [
        Found(name, _("Locality"), bounds=Bounds(*(side / DEGREE for side in sides)))
        for name, *sides in fetch(connection, query)
        if wanted in fold(name)
    ][:_MOST_FOUND]


def _typed_position(text: str) -> Position | None:
    """Read a latitude and a longitude near Mauritius, in either order."""
    try:
        latitude, longitude = sorted(map(float, text.replace(",", " ").split()))
    except ValueError:
        return None
    return (longitude, latitude) if -21 <= latitude <= -19 and 56 <= longitude <= 64 else None
