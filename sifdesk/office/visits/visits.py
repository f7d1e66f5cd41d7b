"""Making a routine visit."""

from dataclasses import replace

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.unusual import query_field
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.columns import VISIT
from sifdesk.office.fires.field_records import (
    merge_edits,
    new_key,
    refuse_other_inspectors,
    require_record,
)
from sifdesk.office.fires.holding_facts import HoldingFacts, land_of
from sifdesk.office.users.accounts import names_by_login
from sifdesk.office.visits.choosing import reason_for
from sifdesk.office.visits.disagreements import disagreements
from sifdesk.office.visits.due import visits_due
from sifdesk.store.records import get, read
from sifdesk.store.tables.field_work import ProposalOutcome, Visit, VisitOutcome, visits
from sifdesk.store.tables.rounds import PlannedVisit


def start_visit(office: Office, holding: str, crop_year: int, inspector: str = "") -> str:
    """Start a routine visit to a registered holding, and return its key.

    `inspector` names who makes it, in a database without users.
    """
    with office.changing(Right.INSPECT, "visit", holding) as change:
        change.add(visit := _new_visit(office, change.connection, holding, crop_year, inspector))
    return visit.visit


def record_nothing_found(office: Office, holding: str, crop_year: int, key: str = "") -> str:
    """Finish a visit at which all was well, starting it first unless its key is given."""
    with office.changing(Right.INSPECT, "finish-visit", key or holding) as change:
        if key:
            visit = _own_visit(office, change.connection, key)
        else:
            visit = _new_visit(office, change.connection, holding, crop_year, "")
        if any(visit.findings.values()):
            raise Refused(_("This visit has findings. Open it, and finish it or clear them."))
        remarks = visit.remarks or _("Nothing was found.")
        change.save(replace(visit, remarks=remarks, finished_on=visit.finished_on or today()))
    return visit.visit


def visit_of(office: Office, key: str) -> Visit:
    with office.reading() as connection:
        return require_record(connection, Visit, key)


def land_visited(office: Office, visit: Visit) -> HoldingFacts:
    with office.reading() as connection:
        return land_of(connection, visit.holding, visit.crop_year)


def why_visited(office: Office, visit: Visit) -> str:
    """Say why the holding was in the visit's round, if it was in one."""
    with office.reading() as connection:
        planned = get(connection, PlannedVisit, visit.round or "", visit.holding)
    return reason_for(planned) if planned else ""


def doubts_about(office: Office, visit: Visit) -> list[str]:
    """Say where other visits to the holding disagree with this one."""
    with office.reading() as connection:
        others = read(connection, Visit, visits.c.holding == visit.holding)
        return list(disagreements(visit, others, names_by_login(connection)).values())


def save_visit(office: Office, seen: Visit, edited: Visit) -> None:
    """Save the findings that differ between `seen` and `edited`."""
    with office.changing(Right.INSPECT, "visit", seen.visit) as change:
        now = _own_visit(office, change.connection, seen.visit)
        change.save(merge_edits(VISIT, seen, edited, now))


def finish_visit(office: Office, key: str) -> None:
    """Mark a visit as finished, which puts its findings before a supervisor as proposals."""
    with office.changing(Right.INSPECT, "finish-visit", key) as change:
        now = _own_visit(office, change.connection, key)
        if not now.remarks and not now.findings:
            refuse_field("remarks", _("Enter a finding, or say that all was well."))
        change.save(replace(now, finished_on=now.finished_on or today(), withdrawn_on=None))


def withdraw_visit(office: Office, key: str) -> None:
    """Take back a visit that was recorded by mistake. Its holding is then due again."""
    with office.changing(Right.INSPECT, "withdraw-visit", key) as change:
        now = _own_visit(office, change.connection, key)
        settled = read(change.connection, VisitOutcome, VisitOutcome.table.c.visit == key)
        if any(one.outcome is ProposalOutcome.ACCEPTED for one in settled):
            raise Refused(
                _("A finding of this visit has been accepted. Correct the visit instead.")
            )
        change.save(replace(now, finished_on=None, withdrawn_on=today()))


def _own_visit(office: Office, connection: Connection, key: str) -> Visit:
    visit = require_record(connection, Visit, key)
    refuse_other_inspectors(office, visit)
    return visit


def _new_visit(
    office: Office, connection: Connection, holding: str, crop_year: int, inspector: str
) -> Visit:
    land = land_of(connection, holding, crop_year)
    if land.registration is None:
        refuse_field("holding", land.not_registered_message)
    earlier = read(connection, Visit, visits.c.holding == holding, visits.c.withdrawn_on.is_(None))
    if any(one.visited_on == today() for one in earlier):
        query_field("holding", _("Holding {holding} already has a visit today.", holding=holding))
    due = next((one for one in visits_due(connection, holding) if one.crop_year == crop_year), None)
    return Visit(
        visit=new_key(connection, Visit, "V"),
        holding=holding,
        crop_year=crop_year,
        inspector=office.login or inspector or (due.inspector if due else office.who),
        visited_on=today(),
        round=due.round if due else None,
    )
