"""Rounds of routine visits. The office plans them, and laptops only read them."""

from datetime import date

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in


@stored_in("visit_rounds")
class VisitRound(Journalled):
    """A round of visits, with what is needed to check its lot."""

    round: Key[str]  # the crop year and its number, such as "2024/1"
    crop_year: int
    number: int
    starts_on: date
    ends_on: date
    seed: int
    holdings_in_lot: int
    method: int  # the version of the rules that drew the lot and weighed the risks
    planned_by: str
    planned_on: date


@stored_in("planned_visits")
class PlannedVisit(Journalled):
    """A holding in a round, and why it was chosen. A risk that it did not show is empty."""

    round: Key[str]
    holding: Key[str]
    crop_year: int
    inspector: str
    due_on: date
    by_lot: bool = False
    fires: int | None = None  # on the holding, in recent years
    planters_fires: int | None = None  # on all of its planter's land
    yield_year: int | None = None
    yield_of_area: int | None = None  # in whole percent of its factory area's median
    yield_of_usual: int | None = None  # in whole percent of its own usual yield
    area_before: int | None = None
    area_now: int | None = None
    last_visited: date | None = None
    dropped_on: date | None = None  # taken off the round
    dropped_because: str | None = None


visit_rounds = VisitRound.table
planned_visits = PlannedVisit.table

Index(None, planned_visits.c.holding)
