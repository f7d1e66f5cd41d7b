"""What routine visits found. It changes nothing until a supervisor accepts it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.board.decisions import record_decision
from sifdesk.office.books.definitions import HOLDING_FINDINGS
from sifdesk.office.books.save import store_records
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, number_column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.field_records import refuse_on_a_laptop, require_record
from sifdesk.office.fires.holding_facts import land_of
from sifdesk.office.fires.lists import Cultivator, cultivators
from sifdesk.office.register.area_changes import record_area_change
from sifdesk.office.users.accounts import names_by_login
from sifdesk.office.visits.disagreements import COLUMNS, disagreements
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import HoldingFinding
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
    doubt: str = ""  # what other visits to the holding found instead

    @property
    def needs_a_closer_look(self) -> bool:
        """Neglect needs a supervisor's figure and a doubt a reason, so neither goes in bulk."""
        return self.kind is FindingKind.NEGLECT or bool(self.doubt)

    @property
    def is_waiting(self) -> bool:
        return self.outcome is ProposalOutcome.WAITING

    @property
    def description(self) -> str:
        column = COLUMNS[self.kind]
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
        name_of = names_by_login(connection)
    proposals, by_holding = [], defaultdict(list)
    for visit in finished:
        by_holding[visit.holding].append(visit)
    for visit in finished:
        doubts = disagreements(visit, by_holding[visit.holding], name_of)
        cultivator = known.get((visit.crop_year, visit.holding), Cultivator())
        for kind, value in visit.findings.items():
            proposal = Proposal(visit, cultivator, kind, value, doubt=doubts.get(kind, ""))
            settled = outcomes.get((visit.visit, kind))
            if settled and settled.proposed == str(value):
                proposal = proposal._replace(outcome=settled.outcome, reason=settled.reason)
            proposals.append(proposal)
    return sorted(proposals, key=lambda one: not one.is_waiting)


def figure_column(kind: FindingKind) -> Column:
    """Return the column for the figure that a supervisor enters to accept such a finding."""
    column = _CUT if kind is FindingKind.NEGLECT else COLUMNS[kind]
    return replace(column, stored_as="figure", optional=False)


def effect_of(office: Office, proposal: Proposal) -> str:
    """Say what accepting the proposal would change."""
    if proposal.kind in _DECISIONS:
        return _("This records a decision of the Board on the holding.")
    if proposal.kind is FindingKind.MEASURED_AREA:
        return _("This becomes the area under cane in the register (s43(2)).")
    with office.reading() as connection:
        visit = proposal.visit
        finding = get(connection, HoldingFinding, visit.crop_year, visit.holding)
    text = _("The figure applies to this holding for crop year {year}.", year=visit.crop_year)
    now = finding and (finding.gaps if proposal.kind is FindingKind.GAPS else finding.weeds)
    if not isinstance(now, int):
        return text
    return f"{text} " + _(
        "It replaces the current {figure}.", figure=Quantity(now, Measure.PERCENT)
    )


def accept(office: Office, proposal: Proposal, figure: int, reason: str | None = None) -> None:
    """Accept a proposal at this figure: as a Board decision, a change of area, or a finding."""
    with office.changing(Right.APPROVE, "settle-proposal", _subject([proposal])) as change:
        _accept(office, change, proposal, figure, reason)


def accept_all(office: Office, proposals: Sequence[Proposal], reason: str | None = None) -> None:
    """Accept proposals at the inspectors' figures, all or none. Of two, the later visit stands."""
    with office.changing(Right.APPROVE, "settle-proposal", _subject(proposals)) as change:
        for one in sorted(proposals, key=lambda one: one.visit.visited_on):
            try:
                if isinstance(one.value, str) or _doubt(change.connection, one):
                    raise Refused(_("This proposal must be accepted on its own."))
                _accept(office, change, one, one.value, reason)
            except Refused as refusal:
                raise Refused(f"{one.visit.holding}, {one.description}. {refusal}") from None


def _accept(
    office: Office, change: Change, proposal: Proposal, figure: int, reason: str | None
) -> None:
    visit, kind = proposal.visit, proposal.kind
    holding, year = visit.holding, visit.crop_year
    _settle(office, change, proposal, ProposalOutcome.ACCEPTED, reason)
    if not reason and (doubt := _doubt(change.connection, proposal)):
        refuse_field("reason", f"{doubt} " + _("Say why this figure is the right one."))
    registration = land_of(change.connection, holding, year).require_registration()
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
        blank = HoldingFinding(crop_year=year, holding=holding)
        old = get(change.connection, HoldingFinding, *blank.key) or blank
        new = replace(old, gaps=figure) if kind is FindingKind.GAPS else replace(old, weeds=figure)
        store_records(change, HOLDING_FINDINGS, [new])


def decline(office: Office, proposals: Sequence[Proposal], reason: str | None) -> None:
    """Decline proposals, with a reason for the inspector."""
    with office.changing(Right.APPROVE, "settle-proposal", _subject(proposals)) as change:
        if not reason:
            refuse_field("reason", _("Give a reason. The inspector will see it."))
        for one in proposals:
            _settle(office, change, one, ProposalOutcome.DECLINED, reason)


def _subject(proposals: Sequence[Proposal]) -> str:
    return ", ".join(f"{one.visit.visit} {one.kind}" for one in proposals[:5])


def _doubt(connection: Connection, proposal: Proposal) -> str:
    others = read(connection, Visit, visits.c.holding == proposal.visit.holding)
    return disagreements(proposal.visit, others, names_by_login(connection)).get(proposal.kind, "")


def _settle(
    office: Office, change: Change, proposal: Proposal, outcome: ProposalOutcome, reason: str | None
) -> None:
    """Check that the proposal can be settled, and record the outcome."""
    key, kind, proposed = proposal.visit.visit, proposal.kind, str(proposal.value)
    refuse_on_a_laptop(change.connection)
    visit = require_record(change.connection, Visit, key)
    office.refuse_own_work(visit.inspector)
    if not visit.finished_on or visit.findings.get(kind) != proposal.value:
        raise Refused(_("The inspector has changed this in the meantime. Check it again."))
    before = get(change.connection, VisitOutcome, key, kind.value)
    if before and (before.outcome, before.proposed) == (ProposalOutcome.ACCEPTED, proposed):
        raise Refused(_("This proposal has already been accepted."))
    if outcome is ProposalOutcome.ACCEPTED and kind is FindingKind.EXTENT_DESTROYED:
        _refuse_second_extent(change, visit)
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
