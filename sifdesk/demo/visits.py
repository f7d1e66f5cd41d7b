"""The demo's round of routine visits. It changes no figure that the assessment reads."""

from dataclasses import replace
from datetime import timedelta

from sifdesk.demo.island import DROUGHT_YEAR
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.visits import visits
from sifdesk.office.visits.rounds import RoundRequest, propose_round, save_round

_INSPECTORS = ("Demo inspector", "Second inspector")


def add_to(office: Office) -> None:
    """Plan a round that is under way, and make its first few visits."""
    first, last = today() - timedelta(days=3), today() + timedelta(days=40)
    plan = propose_round(office, RoundRequest(DROUGHT_YEAR, 48, 2024, first, last, _INSPECTORS))
    save_round(office, plan)
    for planned in plan.visits[:2]:
        visits.record_nothing_found(office, planned.holding, DROUGHT_YEAR)
    for planned, weeds in zip(plan.visits[2:4], (1200, 600), strict=True):
        seen = visits.visit_of(office, visits.start_visit(office, planned.holding, DROUGHT_YEAR))
        visits.save_visit(office, seen, replace(seen, weeds=weeds))
        visits.finish_visit(office, seen.visit)
