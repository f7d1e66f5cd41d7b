"""What the tariff leaves to the underwriter, and the desk therefore points out."""

from collections.abc import Iterator
from datetime import date

from sifdesk.language import _
from sifdesk.law.messages import Message, message
from sifdesk.office.core.clock import today
from sifdesk.office.tea.consignments import consignments_of, running_out
from sifdesk.office.tea.events import Claim
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.policy import Policy
from sifdesk.store.tables.tea import EventKind
from sifdesk.tea.time_limits import for_statement

EXPIRING_TERMS = message(
    "A takeover is on the terms and rates of the expiring policy, unless the previous insurer "
    "asked for more or restricted the cover (I 1.5). Check them against that policy."
)


def late_statement(policy: Policy, day: date) -> Iterator[Message]:
    """Yield a remark if a crop policy's statement, taken on this day, is past its last day."""
    days = (day - for_statement(policy.last_day, policy.rates).last_day).days
    if policy.is_crop and days > 0:
        yield message(
            "The final statement is late: its {days} days had run out. "
            "The tariff provides for an adjustment by default instead (I 5.4).",
            days=policy.rates.whole("statement_days"),
        )


def sum_insured_warning(policy: Policy) -> Iterator[Message]:
    """Yield a warning if an open policy's sum insured runs out while its cover lasts."""
    if policy.is_running and today() <= policy.last_day:
        yield from running_out(policy)


def concerns_about(policy: Policy, claim: Claim) -> Iterator[str]:
    """Yield what should give pause to whoever approves a claim."""
    loss, lost_on = claim.assessment.loss, claim.assessment.lost_on
    if not claim.surveyor:
        yield _("No surveyor was appointed.")
    if not any(step.document for step in claim.steps):
        yield _("The claim's file holds no document.")
    sent = [one.detail.sum_insured for one in consignments_of(policy) if one.day <= lost_on]
    if policy.is_open and loss > max(sent, default=0):
        yield _("No consignment despatched by the day of the loss is insured for this much.")
    for other in policy.claims:
        if other.number != claim.number and other.payable and other.assessment.lost_on == lost_on:
            yield _("Claim {claim} is for a loss on the same day.", claim=other.reference)
    if policy.balance > 0:
        yield _("The insured still owes {amount} on this policy.", amount=money(policy.balance))


def remarks_on(policy: Policy) -> Iterator[Message]:
    """Yield the remarks that stay on a policy's page."""
    if policy.is_provisional and not policy.issue:
        yield EXPIRING_TERMS
    yield from sum_insured_warning(policy)
    if adjustment := policy.last(EventKind.ADJUSTMENT):
        yield from late_statement(policy, adjustment.day)
