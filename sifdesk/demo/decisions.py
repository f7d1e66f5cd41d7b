"""The demo's records for the Board's decisions and the time limits."""

from datetime import date

from sqlalchemy import select

from sifdesk.demo.island import DROUGHT_YEAR
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.records import GROWING_UNIT
from sifdesk.office.board.claims import lodge_claim
from sifdesk.office.board.decisions import decide
from sifdesk.office.board.event_years import declarations_concerning, record_publication
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.rows import records

_DAY = date(DROUGHT_YEAR + 1, 6, 16)


def add_to(office: Office) -> None:
    held = tables.registrations.c
    query = select(held.holding, held.account).where(held.crop_year == DROUGHT_YEAR)
    with office.reading() as connection:
        compensated = (
            row
            for row in records(connection, query.order_by(held.holding.desc()))
            for declared in declarations_concerning(connection, row["account"], DROUGHT_YEAR)
            if declared.insured_class == GROWING_UNIT
        )
        neglected = next(compensated)
        silent = next(row for row in compensated if row["account"] != neglected["account"])
    decide(
        office,
        DecisionKind.NEGLECT,
        DROUGHT_YEAR,
        reason="The field was neither weeded nor fertilised after the drought.",
        decided_on=_DAY,
        holding=neglected["holding"],
        figure=2_500,
    )
    decide(
        office,
        DecisionKind.WITHHELD_RETURN,
        DROUGHT_YEAR,
        reason="The return of area was called for twice and has not come.",
        decided_on=_DAY,
        account=silent["account"],
    )
    record_publication(office, DROUGHT_YEAR, "gazette", "General Notice 101", _DAY)
    grounds = "The field was weeded in February."
    lodge_claim(office, DROUGHT_YEAR, neglected["account"], "re-assessment", _DAY, grounds)
