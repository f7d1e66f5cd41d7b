"""What routine visits found. It changes nothing until a supervisor accepts it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.board.decisions import record_decision
from sifdesk.office.books.definitions import FINDINGS
from sifdesk.office.books.save import store_records
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, number_column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.columns import PROPOSALS
from sifdesk.office.fires.field_records import refuse_on_a_laptop, require_record
from sifdesk.office.fires.holding_facts import land_of
from sifdesk.office.fires.lists import Cultivator, cultivators
from sifdesk.office.register.area_changes import record_area_change
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import Finding
from sifdesk.store.tables.field_work import (
    FindingKind,
    ProposalOutcome,
    Visit,
    VisitOutcome,
    visits,
)
from sifdesk.store.tables.register import AreaChangeKind

OUTCOME_NAMES = {
    ProposalOutcome.WAITING: N_("Waiting"),
    ProposalOutcome.ACCEPTED: N_("Accepted"),
    ProposalOutcome.DECLINED: N_("Declined"),
}
_COLUMNS = {FindingKind(column.field): column for column in PROPOSALS}
_DECISIONS = {
    FindingKind.NEGLECT: DecisionKind.NEGLECT,
    FindingKind.EXTENT_DESTROYED: DecisionKind.DESTROYED_EXTENT,
}
_CUT = number_column("cut_pct", N_("Cut in compensation"), Measure.PERCENT, 1)


class Proposal(NamedTuple):
    """One finding of a finished visit, and what a supervisor has done with it."""

    visit: Visit
    cultivator: Cultivator
    kind: FindingKind
    value: int | str
    outcome: ProposalOutcome = ProposalOutcome.WAITING
    reason: str | None = None

    @property
    def is_waiting(self) -> bool:
        return self.outcome is ProposalOutcome.WAITING

    @property
    def description(self) -> str:
        column = _COLUMNS[self.kind]
        return _("{field}: {now}", field=_(column.label), now=column.shown(self.value))


def all_proposals(office: Office) -> list[Proposal]:
    """List the findings of finished visits, with those that are waiting first.

    A finding that was corrected after it was settled is waiting again.
    """
    is_finished, newest_first = visits.c.finished_on.is_not(None), visits.c.visited_on.desc()
    with office.reading() as connection:
        finished = read(connection, Visit, is_finished, order_by=[newest_first])
        known = cultivators(connection, select(visits.c.holding), {v.crop_year for v in finished})
        outcomes = {(one.visit, one.proposal): one for one in read(connection, VisitOutcome)}
    proposals = []
    for visit in finished:
        cultivator = known.get((visit.crop_year, visit.holding), Cultivator())
        for kind, value in visit.findings.items():
            proposal = Proposal(visit, cultivator, kind, value)
            settled = outcomes.get((visit.visit, kind))
            if settled and settled.proposed == str(value):
                proposal = proposal._replace(outcome=settled.outcome, reason=settled.reason)
            proposals.append(proposal)
    return sorted(proposals, key=lambda one: not one.is_waiting)


def figure_column(kind: FindingKind) -> Column:
    """Return the column for the figure that a supervisor enters to accept such a finding."""
    column = _CUT if kind is FindingKind.NEGLECT else _COLUMNS[kind]
    return replace(column, stored_as="figure", optional=False)


def effect_of(office: Office, proposal: Proposal) -> str:
    """Say what accepting the proposal would change."""
    if proposal.kind in _DECISIONS:
        return _("This records a decision of the Board on the holding.")
    if proposal.kind is FindingKind.MEASURED_AREA:
        return _("This becomes the area under cane in the register (s43(2)).")
    with office.reading() as connection:
        land = land_of(connection, proposal.visit.holding, proposal.visit.crop_year)
        account = land.registration.account if land.registration else None
        finding = get(connection, Finding, land.crop_year, account, land.enlarged_area)
    now = 0
    if finding:
        now = (finding.gaps if proposal.kind is FindingKind.GAPS else finding.weeds) or 0
    return _(
        "The figure applies to all of this planter's cane in {area}, not only to this holding. "
        "It replaces the present {figure}.",
        area=land.enlarged_area,
        figure=Quantity(now, Measure.PERCENT),
    )


def accept(office: Office, proposal: Proposal, figure: int, reason: str | None = None) -> None:
    """Accept a proposal at this figure: as a Board decision, a change of area, or a finding."""
    visit, kind = proposal.visit, proposal.kind
    holding, year = visit.holding, visit.crop_year
    with _settling(office, proposal, ProposalOutcome.ACCEPTED, reason) as change:
        land = land_of(change.connection, holding, year)
        registration = land.require_registration()
        source = _("Visit {visit} by {inspector}", visit=visit.visit, inspector=visit.inspector)
        neglect = visit.neglect if kind is FindingKind.NEGLECT else None
        why = ". ".join(filter(None, (source, neglect, reason)))
        if kind in _DECISIONS:
            record_decision(
                change,
                _DECISIONS[kind],
                year,
                reason=why,
                decided_on=today(),
                approver=office.who,
                holding=holding,
                figure=figure,
            )
        elif kind is FindingKind.MEASURED_AREA:
            to_harvest, survey = min(registration.area_to_harvest, figure), AreaChangeKind.SURVEY
            record_area_change(change, year, holding, figure, to_harvest, survey, today(), why)
        else:
            account, area = registration.account, land.enlarged_area
            blank = Finding(crop_year=year, account=account, enlarged_area=area)
            old = get(change.connection, Finding, *blank.key) or blank
            new = (
                replace(old, gaps=figure)
                if kind is FindingKind.GAPS
                else replace(old, weeds=figure)
            )
            store_records(change, FINDINGS, [new])


def decline(office: Office, proposal: Proposal, reason: str | None) -> None:
    """Decline a proposal, with a reason for the inspector."""
    with _settling(office, proposal, ProposalOutcome.DECLINED, reason):
        if not reason:
            refuse_field("reason", _("Say why, for the inspector."))


@contextmanager
def _settling(
    office: Office, proposal: Proposal, outcome: ProposalOutcome, reason: str | None
) -> Iterator[Change]:
    """Check that the proposal can be settled, let the caller act on it, and record the outcome."""
    key, kind, proposed = proposal.visit.visit, proposal.kind, str(proposal.value)
    with office.changing(Right.APPROVE, "settle-proposal", f"{key} {kind}") as change:
        refuse_on_a_laptop(change.connection)
        visit = require_record(change.connection, Visit, key)
        office.refuse_own_work(visit.inspector)
        if visit.findings.get(kind) != proposal.value:
            raise Refused(_("The inspector changed this meanwhile. Look it over again."))
        before = get(change.connection, VisitOutcome, key, kind.value)
        if before and (before.outcome, before.proposed) == (ProposalOutcome.ACCEPTED, proposed):
            raise Refused(_("This proposal has been accepted already."))
        if outcome is ProposalOutcome.ACCEPTED and kind is FindingKind.EXTENT_DESTROYED:
            _refuse_second_extent(change, visit)
        yield change
        change.save(
            VisitOutcome(
                visit=key,
                proposal=kind,
                holding=visit.holding,
                proposed=proposed,
                outcome=outcome,
                reason=reason,
                decided_by=office.who,
                decided_on=today(),
            )
        )


def _refuse_second_extent(change: Change, visit: Visit) -> None:
    """Refuse while a decision on this visit's destroyed extent is in force, as extents add up."""
    decided = tables.decisions.decisions.c
    earlier = select(decided.number).where(
        decided.kind == DecisionKind.DESTROYED_EXTENT.value,
        decided.reason.contains(visit.visit),
        decided.ended_on.is_(None),
    )
    if found := change.connection.scalar(earlier):
        raise Refused(_("Decision {number} already settles this. Revoke it first.", number=found))
