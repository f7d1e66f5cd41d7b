"""What a policy is waiting for, and until when."""

from collections.abc import Iterator
from datetime import date, timedelta

from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.tea.events import Act
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.takeover import LETTERS
from sifdesk.tea import time_limits

Step = tuple[str, date | None]
_RENEWAL_AHEAD = timedelta(days=60)


def next_steps(policy: Policy) -> Iterator[Step]:
    if not policy.issue:
        if not policy.last(Act.DROPPED) and today() <= policy.expiry:
            yield (
                _(
                    "Take the premium of {amount}: there is no cover until then.",
                    amount=money(policy.premium),
                ),
                policy.start,
            )
        return
    yield from _takeover(policy, policy.issue.day)
    yield from _adjustment(policy)
    yield from _balance(policy)
    yield from _renewal(policy)
    if outstanding := sum(claim.outstanding for claim in policy.claims):
        yield _("Settle claims of {amount}.", amount=money(outstanding)), None


def _cited(limit: time_limits.Limit) -> Step:
    return f"{_(limit.label)} ({limit.paragraph}).", limit.last_day


def _takeover(policy: Policy, accepted_on: date) -> Iterator[Step]:
    if not policy.is_provisional:
        return
    # India's holidays differ by state, so none is counted: the day shown is never too late.
    limits = time_limits.for_takeover(accepted_on, (), policy.rates)
    yield from (
        _cited(limit) for kind, limit in zip(LETTERS, limits, strict=True) if not policy.last(kind)
    )
    if asked := policy.last(Act.STATISTICS_ASKED):
        reply, wait = time_limits.for_previous_insurer(asked.day, policy.rates)
        yield _cited(reply if today() <= wait.last_day else wait)


def _adjustment(policy: Policy) -> Iterator[Step]:
    if not policy.awaits_adjustment:
        return
    limit = time_limits.for_statement(policy.last_day, policy.rates)
    if not policy.is_crop:
        yield _("Make the final adjustment."), None
    elif today() <= limit.last_day:
        yield _cited(limit)
    else:
        yield _("No final statement came in time: adjust by default (I 5.4)."), limit.last_day


def _balance(policy: Policy) -> Iterator[Step]:
    amount, demand = money(abs(policy.balance)), policy.adjustment
    if policy.balance < 0:
        yield _("Refund {amount}.", amount=amount), None
    elif policy.balance:
        pay_by = policy.day_in(demand, "pay_by") if demand and "pay_by" in demand.detail else None
        yield _("Collect {amount}.", amount=amount), pay_by
    for other in policy.same_owners if policy.is_running else ():
        if (
            other.last(Act.DEFAULT)
            and other.missed_day
            and other.balance > 0
            and today() <= policy.last_day
            and not policy.last(Act.NOTICE)
        ):
            yield (
                _(
                    "The demand on {policy} is unpaid: notice may be given (I 5.5).",
                    policy=other.number,
                ),
                other.missed_day,
            )


def _renewal(policy: Policy) -> Iterator[Step]:
    ended = policy.last_day < policy.expiry or policy.last(Act.DROPPED)
    if ended or policy.renewal or not policy.is_renewable:
        return
    if applied := policy.last(Act.APPLICATION):
        yield _cited(time_limits.for_renewal_decision(applied.day, policy.rates))
    elif policy.expiry - _RENEWAL_AHEAD <= today():
        limit = time_limits.for_renewal_application(policy.expiry)
        yield _("Quote for the renewal and send the notice."), limit.last_day
