"""Claims: assessed, paid and recovered."""

from datetime import date
from typing import Any

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea.events import Act, Claim
from sifdesk.office.tea.labels import fault_text, money
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import Entering, entering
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
    """One consignment or occurrence, on the day of the loss. Returns the claim's number."""
    with entering(office, number, day) as entry:
        entry.within_cover()
        policy = entry.policy
        if war_or_srcc and not any(event.detail.get("war_and_srcc") for event in policy.events):
            refuse_field("war_or_srcc", _("This policy has no War or SRCC cover."))
        if not war_or_srcc and policy.terms["cover"] == "srcc-only":
            refuse_field("war_or_srcc", _("This policy covers SRCC alone."))
        claim = len(policy.claims) + 1
        _assess(entry, loss, note, kind, 0, claim=claim, war_or_srcc=war_or_srcc, lost_on=str(day))
        return claim


def reassess(office: Office, number: str, claim: int, day: date, loss: int, note: str) -> None:
    """A loss of nil closes the claim without payment."""
    with entering(office, number, day) as entry:
        old = _claim(entry, claim)
        detail = {k: v for k, v in old.assessed.detail.items() if k != "loss"}
        if loss or old.paid:
            _assess(entry, loss, note, "tea", old.paid, **detail)
        else:
            entry.add(Act.CLAIM, 0, note, loss=0, **detail)


def pay_claim(
    office: Office, number: str, claim: int, day: date, amount: int, note: str = ""
) -> None:
    with entering(office, number, day) as entry:
        _within(amount, _claim(entry, claim).outstanding)
        entry.add(Act.CLAIM_PAID, amount, note, claim=claim)


def recover(
    office: Office, number: str, claim: int, day: date, amount: int, note: str = ""
) -> None:
    with entering(office, number, day) as entry:
        found = _claim(entry, claim)
        _within(amount, found.paid - found.recovered)
        entry.add(Act.RECOVERY, amount, note, claim=claim)


def _assess(entry: Entering, loss: int, note: str, kind: str, paid: int, **detail: Any) -> None:
    policy = entry.policy
    try:
        payable = claim_payable(policy.terms["section"], loss, policy.rates, kind)
    except Faults as found:
        refuse_field(found.faults[0].key, fault_text(found.faults[0]))
    if loss > (insured := policy.latest("sum_insured")):
        refuse_field(
            "loss", _("This is more than the sum insured, {amount}.", amount=money(insured))
        )
    if payable.value < paid:
        refuse_field("loss", _("{amount} has been paid already.", amount=money(paid)))
    entry.add(Act.CLAIM, payable.value, note, [payable], loss=loss, **detail)


def _claim(entry: Entering, number: int) -> Claim:
    found = next((claim for claim in entry.policy.claims if claim.number == number), None)
    if found is None:
        raise Refused(_("Choose a claim first."))
    entry.not_before(Policy.day_in(found.assessed, "lost_on"))
    return found


def _within(amount: int, most: int) -> None:
    if not 0 < amount <= most:
        refuse_field("amount", _("Give an amount above zero and up to {most}.", most=money(most)))
