"""An estimate beside `assess`: python benchmarks/estimate.py [--planters 12000].

Both commands run in full, with --out. A redraw is timed in the window, from moving every area to a
new harvest below the line until the page is painted again. CPU time is given beside each.
"""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from PySide6.QtWidgets import QApplication

from sifdesk.office.core.office import Office
from sifdesk.ui.kit import theme
from sifdesk.ui.shell import Window

YEAR = 2022


def timed(work, *arguments):
    """Return the seconds that some work takes, by the clock and of CPU."""

    def now():
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter(), time.process_time() + children.ru_utime + children.ru_stime

    before = now()
    work(*arguments)
    return [after - earlier for after, earlier in zip(now(), before, strict=True)]


def python(*arguments):
    subprocess.run([sys.executable, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)


def redraws(database):
    application = QApplication([])
    theme.apply(application)
    with Office(str(database)) as office:
        window = Window(office)
        window.show()

        def settle():
            application.processEvents()
            while not window.context.is_idle:
                time.sleep(0.001)
                application.processEvents()
            window.repaint()

        def move(harvest):
            page.sliders.set(dict.fromkeys(page.sliders.areas, harvest))
            settle()

        window.context.go("board", "outlook", YEAR, "season")
        settle()
        page = window.current.pages["outlook"].pages["season"]
        times = [timed(move, harvest) for harvest in range(6_100, 7_000, 100)]
        window.close()
    return times


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--planters", type=int, default=12_000)
    parser.add_argument("--runs", type=int, default=3)
    given = parser.parse_args()
    with TemporaryDirectory() as name:
        folder = Path(name)
        os.environ.update(QT_QPA_PLATFORM="offscreen", SIFDESK_HOME=str(folder / "home"))
        books, island, copy = (folder / one for one in ("books", "island.sifdesk", "copy.sifdesk"))
        python(Path(__file__).with_name("make_books.py"), books, "--planters", given.planters)
        python("-m", "sifdesk", "--db", island, "import", books)
        times = {"assess": [], "estimate": []}
        for _run in range(given.runs):
            shutil.copy(island, copy)
            for job, flags in (("estimate", ("--harvest", 70)), ("assess", ())):
                words = ("-m", "sifdesk", "--db", copy, job, YEAR, *flags, "--out", folder / job)
                times[job].append(timed(python, *words))
        times["redraw"] = redraws(copy)
    middle = {job: list(map(median, zip(*runs, strict=True))) for job, runs in times.items()}
    for job, (clock, cpu) in middle.items():
        ratios = clock / middle["assess"][0], cpu / middle["assess"][1]
        print(f"{job:9}{clock:7.3f} s {ratios[0]:5.2f}x assess; CPU {cpu:7.3f} s {ratios[1]:5.2f}x")


if __name__ == "__main__":
    main()
