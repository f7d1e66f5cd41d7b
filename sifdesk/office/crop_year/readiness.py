"""Values a crop year that has no current draft, to learn what it lacks and where it is heading."""

from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.law.checks.check import Check
from sifdesk.law.event_year import EventTest, event_tests
from sifdesk.law.facts import Facts
from sifdesk.law.missing import Missing, MissingFigureLog, MissingFigures
from sifdesk.law.quantities import BasisPoints
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.valuation import planters_units, sugar_of_units, value_sugars
from sifdesk.office.assessment.inputs import last_change_to_inputs, read_inputs
from sifdesk.office.core.cache import cached
from sifdesk.office.crop_year.suggestions import Suggestion, suggestions
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store.journal import head


class Readiness(NamedTuple):
    """What a crop year's books say before it is assessed."""

    missing: list[Missing]
    event_tests: list[EventTest]
    event_checks: list[Check]
    threshold: BasisPoints | None
    near_the_line: list[Suggestion]


@cached(last_change_to_inputs)
def readiness(connection: Connection, crop_year: int) -> Readiness:
    """Value the year. The event test needs no price or ranking, so it is made without them."""
    from sifdesk.law.checks.year import event_checks  # NumPy would slow the start

    try:
        rules = rules_in_force(connection, crop_year)
        inputs = read_inputs(connection, crop_year, head(connection), rules)
    except MissingFigures as error:
        return Readiness(list(error.missing), [], [], None, [])
    facts, gaps, missing = Facts(inputs.books, inputs.rates), MissingFigureLog(), []
    units = planters_units(facts, gaps)
    sugars = sugar_of_units(units, facts, gaps)
    try:
        value_sugars(units, sugars, facts, gaps)
    except MissingFigures as error:
        missing = list(error.missing)
    tests = event_tests(sugars.values(), inputs.books, inputs.rates)
    return Readiness(
        missing,
        tests,
        event_checks(tests, sugars, facts),
        inputs.rates.event_threshold.value,
        _near_the_line(facts, sugars.values()),
    )


def _near_the_line(facts: Facts, sugars: Iterable[UnitSugar]) -> list[Suggestion]:
    """Return each area's lowest undeclared class whose range reaches the line."""
    line = facts.rates.event_threshold.value
    declared = {(row.enlarged_area, row.insured_class) for row in facts.books.declarations}
    lowest: dict[str, Suggestion] = {}
    for one in sorted(suggestions(facts, sugars), key=lambda one: one.harvest):
        if one.insured_class and one.low <= line and one[:2] not in declared:
            lowest.setdefault(one.enlarged_area, one)
    return list(lowest.values())
