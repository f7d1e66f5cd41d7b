"""What routine visits found. It changes nothing until a supervisor accepts it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.board.decisions import record_decision
from sifdesk.office.books.definitions import FINDINGS, number
from sifdesk.office.books.incoming import Batch, ParsedImport
from sifdesk.office.books.save import store
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.columns import PROPOSALS
from sifdesk.office.fires.field_records import existing, only_at_the_office
from sifdesk.office.fires.holding_facts import land_of
from sifdesk.office.fires.lists import cultivators
from sifdesk.office.register.area_changes import SURVEY, record_area_change
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, find, records
from sifdesk.store.tables.field_work import visit_outcomes, visits

WAITING, ACCEPTED, DECLINED = "waiting", "accepted", "declined"
OUTCOMES = {WAITING: N_("Waiting"), ACCEPTED: N_("Accepted"), DECLINED: N_("Declined")}
KINDS = {column.field: column for column in PROPOSALS}
_DECISIONS = {"neglect": DecisionKind.NEGLECT, "extent_destroyed": DecisionKind.DESTROYED_EXTENT}
_CUT = number("cut_pct", N_("Cut in compensation"), Measure.PERCENT, 1)


def all_proposals(office: Office) -> list[Record]:
    """Those that wait come first. One that was corrected after it was settled waits again."""
    finished = select(visits).where(visits.c.finished_on.is_not(None))
    with office.reading() as connection:
        made = records(connection, finished.order_by(visits.c.visited_on.desc()))
        known = cultivators(connection, select(visits.c.holding), {v["crop_year"] for v in made})
        settled = {
            (row["visit"], row["proposal"]): row
            for row in records(connection, select(visit_outcomes))
        }
    found = []
    for visit in made:
        who = known.get((visit["crop_year"], visit["holding"]), {"name": None})
        for kind in KINDS:
            if visit[kind] is not None:
                outcome = settled.get((visit["visit"], kind))
                if not outcome or outcome["proposed"] != str(visit[kind]):
                    outcome = {"outcome": WAITING, "reason": None}
                found.append(visit | who | outcome | {"proposal": kind, "value": visit[kind]})
    return sorted(found, key=lambda one: one["outcome"] != WAITING)


def figure_for(kind: str) -> Column:
    """What a supervisor enters to accept it."""
    return replace(KINDS[kind] if kind != "neglect" else _CUT, stored_as="figure", optional=False)


def effect_of(office: Office, proposal: Record) -> str:
    kind = proposal["proposal"]
    if kind in _DECISIONS:
        return _("This records a decision of the Board on the holding.")
    if kind == "measured_area":
        return _("This becomes the area under cane in the register (s43(2)).")
    with office.reading() as connection:
        land = land_of(connection, proposal["holding"], proposal["crop_year"])
        key = (land.crop_year, (land.registration or {}).get("account"), land.enlarged_area)
        now = (find(connection, tables.findings, *key) or {}).get(kind) or 0
    return _(
        "The figure applies to all of this planter's cane in {area}, not only to this holding. "
        "It replaces the present {figure}.",
        area=land.enlarged_area,
        figure=Quantity(now, Measure.PERCENT),
    )


def accept(office: Office, proposal: Record, figure: int, reason: str | None = None) -> None:
    kind, holding, year = proposal["proposal"], proposal["holding"], proposal["crop_year"]
    with _settling(office, proposal, ACCEPTED, reason) as change:
        land = land_of(change.connection, holding, year)
        held = land.registered()
        visit = _(
            "Visit {visit} by {inspector}", visit=proposal["visit"], inspector=proposal["inspector"]
        )
        why = ". ".join(
            filter(None, (visit, proposal["neglect"] if kind == "neglect" else "", reason))
        )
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
        elif kind == "measured_area":
            to_harvest = min(held["area_to_harvest"], figure)
            record_area_change(change, year, holding, figure, to_harvest, SURVEY, today(), why)
        else:
            row = {
                "crop_year": year,
                "account": held["account"],
                "enlarged_area": land.enlarged_area,
                kind: figure,
            }
            cells = {FINDINGS.column(name): [value] for name, value in row.items()}
            store(change, ParsedImport([Batch(FINDINGS, "", [None], cells)]))


def decline(office: Office, proposal: Record, reason: str | None) -> None:
    with _settling(office, proposal, DECLINED, reason):
        if not reason:
            refuse_field("reason", _("Say why, for the inspector."))


@contextmanager
def _settling(
    office: Office, proposal: Record, outcome: str, reason: str | None
) -> Iterator[Change]:
    key, kind = proposal["visit"], proposal["proposal"]
    with office.changing(Right.APPROVE, "settle-proposal", f"{key} {kind}") as change:
        only_at_the_office(change.connection)
        visit = existing(change.connection, visits, key)
        office.refuse_own_work(visit["inspector"])
        before, proposed = find(change.connection, visit_outcomes, key, kind), str(visit[kind])
        if visit[kind] != proposal["value"]:
            raise Refused(_("The inspector changed this meanwhile. Look it over again."))
        if before and (before["outcome"], before["proposed"]) == (ACCEPTED, proposed):
            raise Refused(_("This proposal has been accepted already."))
        if outcome == ACCEPTED and kind == "extent_destroyed":  # extents add up
            _refuse_while_in_force(change, visit)
        yield change
        change.put(
            visit_outcomes,
            visit=key,
            proposal=kind,
            holding=visit["holding"],
            proposed=proposed,
            outcome=outcome,
            reason=reason,
            decided_by=office.who,
            decided_on=today().isoformat(),
        )


def _refuse_while_in_force(change: Change, visit: Record) -> None:
    decided = tables.decisions.decisions.c
    earlier = select(decided.number).where(
        decided.kind == DecisionKind.DESTROYED_EXTENT.value,
        decided.reason.contains(visit["visit"]),
        decided.ended_on.is_(None),
    )
    if found := change.connection.scalar(earlier):
        raise Refused(_("Decision {number} already settles this. Revoke it first.", number=found))
