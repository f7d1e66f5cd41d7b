"""Stores, removes and restores plots, and keeps the list of their overlaps up to date."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import replace

import shapely
from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.maps.scene import Bounds
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.land import geometry
from sifdesk.office.land.geometry import Geometry
from sifdesk.office.land.history import plots_changed_by
from sifdesk.office.land.plots import DEGREE, meeting, plot_of, stored_plots
from sifdesk.store.journal import Change
from sifdesk.store.records import get, get_as_of, read
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables.books import registrations
from sifdesk.store.tables.land import Plot, PlotOverlap, PlotSource, plots

_AT_A_TIME = 200
_MOST_NEIGHBOURS = 50  # for each plot, on average. The pairs grow with the square of the plots


def changing_plots(office: Office, action: str, subject: str) -> AbstractContextManager[Change]:
    """Open a change of plots. They are the office's record, so a laptop is refused."""
    with office.reading() as connection:
        if is_laptop(connection):
            raise Refused(
                _(
                    "Plots are changed at the office. On a laptop, walk the boundary in a routine "
                    "visit, and the office can adopt the walk."
                )
            )
    return office.changing(Right.KEEP_REGISTER, action, subject)


def new_plot(
    office: Office, holding: str, land: Geometry, source: PlotSource, source_name: str = ""
) -> Plot:
    """Return the record of some valid land or of a point, without storing it."""
    land = geometry.tidied(land)
    if land.is_empty:
        raise Refused(_("A boundary needs at least three corners that are not in a line."))
    if not geometry.is_in_mauritius(land):
        raise Refused(
            _("It is not in Mauritius, whose latitude is near -20 and longitude near 57.")
        )
    west, south, east, north = (round(side * DEGREE) for side in land.bounds)
    return Plot(
        holding=holding,
        shape=geometry.as_text(land),
        area=geometry.area_of(land),
        west=west,
        south=south,
        east=east,
        north=north,
        source=source,
        source_name=source_name or None,
        added_by=office.who,
        added_on=today(),
    )


def save_plot(
    office: Office,
    holding: str,
    land: Geometry,
    seen: Plot | None,
    source: PlotSource = PlotSource.DRAWN,
    source_name: str = "",
) -> int:
    """Give a holding a plot in place of `seen`, its own stored one. Returns the journal entry."""
    plot = new_plot(office, holding, land, source, source_name)
    with changing_plots(office, "set plot", holding) as change:
        _refuse_if_changed(change.connection, holding, seen)
        if not _is_registered(change.connection, holding):
            raise Refused(_("There is no holding {holding} in the register.", holding=holding))
        if not seen or seen.shape != plot.shape:
            store_plots(change, {holding: plot})
            return change.entry
    return 0


def divide_plot(office: Office, holding: str, drawn: Geometry) -> int:
    """Give one part of a split what is drawn of the land that it shares with the others."""
    with office.reading() as connection:
        shared = plot_of(connection, holding)
    if shared is None or not shared.shared_with:
        raise Refused(_("Somebody else has just changed this plot. Look at it again."))
    part = shared.geometry.intersection(drawn)
    if not 0 < geometry.area_of(part) < shared.area:
        raise Refused(_("Draw around this holding's part of the plot, and leave the rest outside."))
    formers = ", ".join(one.holding for one in shared.records)
    return save_plot(office, holding, geometry.joined([part]), None, PlotSource.DIVIDED, formers)


def remove_plot(office: Office, seen: Plot) -> int:
    with changing_plots(office, "remove plot", seen.holding) as change:
        _refuse_if_changed(change.connection, seen.holding, seen)
        store_plots(change, {seen.holding: None})
    return change.entry


def restore_plot(office: Office, earlier: Plot) -> int:
    """Make an earlier boundary the holding's plot again."""
    with changing_plots(office, "restore plot", earlier.holding) as change:
        again = replace(earlier, added_by=office.who, added_on=today())
        store_plots(change, {earlier.holding: again})
    return change.entry


def undo_plots(office: Office, entry: int) -> int:
    """Take back a journal entry's plots, but for those changed since. Returns how many."""
    with changing_plots(office, "undo plots", str(entry)) as change:
        connection = change.connection
        holdings = plots_changed_by(connection, entry)
        store_plots(change, {h: get_as_of(connection, Plot, [h], entry - 1) for h in holdings})
    return len(holdings)


def store_plots(change: Change, wanted: Mapping[str, Plot | None]) -> None:
    """Store each holding's plot, or remove it where there is None, and measure the overlaps."""
    connection = change.connection
    old = stored_plots(connection, wanted)
    new = [plot for plot in wanted.values() if plot]
    change.delete(*(plot for holding, plot in old.items() if not wanted[holding]))
    change.add(*(plot for plot in new if plot.holding not in old))
    change.save(*(plot for plot in new if plot.holding in old))
    found = overlaps_of(connection, new)
    lasting = {one.key for one in found}
    touched = (o for o in read(connection, PlotOverlap) if o.holding in wanted or o.other in wanted)
    change.delete(*(one for one in touched if one.key not in lasting))
    change.save(*found)


def overlaps_of(connection: Connection, new: list[Plot]) -> list[PlotOverlap]:
    """Return where these plots overlap one another, or the stored plots of other holdings."""
    if not new:
        return []
    sides = min(p.west for p in new), min(p.south for p in new)
    sides_too = max(p.east for p in new), max(p.north for p in new)
    around = meeting(Bounds(*(side / DEGREE for side in (*sides, *sides_too))))
    texts = {plot.holding: plot.shape for plot in new}
    for holding, text in fetch(connection, select(plots.c.holding, plots.c.shape).where(*around)):
        texts.setdefault(holding, text)
    read_in = ((holding, geometry.from_text(text)) for holding, text in texts.items())
    bounded = {holding: land for holding, land in read_in if land.area}  # a point overlaps nothing
    names, lands = list(bounded), list(bounded.values())
    count = sum(plot.holding in bounded for plot in new)
    tree, pairs = shapely.STRtree(lands), []
    for first in range(0, count, _AT_A_TIME):
        some = lands[first : min(first + _AT_A_TIME, count)]
        pairs += [(first + a, b) for a, b in tree.query(some, "intersects").T.tolist()]
        if len(pairs) > _MOST_NEIGHBOURS * (first + _AT_A_TIME) + len(lands):
            raise Refused(
                _(
                    "Many of the plots lie on top of each other, as they do when each holding is "
                    "given the boundary of its whole block. Check the survey."
                )
            )
    return [
        PlotOverlap(holding=min(names[a], names[b]), other=max(names[a], names[b]), area=area)
        for a, b in pairs
        if a < b and (area := geometry.overlap_of(lands[a], lands[b]))
    ]


def _refuse_if_changed(connection: Connection, holding: str, seen: Plot | None) -> None:
    if get(connection, Plot, holding) != seen:
        raise Refused(_("Somebody else has just changed this plot. Look at it again."))


def _is_registered(connection: Connection, holding: str) -> bool:
    land = registrations.c
    years = land.crop_year.in_(distinct_years(connection, registrations))
    query = select(land.holding).where(years, land.holding == holding).limit(1)
    return connection.scalar(query) is not None
