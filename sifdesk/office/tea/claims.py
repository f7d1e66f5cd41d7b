"""Assesses and pays claims on tea policies, and records recoveries."""

from dataclasses import replace
from datetime import date

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.office.tea.event_details import AssessmentDetail, ClaimPaymentDetail, DeclarationDetail
from sifdesk.office.tea.events import Claim
from sifdesk.office.tea.labels import check_amount, fault_text, money
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import PolicyUpdate, updating_policy
from sifdesk.store.tables.tea import EventKind
from sifdesk.tea.claims import claim_payable
from sifdesk.tea.faults import Faults


def register_claim(
    office: Office,
    number: str,
    day: date,
    loss: int,
    note: str,
    *,
    kind: str = "tea",
    war_or_srcc: bool = False,
) -> int:
    """Assess a claim for one consignment or occurrence, and return its number.

    `day` is the day of the loss.
    """
    with updating_policy(office, number, day) as update:
        update.require_cover()
        policy = update.policy
        if war_or_srcc and not _has_war_or_srcc_cover(policy):
            refuse_field("war_or_srcc", _("This policy has no War or SRCC cover."))
        if not war_or_srcc and policy.terms["cover"] == "srcc-only":
            refuse_field("war_or_srcc", _("This policy covers SRCC alone."))
        claim = len(policy.claims) + 1
        detail = AssessmentDetail(claim=claim, loss=loss, war_or_srcc=war_or_srcc, lost_on=day)
        _assess(update, detail, note, kind, paid=0)
        return claim


def reassess(office: Office, number: str, claim: int, day: date, loss: int, note: str) -> None:
    """Assess a claim again. A loss of nil closes the claim without payment."""
    with updating_policy(office, number, day) as update:
        old = _claim(update, claim)
        detail = replace(old.assessment, loss=loss)
        if loss or old.paid:
            _assess(update, detail, note, "tea", old.paid)
        else:
            update.add(EventKind.CLAIM, 0, note, detail=detail)


def pay_claim(
    office: Office, number: str, claim: int, day: date, amount: int, note: str | None = None
) -> None:
    """Record a payment of all or part of what is outstanding on a claim."""
    with updating_policy(office, number, day) as update:
        check_amount(amount, _claim(update, claim).outstanding)
        update.add(EventKind.CLAIM_PAID, amount, note, detail=ClaimPaymentDetail(claim=claim))


def recover(
    office: Office, number: str, claim: int, day: date, amount: int, note: str | None = None
) -> None:
    """Record money recovered on a claim, up to what was paid on it."""
    with updating_policy(office, number, day) as update:
        found = _claim(update, claim)
        check_amount(amount, found.paid - found.recovered)
        update.add(EventKind.RECOVERY, amount, note, detail=ClaimPaymentDetail(claim=claim))


def _has_war_or_srcc_cover(policy: Policy) -> bool:
    covers = [event.cover for event in policy.events if event.cover]
    declarations = policy.details(DeclarationDetail)
    return any(c.war_and_srcc for c in covers) or any(d.war_and_srcc for d in declarations)


def _assess(
    update: PolicyUpdate, detail: AssessmentDetail, note: str, kind: str, paid: int
) -> None:
    policy, loss = update.policy, detail.loss
    try:
        payable = claim_payable(policy.terms["section"], loss, policy.rates, kind)
    except Faults as found:
        refuse_field(found.faults[0].key, fault_text(found.faults[0]))
    if loss > (insured := policy.sum_insured):
        refuse_field(
            "loss", _("This is more than the sum insured, {amount}.", amount=money(insured))
        )
    if payable.value < paid:
        refuse_field("loss", _("{amount} has been paid already.", amount=money(paid)))
    update.add(EventKind.CLAIM, payable.value, note, [payable], detail)


def _claim(update: PolicyUpdate, number: int) -> Claim:
    found = next((claim for claim in update.policy.claims if claim.number == number), None)
    if found is None:
        raise Refused(_("Choose a claim first."))
    check_date("day", update.day, found.assessment.lost_on)
    return found
