"""Warns, while the returns come in, of an area that is heading for an event year."""

from collections.abc import Iterator

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.law.checks.check import percent
from sifdesk.law.facts import Facts
from sifdesk.law.missing import MissingFigureLog, MissingFigures
from sifdesk.law.quantities import BasisPoints
from sifdesk.law.records import CLASS_NAMES
from sifdesk.law.valuation import planters_units, sugar_of_units
from sifdesk.office.assessment.inputs import INPUT_TABLES, read_inputs
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.outlook.season_words import suggestion_in_words
from sifdesk.office.outlook.suggestions import Suggestion, suggestions
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.office.today.task import Task
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.rows import distinct_years


def tasks(office: Office) -> Iterator[Task]:
    """Warn of the latest crop year that has returns, until it is assessed."""
    if not office.may(Right.SEE_AMOUNTS):
        return
    with office.reading() as connection:
        year = connection.scalar(select(func.max(tables.harvests.c.crop_year)))
        if year not in distinct_years(connection, tables.registrations):
            return
        if year in distinct_years(connection, tables.drafts):
            return
        found = office.until_changed(
            connection, "near the line", INPUT_TABLES, lambda: _near_the_line(connection, year)
        )
    for one, line in found:
        place = f"{one.enlarged_area} ({_(CLASS_NAMES[one.insured_class]).lower()})"
        if one.harvest <= line:
            text = _("{area} is heading for an event year.", area=place)
        else:
            text = _("{area} may fall to the {line} line.", area=place, line=percent(line))
        yield Task(
            _("Crop year {year}", year=year),
            f"{text} {suggestion_in_words(one)}",
            ("board", "outlook", year, "season"),
            right=Right.SEE_AMOUNTS,
        )


def _near_the_line(connection: Connection, year: int) -> list[tuple[Suggestion, BasisPoints]]:
    """Return, with the line, each area's lowest undeclared class whose range reaches the line.

    This needs no price or ranking, so it warns even while those are missing.
    """
    try:
        inputs = read_inputs(connection, year, head(connection), rules_in_force(connection, year))
    except MissingFigures:
        return []
    facts, gaps = Facts(inputs.books, inputs.rates), MissingFigureLog()
    sugars = sugar_of_units(planters_units(facts, gaps), facts, gaps)
    line = facts.rates.event_threshold.value
    declared = {(row.enlarged_area, row.insured_class) for row in facts.books.declarations}
    lowest: dict[str, Suggestion] = {}
    for one in sorted(suggestions(facts, sugars.values()), key=lambda one: one.harvest):
        if one.insured_class and one.low <= line and one[:2] not in declared:
            lowest.setdefault(one.enlarged_area, one)
    return [(one, line) for one in lowest.values()]
