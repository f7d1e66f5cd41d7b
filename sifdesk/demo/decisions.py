"""The demo's records for the Board's decisions and the time limits."""

from datetime import date

from sqlalchemy import select

from sifdesk.demo.calendar import by_now
from sifdesk.demo.island import DROUGHT_YEAR
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.records import GROWING_UNIT
from sifdesk.office.board.claims import lodge_claim
from sifdesk.office.board.decisions import decide
from sifdesk.office.board.event_years import declarations_concerning, record_publication
from sifdesk.office.core.office import Office
from sifdesk.office.outlook.saved import save_estimate
from sifdesk.store import tables
from sifdesk.store.tables.decisions import (
    ClaimKind,
    Medium,
)

_DAY = by_now(date(DROUGHT_YEAR + 1, 5, 16), 3)


def add_to(office: Office) -> None:
    """Add an estimate, a cut for neglect, a withholding, a publication and a claim."""
    harvests = {"East": 6_500, "North": 7_200, "South": 9_000}
    save_estimate(office, DROUGHT_YEAR, harvests, "Field reports after the dry months")
    land = tables.registrations.c
    query = select(land.holding, land.account).where(land.crop_year == DROUGHT_YEAR)
    with office.reading() as connection:
        compensated = (
            row
            for row in connection.execute(query.order_by(land.holding.desc())).all()
            for declared in declarations_concerning(connection, row.account, DROUGHT_YEAR)
            if declared.insured_class == GROWING_UNIT
        )
        neglected = next(compensated)
        withheld = next(row for row in compensated if row.account != neglected.account)
    decide(
        office,
        DecisionKind.NEGLECT,
        DROUGHT_YEAR,
        reason="The field was neither weeded nor fertilised after the drought.",
        decided_on=_DAY,
        holding=neglected.holding,
        figure=2_500,
    )
    decide(
        office,
        DecisionKind.WITHHELD_RETURN,
        DROUGHT_YEAR,
        reason="The return of area was called for twice and has not come.",
        decided_on=_DAY,
        account=withheld.account,
    )
    record_publication(office, DROUGHT_YEAR, Medium.GAZETTE, "General Notice 101", _DAY)
    grounds = "The field was weeded in February."
    lodge_claim(office, DROUGHT_YEAR, neglected.account, ClaimKind.REASSESSMENT, _DAY, grounds)
