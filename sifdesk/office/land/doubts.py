"""Finds land that is insured twice, and holdings registered for more than their plot holds."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.law.quantities import SquareMetres
from sifdesk.office.land.plots import plots_of, stored_plots
from sifdesk.office.land.succession import Succession
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import Registration, registrations
from sifdesk.store.tables.land import PlotOverlap, plots

MOST_REGISTERED = 120  # percent of the plot's area


class InsuredTwice(NamedTuple):
    one: Registration
    other: Registration
    area: SquareMetres


class AbovePlot(NamedTuple):
    registrations: list[Registration]  # several where the parts of a split share one plot
    plot_area: SquareMetres

    @property
    def registered(self) -> SquareMetres:
        return sum(one.area_under_cane for one in self.registrations)


def insured_twice(connection: Connection, crop_year: int) -> Iterator[InsuredTwice]:
    """Yield each pair of the year's holdings whose plots overlap by more than a sliver."""
    succession, seen = Succession(connection, crop_year), set()
    for overlap in read(connection, PlotOverlap):
        first, second = overlap.holding, overlap.other
        if second in succession.carved_from(first) or first in succession.carved_from(second):
            continue
        for pair in product(succession.holders(first), succession.holders(second)):
            one, other = (get(connection, Registration, crop_year, h) for h in sorted(pair))
            if not one or not other or one == other or (one.holding, other.holding) in seen:
                continue
            seen.add((one.holding, other.holding))
            area = (
                overlap.area if pair == (first, second) else _measured(connection, pair, crop_year)
            )
            if area:
                yield InsuredTwice(one, other, area)


def _measured(connection: Connection, pair: tuple[str, str], crop_year: int) -> SquareMetres:
    """Return the overlap of two holdings, where either has its land from a former holding."""
    from sifdesk.office.land.geometry import overlap_of

    one, other = plots_of(connection, pair, crop_year).values()
    return 0 if other.holding in one.shared_with else overlap_of(one.geometry, other.geometry)


def above_their_plots(connection: Connection, crop_year: int) -> Iterator[AbovePlot]:
    """Yield the year's holdings whose area under cane is well above their plot's."""
    land = registrations.c
    too_small = (plots.c.area > 0) & (land.area_under_cane * 100 > plots.c.area * MOST_REGISTERED)
    has_such_plot = plots.select().where(plots.c.holding == land.holding, too_small).exists()
    above = read(connection, Registration, land.crop_year == crop_year, has_such_plot)
    own = stored_plots(connection, [one.holding for one in above])
    yield from (AbovePlot([one], own[one.holding].area) for one in above)
    for found in _on_former_plots(connection, crop_year):
        if found.registered * 100 > found.plot_area * MOST_REGISTERED:
            yield found


def _on_former_plots(connection: Connection, crop_year: int) -> Iterator[AbovePlot]:
    """Yield each group of holdings that has its land from former plots, if all those are known."""
    succession = Succession(connection, crop_year)
    groups = {}
    for holding in succession.inheritors:
        holders = {one for s in succession.sources(holding) for one in succession.holders(s)}
        groups[tuple(sorted(holders))] = {s for one in holders for s in succession.sources(one)}
    carved = {s: succession.carved_from(s) for sources in groups.values() for s in sources}
    stored = stored_plots(connection, {*carved, *(one for c in carved.values() for one in c)})
    overlaps = {(one.holding, one.other): one.area for one in read(connection, PlotOverlap)}
    for group, sources in groups.items():
        if all(one in stored and stored[one].area for one in sources):
            taken = {one for source in sources for one in carved[source]} - sources
            area = sum(stored[one].area for one in sources) - sum(stored[one].area for one in taken)
            area -= sum(overlaps.get(pair, 0) for pair in product(sources, sources))
            found = (get(connection, Registration, crop_year, one) for one in group)
            yield AbovePlot([one for one in found if one], max(area, 0))
