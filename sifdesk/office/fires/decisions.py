"""Section 37: the Board's decision on a fire, and the transport allowance."""

from dataclasses import replace
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.fire_transport import (
    Journey,
    barring_ground,
    reasons_to_refuse,
    transport_allowance,
)
from sifdesk.office.books.forfeitures import forfeited_accounts, forfeited_message
from sifdesk.office.books.inspector_edits import has_verdict
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.fires.cases import Case, FireFigures, read_case
from sifdesk.office.fires.doubts import doubts_about
from sifdesk.office.fires.field_records import new_key, refuse_on_a_laptop
from sifdesk.office.fires.reports import store_fire
from sifdesk.office.fires.stages import inspected_as
from sifdesk.office.money.fire_postings import post_fire
from sifdesk.office.money.payment_runs import post_transport_allowances
from sifdesk.store.journal import Change
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.choices import YesNo
from sifdesk.store.tables.field_work import FireDecision, TransportAllowance


class TransportClaim(NamedTuple):
    """The journey of burnt canes for which an allowance is asked."""

    cane_moved: int
    distance: int  # hundredths of a kilometre
    taken_to: str
    factory_stopped: YesNo


def decide(
    office: Office,
    seen: Case,
    figures: FireFigures | None = None,
    reason: str | None = None,
    despite: str | None = None,
) -> None:
    """Decide a fire at these figures, or without any at those of its last inspection.

    The compensation is posted at once. Earlier decisions stay on record. Refuses if the fire has
    changed since it was `seen`, or if there are doubts and `despite` does not answer them.
    """
    reference, day = seen.reference, today()
    with office.changing(Right.APPROVE, "decide-fire", reference) as change:
        refuse_on_a_laptop(change.connection)
        case = read_case(change.connection, reference)
        if _basis_of_decision(case) != _basis_of_decision(seen):
            raise Refused(
                _("This fire has changed in the meantime. Close this form and check it again.")
            )
        if case.latest:
            office.refuse_own_work(case.latest.inspector)
        if correction := case.unconfirmed_correction:
            correction.refuse_its_author(office)
        figures = figures or case.proposed_by(case.latest)
        _check_decision(case, figures, reason)
        doubts = doubts_about(change.connection, case, figures)
        if doubts and not (despite or "").strip():
            refuse_field(
                "despite", _("Read the doubts, and explain why you are deciding in spite of them.")
            )
        number = len(case.decisions) + 1
        if imported := _imported_decision(case):  # it must stay on record too
            change.add(_new_decision(change, case, number, imported))
            number += 1
        change.add(
            replace(
                _new_decision(change, case, number, figures),
                inspection=case.latest.inspection if case.latest else None,
                inspected_as=inspected_as(case.inspections),
                reason=reason,
                decided_by=office.who,
                decided_on=day,
                doubts="\n".join(doubts) or None,
                despite=despite if doubts else None,
            )
        )
        store_fire(change, case.fire_with(figures))
        post_fire(change, reference)
        if case.assignment and not case.assignment.closed_on:
            change.save(replace(case.assignment, closed_on=day))
        if case.allowance and barring_ground(case.in_law(figures), case.land.require_limits()):
            change.save(replace(case.allowance, amount=0))
            post_transport_allowances(change)


def allow_transport(office: Office, reference: str, claim: TransportClaim) -> None:
    """Grant and post the transport allowance for a decided fire, at the Board's rate."""
    with office.changing(Right.APPROVE, "allow-transport", reference) as change:
        refuse_on_a_laptop(change.connection)
        case = read_case(change.connection, reference)
        land, limits = case.land, case.land.require_limits()
        if not case.is_decided or case.is_unconfirmed:
            raise Refused(_("Decide the fire first."))
        if not case.is_notified:
            raise Refused(_("No allowance is due, because of section 37(2)({ground}).", ground="d"))
        account = land.require_registration().account
        if account in forfeited_accounts(change.connection, land.crop_year):
            raise Refused(forfeited_message(account, land.crop_year))
        stopped = claim.factory_stopped == YesNo.YES
        journey = Journey(claim.distance, land.enlarged_area, claim.taken_to, stopped)
        if reasons := list(reasons_to_refuse(case.in_law(), journey, limits)):
            raise Refused("\n".join(map(current().say, reasons)))
        rate = limits.rates.by_name.get("transport_allowance")
        if rate is None:
            raise Refused(
                _(
                    "The Board's rate for the transport allowance in crop year {year} is not on "
                    "record. Enter it in Settings > Rates.",
                    year=land.crop_year,
                )
            )
        change.save(
            TransportAllowance(
                reference=reference,
                holding=land.holding,
                account=account,
                crop_year=land.crop_year,
                amount=transport_allowance(claim.cane_moved, rate.value).value,
                cane_moved=claim.cane_moved,
                rate=rate.value,
                distance=claim.distance,
                taken_to=claim.taken_to,
                decided_by=office.who,
                decided_on=today(),
            )
        )
        post_transport_allowances(change)


def _last_confirmed(case: Case) -> Fire:
    """Return the fire's row as a supervisor last confirmed it."""
    correction = case.unconfirmed_correction
    return correction.confirmed if correction else case.fire


def _imported_decision(case: Case) -> FireFigures | None:
    """Return the figures of the decision in force, if it came by import and so has no record."""
    fire = _last_confirmed(case)
    is_on_record = case.decisions and FireFigures.of(case.decisions[-1]).has_verdict_of(fire)
    return FireFigures.of(fire) if has_verdict(fire) and not is_on_record else None


def _new_decision(change: Change, case: Case, number: int, figures: FireFigures) -> FireDecision:
    return FireDecision(
        decision=new_key(change.connection, FireDecision, "D"),
        reference=case.reference,
        holding=case.land.holding,
        number=number,
        area_reported=case.area_reported,
        area_burnt=figures.area_burnt,
        cane_lost=figures.cane_lost,
        refused_under=figures.refused_under,
    )


def _basis_of_decision(case: Case) -> object:
    """Return all that must not change between looking at a fire and deciding it."""
    findings = inspected_as(case.inspections)
    return case.fire, case.fire.entry, case.report, findings, len(case.decisions)


def _check_decision(case: Case, figures: FireFigures, reason: str | None) -> None:
    """Refuse compensation that the facts do not bear, and a departure that gives no reason."""
    case.land.require_limits()
    if figures.area_burnt is None:  # two laptops' edits can leave an inspection without it
        refuse_field("area_burnt", _("This must be filled in."))
    if not figures.refused_under:
        if case.is_late or not case.is_notified:
            why = _(
                "No notice was posted in time. Refuse the fire for late notice (ground (d)), or "
                "correct the report."
            )
            refuse_field("refused_under", why)
        if not (case.latest or case.is_decided or case.is_unconfirmed):
            raise Refused(
                _("The inspection must be finished before compensation can be allowed (s36).")
            )
        if figures.cane_lost is None:
            refuse_field("cane_lost", _("Enter the cane lost, or choose a ground of refusal."))
        if figures.area_burnt > case.land.require_registration().area_under_cane:
            refuse_field("area_burnt", _("This is more than the holding has under cane."))
    is_revision = has_verdict(_last_confirmed(case))
    if not reason and (is_revision or figures != case.proposed_by(case.latest)):
        why = _("Give the reason for revising a decision, or for departing from the inspection.")
        refuse_field("reason", why)
