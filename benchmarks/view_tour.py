"""Goes through every view of an office made by aged_office.py, and prints its times for views.py.

    python benchmarks/view_tour.py (open_only | everything) DATABASE (perf_counter | process_time)

The program is loaded before the clock starts, so that its loading flatters no ratio.
"""

import gc
import json
import pkgutil
import sys
import time
from dataclasses import replace
from importlib import import_module
from statistics import median

from aged_office import this_crop_year
from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication, QTabWidget

import sifdesk.office
import sifdesk.ui
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.collections import take_receipt
from sifdesk.store.records import read_as
from sifdesk.store.tables.books import Harvest
from sifdesk.ui.kit import theme
from sifdesk.ui.shell import Window

NOW = this_crop_year()
# The years in which these screens have the most to show.
PLACES = {
    "Register": {"Register": ("register", "renewals", NOW + 1)},
    "Crop year": {
        **{f"Approved year, step {n + 1}": ("crop-year", NOW - 1, n) for n in range(7)},
        **{f"Open year, step {n + 1}": ("crop-year", NOW, n) for n in range(3)},
    },
    "Board": {"Board": ("board", "decisions", NOW - 1)},
}
ACCOUNTS = [f"{number:07d}" for number in range(300, 1000, 100)]
WORDS = ("hel", "helene ram", "0000777", "riviere", "H0000123", f"F{NOW - 1}-0009", "nobody")


class Tour:
    def __init__(self, database, clock):
        self.clock, self.office = clock, Office(database)
        self.window = Window(self.office)
        self.opening = self.timed(self.window.show)

    def timed(self, action):
        """Return the time from an action until the window is painted and has no work left."""
        began = self.clock()
        action()
        for _pass in range(2):  # painting may ask for more rows
            QApplication.processEvents()
            while not self.window.context.is_idle:
                QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()
        if box := QApplication.activeModalWidget():
            assert not hasattr(box, "informativeText"), box.text()  # an error is no view
        return self.clock() - began

    def open_only(self):
        return dict(self.views())

    def everything(self):
        seconds = {}
        for name, took in self.views():
            seconds[f"first: {name}"] = took
            seconds[f"again: {name}"] = median(self.after_a_receipt() for _ in range(3))
        window = self.window
        pages = (self.timed(lambda a=a: window.go("planters", a)) for a in ACCOUNTS)
        seconds["A planter's page"] = median(pages)
        self.timed(lambda: window.go("today"))
        seconds["after a return: Today"] = self.after_a_return()
        self.timed(window.workspace.find_anything)
        box = QApplication.activeModalWidget().box
        seconds["Search"] = median(self.timed(lambda w=w: box.setText(w)) for w in WORDS)
        return seconds

    def after_a_receipt(self):
        take_receipt(self.office, ACCOUNTS[0], 100, today())
        return self.timed(self.window.context.notice_changes)

    def after_a_return(self):
        first = Harvest.table.select().where(Harvest.table.c.crop_year == NOW).limit(1)
        with self.office.changing(Right.KEEP_REGISTER, "edit") as change:
            (harvest,) = read_as(change.connection, Harvest, first)
            change.save(replace(harvest, cane=harvest.cane + 1))
        return self.timed(self.window.context.notice_changes)

    def views(self):
        """Show each screen, step and tab in turn, and yield its name and the time that it took."""
        window, opening = self.window, self.opening
        for place in range(window.menu.count()):
            opening += self.timed(lambda at=place: window.menu.setCurrentRow(at))
            title = window.menu.item(place).text()
            if title in PLACES:
                yield f"{title}, as it opens", opening
            for name, where in PLACES.get(title, {title: None}).items():
                opening = self.timed(lambda at=where: window.go(*at)) if where else opening
                yield from self.tabs(name, window.current, opening)
            opening = 0

    def tabs(self, name, page, opening):
        tabs = next((one for one in page.findChildren(QTabWidget) if one.isVisible()), None)
        if tabs is None:
            yield name, opening
            return
        first = tabs.currentIndex()
        for place in sorted(range(tabs.count()), key=lambda place: place != first):
            if place != first:
                opening = self.timed(lambda at=place: tabs.setCurrentIndex(at))
            title = tabs.tabText(place).partition(" (")[0]  # its count differs between offices
            yield from self.tabs(f"{name} > {title}", tabs.widget(place), opening)


def load_the_program():
    for package in (sifdesk.office, sifdesk.ui):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    application = QApplication([])
    theme.apply(application)
    sys.setswitchinterval(0.001)  # as the program does
    gc.freeze()  # or some view would be charged for the idle window's search for garbage
    return application


if __name__ == "__main__":
    job, database, clock = sys.argv[1:]
    application = load_the_program()
    tour = Tour(database, getattr(time, clock))
    print(json.dumps(getattr(tour, job)()))
    tour.window.close()
    tour.office.close()
