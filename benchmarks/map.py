"""The map beside its baselines, by number of plots: python benchmarks/map.py [PLOTS ...].

Opening is timed from the click in the sidebar until the screen has no work left. A redraw is timed
from a move of the map until it is painted ("at once"), and until it is sharp again. The first view
at a zoom is timed too, since nothing of it has been drawn yet.
"""

import argparse
import gc
import os
import sys
import time
from datetime import date
from math import ceil, sqrt
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from sifdesk.demo.plots import lay_out
from sifdesk.maps.base import ISLAND
from sifdesk.office.assessment.plot_checks import plot_checks
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.land.geometry import land_of
from sifdesk.office.land.save import new_plot, store_plots
from sifdesk.store.tables.books import Insured, Registration
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.land import PlotSource
from sifdesk.ui.kit import theme
from sifdesk.ui.kit.map.drawn_layer import DrawnLayer
from sifdesk.ui.shell import Window

YEAR = 2024
CANE = 35_000 * 10_000  # square metres on the island, however many plots share them
VILLAGES = 100
ZOOMS = {
    "the island": 1,
    "half of it": 3,
    "a district": 5.5,
    "a village": 16,
    "a block": 45,
    "a field": 100,
}


def fill(office, count):
    """Register so many planters, each with one plot, in blocks all over the island."""
    random, side = Random(1), ceil(sqrt(VILLAGES))
    areas = {f"H{n:06d}": round(CANE / count * random.uniform(0.3, 1.7)) for n in range(count)}
    holdings, plots = list(areas), {}
    for village in range(VILLAGES):
        centre = 57.44 + 0.03 * (village % side), -20.44 + 0.036 * (village // side)
        some = {holding: areas[holding] for holding in holdings[village::VILLAGES]}
        for holding, rings in lay_out(some, centre, random).items():
            land = land_of([[ring] for ring in rings])
            plots[holding] = new_plot(office, holding, land, PlotSource.SURVEY)
    kind, day = InsuredKind.PLANTER, date(YEAR, 5, 1)
    with office.changing(Right.KEEP_REGISTER, "edit") as change:
        change.add(*(Insured(account=h, name=f"Planter {h}", kind=kind, folded=h) for h in areas))
        change.add(
            *(
                Registration(
                    crop_year=YEAR,
                    holding=holding,
                    account=holding,
                    factory_area="Bois Clair",
                    area_under_cane=area,
                    area_to_harvest=area,
                    registered_on=day,
                )
                for holding, area in areas.items()
            )
        )
        store_plots(change, plots)


def settle(window):
    for _round in range(2):
        QApplication.processEvents()
        while not window.context.is_idle:
            time.sleep(0.0005)
            QApplication.processEvents()


def opened(file):
    window = Window(Office(file))
    window.resize(1366, 768)
    window.show()
    settle(window)
    return window


def close(window):
    window.close()
    window.context.office.close()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()


def opening(file, screen, clock):
    window = opened(file)
    start = clock()
    window.go(screen)
    settle(window)
    taken = clock() - start
    close(window)
    return taken


def move(window, layers, view, clock):
    """Return the time from a move of the map until it is painted, and until it is sharp."""
    canvas = window.current.map.canvas
    canvas.show_layers(layers)
    settle(window)
    start = clock()
    canvas.move_to(view)
    canvas.repaint()
    at_once = clock() - start
    settle(window)
    return at_once, clock() - start


def redraws(window, count, clock):
    """Time a zoom and then small pans, with and without the plots by turns."""
    canvas = window.current.map.canvas
    both = [DrawnLayer(layer) for layer in window.current.map.scene.layers], []
    island = canvas.view
    for name, times in ZOOMS.items():
        view, taken = island.zoomed(times, island.width / 2, island.height / 2), ([], [])
        for _step in range(21):
            for layers, own in zip(both, taken, strict=True):
                own.append(move(window, layers, view := view.panned(10, 5), clock))
        report(count, f"First view of {name}, against no plots", *(own[0][1] for own in taken))
        for at, when in enumerate(("at once", "until sharp")):
            medians = (median(one[at] for one in own[1:]) for own in taken)
            report(count, f"Redraw {name} {when}", *medians)


def report(count, what, own, baseline):
    times = f"{own * 1000:,.1f} ms | {baseline * 1000:,.1f} ms | {own / baseline:.1f}×"
    print(f"| {count:,} | {what} | {times} |")


def measure(count, file, clock):
    with Office(file, create=True) as office:
        start = clock()
        fill(office, count)
        print(f"| {count:,} | Making the register and its plots | {clock() - start:.1f} s | | |")
        with office.reading() as connection:
            start = clock()
            found = len(list(plot_checks(connection, YEAR)))
            taken = clock() - start
    print(f"| {count:,} | The year's checks ({found} found) | {taken * 1000:.1f} ms | | |")
    runs = [(opening(file, "map", clock), opening(file, "planters", clock)) for _run in range(3)]
    report(count, "Open, against Planters", *map(median, zip(*runs, strict=True)))
    window = opened(file)
    window.go("map")
    settle(window)
    window.current.map.canvas.fit(ISLAND)
    redraws(window, count, clock)
    close(window)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plots", type=int, nargs="*", default=[15_000, 150_000])
    parser.add_argument("--cpu", action="store_true", help="time the processor, on a busy machine")
    arguments = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    theme.apply(QApplication([]))
    print("| Plots | Job | Map | Baseline | Ratio |\n|---:|---|---:|---:|---:|")
    with TemporaryDirectory() as folder:
        os.environ["SIFDESK_HOME"] = folder
        for count in arguments.plots:
            file = str(Path(folder, f"{count}.sifdesk"))
            measure(count, file, time.process_time if arguments.cpu else time.perf_counter)


if __name__ == "__main__":
    main()
