"""Warns, while the returns come in, of an area that is heading for an event year."""

from collections.abc import Iterator

from sqlalchemy import func, select

from sifdesk.language import _
from sifdesk.law.checks.check import percent
from sifdesk.law.records import CLASS_NAMES
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.readiness import readiness
from sifdesk.office.outlook.season_words import suggestion_in_words
from sifdesk.office.today.task import Task
from sifdesk.store import tables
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
        ready = readiness(connection, year)
    line = ready.threshold or 0
    for one in ready.near_the_line:
        place = f"{one.enlarged_area} ({_(CLASS_NAMES[one.insured_class]).lower()})"
        if one.harvest <= line:
            text = _("{area} is heading for an event year.", area=place)
        else:
            text = _("{area} may fall to the threshold of {line}.", area=place, line=percent(line))
        yield Task(
            _("Crop year {year}", year=year),
            f"{text} {suggestion_in_words(one)}",
            ("board", "outlook", year, "season"),
            right=Right.SEE_AMOUNTS,
        )
