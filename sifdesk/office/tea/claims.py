"""Assesses and pays claims on tea policies, and records recoveries."""

from dataclasses import replace
from datetime import date

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.office.tea.event_details import AssessmentDetail, ClaimPaymentDetail, DeclarationDetail
from sifdesk.office.tea.events import Claim, Stage
from sifdesk.office.tea.labels import check_amount, fault_text, money
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import PolicyUpdate, updating_policy
from sifdesk.store.records import read
from sifdesk.store.tables.tea import ClaimStep, EventKind, StepKind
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
    reported_on: date | None = None,
    is_estimate: bool = False,
) -> int:
    """Record a claim for one consignment or occurrence, and return its number.

    `day` is the day of the loss. A `loss` that is only an estimate sets the reserve.
    """
    with updating_policy(office, number, day) as update:
        update.require_cover()
        policy = update.policy
        if war_or_srcc and not _has_war_or_srcc_cover(policy):
            refuse_field("war_or_srcc", _("This policy has no War or SRCC cover."))
        if not war_or_srcc and policy.terms["cover"] == "srcc-only":
            refuse_field("war_or_srcc", _("This policy covers SRCC alone."))
        # The number of a claim that was struck out may be on a letter, so it is not used again.
        made = [e.detail.claim for e in policy.history if isinstance(e.detail, AssessmentDetail)]
        claim = max(made, default=0) + 1
        detail = AssessmentDetail(claim=claim, loss=loss, war_or_srcc=war_or_srcc, lost_on=day)
        event = _assess(update, detail, note, kind, 0, "estimate" if is_estimate else "loss")
        report = replace(update, day=check_date("reported_on", reported_on or day, day))
        add_step(office, report, claim, event, StepKind.REPORTED)
        if is_estimate:
            add_step(office, report, claim, event, StepKind.ESTIMATED)
        return claim


def revise_estimate(office: Office, number: str, claim: int, day: date, estimate: int) -> None:
    """Change the estimated loss of a claim that is not yet assessed, and with it the reserve."""
    with updating_policy(office, number, day) as update:
        old = find_claim(update, claim)
        if not old.is_estimate:
            raise Refused(_("To change this, assess the claim again."))
        detail = replace(old.assessment, loss=estimate)
        event = _assess(update, detail, old.note, "tea", 0, "estimate")
        add_step(office, update, claim, event, StepKind.ESTIMATED)


def reassess(office: Office, number: str, claim: int, day: date, loss: int, note: str) -> None:
    """Assess a claim, or assess it again. A loss of nil closes the claim without payment."""
    with updating_policy(office, number, day) as update:
        old = find_claim(update, claim)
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
        found = find_claim(update, claim)
        require_assessed(found)
        check_amount(amount, found.outstanding)
        if office.login and found.stage is not Stage.APPROVED:
            raise Refused(_("A supervisor who did not assess this claim must approve it first."))
        update.add(EventKind.CLAIM_PAID, amount, note, detail=ClaimPaymentDetail(claim=claim))


def recover(
    office: Office, number: str, claim: int, day: date, amount: int, note: str | None = None
) -> None:
    """Record money recovered on a claim, up to what was paid on it."""
    with updating_policy(office, number, day) as update:
        found = find_claim(update, claim)
        check_amount(amount, found.paid - found.recovered)
        update.add(EventKind.RECOVERY, amount, note, detail=ClaimPaymentDetail(claim=claim))


def require_assessed(claim: Claim) -> None:
    if claim.is_estimate:
        raise Refused(_("This amount is only an estimate. Assess the loss first."))


def add_step(
    office: Office,
    update: PolicyUpdate,
    claim: int,
    event: int,
    kind: StepKind,
    text: str = "",
    document: str | None = None,
) -> None:
    """Add a step to a claim's file, on the update's day."""
    policy = update.policy.number
    taken = read(update.change.connection, ClaimStep, ClaimStep.table.c.policy == policy)
    step = ClaimStep(
        policy=policy,
        number=len(taken) + 1,
        claim=claim,
        event=event,
        kind=kind,
        day=update.day,
        who=office.who,
        text=text,
        document=document,
    )
    update.change.add(step)


def _has_war_or_srcc_cover(policy: Policy) -> bool:
    covers = [event.cover for event in policy.events if event.cover]
    declarations = policy.details(DeclarationDetail)
    return any(c.war_and_srcc for c in covers) or any(d.war_and_srcc for d in declarations)


def _assess(
    update: PolicyUpdate,
    detail: AssessmentDetail,
    note: str,
    kind: str,
    paid: int,
    field: str = "loss",
) -> int:
    policy, loss = update.policy, detail.loss
    try:
        payable = claim_payable(policy.terms["section"], loss, policy.rates, kind)
    except Faults as found:
        fault = found.faults[0]
        refuse_field(field if fault.key == "loss" else fault.key, fault_text(fault))
    if loss > (insured := policy.sum_insured):
        refuse_field(
            field, _("This is more than the sum insured, {amount}.", amount=money(insured))
        )
    if payable.value < paid:
        refuse_field("loss", _("{amount} has already been paid.", amount=money(paid)))
    return update.add(EventKind.CLAIM, payable.value, note, [payable], detail)


def find_claim(update: PolicyUpdate, number: int) -> Claim:
    """Return a claim of the policy, refusing an update that is dated before the loss."""
    found = next((claim for claim in update.policy.claims if claim.number == number), None)
    if found is None:
        raise Refused(_("Choose a claim first."))
    check_date("day", update.day, found.assessment.lost_on)
    return found
