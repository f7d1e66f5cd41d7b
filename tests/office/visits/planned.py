"""Short ways to a planned round, on the five holdings."""

from datetime import timedelta

from shapely import Point

from sifdesk.office.core.clock import today
from sifdesk.office.land.save import save_plot
from sifdesk.office.visits.rounds import RoundRequest, propose_round, save_round
from sifdesk.store.tables.land import PlotSource


def request(**changes):
    days = {"starts_on": today(), "ends_on": today() + timedelta(30)}
    usual = {"crop_year": 2024, "count": 5, "seed": 5, "inspectors": ["North"]}
    return RoundRequest(**usual | days | changes)


def planned(office, **changes):
    save_round(office, plan := propose_round(office, request(**changes)))
    return plan


def place(office, positions):
    for holding, position in positions.items():
        save_plot(office, holding, Point(position), None, PlotSource.DRAWN)
