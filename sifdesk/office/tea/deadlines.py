"""What a policy is waiting for, and until when."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.tea.billing import due_to_issue
from sifdesk.office.tea.events import Stage
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.levy_corrections import describe_difference, levy_difference
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.takeover import LETTERS
from sifdesk.store.tables.tea import EventKind
from sifdesk.tea import time_limits

_CLAIM_STEPS = {
    Stage.REPORTED: N_("Claim {claim}: appoint a surveyor, or assess the loss."),
    Stage.SURVEY: N_("Claim {claim}: assess the loss when the surveyor has reported."),
    Stage.ASSESSED: N_("Claim {claim}: {amount} is waiting for approval."),
    Stage.APPROVED: N_("Claim {claim}: pay {amount}."),
}
_RENEWAL_AHEAD = timedelta(days=60)


class Step(NamedTuple):
    """Something to do on a policy, with its last day if it has one."""

    text: str
    last_day: date | None = None


def next_steps(policy: Policy) -> Iterator[Step]:
    """Yield everything that is still to be done on a policy."""
    if not policy.issue:
        if not policy.last(EventKind.DROPPED) and today() <= policy.expiry:
            due = due_to_issue(policy, today())
            text = N_("Collect the premium of {amount}. There is no cover until it is paid.")
            if due != policy.premium:
                text = N_(
                    "Collect {amount}, with tax and duty. There is no cover until it is paid."
                )
            yield Step(_(text).format(amount=money(due)), policy.start)
        return
    yield from _takeover(policy, policy.issue.day)
    yield from _adjustment(policy)
    if difference := levy_difference(policy):
        yield Step(describe_difference(difference))
    yield from _balance(policy)
    yield from _renewal(policy)
    for claim in policy.claims:
        if step := _CLAIM_STEPS.get(claim.stage):
            yield Step(_(step).format(claim=claim.reference, amount=money(claim.outstanding)))


def _step_for(limit: time_limits.TimeLimit) -> Step:
    return Step(f"{_(limit.label)} ({limit.paragraph}).", limit.last_day)


def _takeover(policy: Policy, accepted_on: date) -> Iterator[Step]:
    if not policy.is_provisional:
        return
    # India's holidays differ by state, so none is counted: the day shown is never too late.
    limits = time_limits.for_takeover(accepted_on, (), policy.rates)
    yield from (
        _step_for(limit)
        for kind, limit in zip(LETTERS, limits, strict=True)
        if not policy.last(kind)
    )
    if asked := policy.last(EventKind.STATISTICS_ASKED):
        reply, wait = time_limits.for_previous_insurer(asked.day, policy.rates)
        yield _step_for(reply if today() <= wait.last_day else wait)


def _adjustment(policy: Policy) -> Iterator[Step]:
    if not policy.awaits_adjustment:
        return
    limit = time_limits.for_statement(policy.last_day, policy.rates)
    if not policy.is_crop:
        yield Step(_("Make the final adjustment."))
    elif today() <= limit.last_day:
        yield _step_for(limit)
    else:
        yield Step(
            _("No final statement came in time. Adjust the premium by default (I 5.4)."),
            limit.last_day,
        )


def _balance(policy: Policy) -> Iterator[Step]:
    amount = money(abs(policy.balance))
    if policy.balance < 0:
        yield Step(_("Refund {amount}.", amount=amount))
    elif policy.balance:
        is_demanded = policy.adjustment and policy.unpaid_of(policy.adjustment) > 0
        yield Step(_("Collect {amount}.", amount=amount), policy.pay_by if is_demanded else None)
    for other in policy.owners_policies if policy.is_running else ():
        if (
            other.last(EventKind.DEFAULT)
            and other.missed_payment_day
            and other.balance > 0
            and today() <= policy.last_day
            and not policy.last(EventKind.NOTICE)
        ):
            yield Step(
                _(
                    "The premium demanded on {policy} is unpaid, so you may give notice of "
                    "cancellation (I 5.5).",
                    policy=other.number,
                ),
                other.missed_payment_day,
            )


def _renewal(policy: Policy) -> Iterator[Step]:
    ended = policy.last_day < policy.expiry or policy.last(EventKind.DROPPED)
    if ended or policy.renewal or not policy.is_renewable:
        return
    if applied := policy.last(EventKind.APPLICATION):
        yield _step_for(time_limits.for_renewal_decision(applied.day, policy.rates))
    elif policy.expiry - _RENEWAL_AHEAD <= today():
        limit = time_limits.for_renewal_application(policy.expiry)
        yield Step(_("Quote for the renewal and send the notice."), limit.last_day)
