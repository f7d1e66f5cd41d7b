"""H4, H5 and H3 side by side from west to east, each a thousandth of a degree square."""

from shapely import box

from sifdesk.office.land.save import changing_plots, new_plot, store_plots
from sifdesk.store.tables.land import PlotSource

STRIP = 11_585  # square metres: 104.65 m × 110.70 m, at 20° south


def with_plots(office):
    squares = {
        holding: box(57.5 + at / 1000, -20.001, 57.501 + at / 1000, -20)
        for at, holding in enumerate(("H4", "H5", "H3"))
    }
    plots = {name: new_plot(office, name, one, PlotSource.SURVEY) for name, one in squares.items()}
    with changing_plots(office, "import plots", "a test") as change:
        store_plots(change, plots)
    return office


def walk(west, east):
    """The corners of a walk across the plots, measured in plots from the west edge of H4."""
    west, east = (575_000_000 + round(side * 10_000) for side in (west, east))
    north, south = -200_000_000, -200_010_000
    return [(north, west), (north, east), (south, east), (south, west)]
