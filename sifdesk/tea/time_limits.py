"""Periods of cover and last days."""

from calendar import SATURDAY, monthrange
from collections.abc import Container
from datetime import date, timedelta
from typing import NamedTuple

from sifdesk.law.messages import N_
from sifdesk.tea.rates import Rates

APRIL = 4
_DAY = timedelta(days=1)


class TimeLimit(NamedTuple):
    """The last day for doing something, and the paragraph that sets it."""

    label: str
    last_day: date
    paragraph: str


def policy_year(day: date, first_month: int = APRIL) -> int:
    """Return the insured's financial year, named by the calendar year it starts in (I 6)."""
    return day.year - (day.month < first_month)


def crop_expiry(start: date, first_month: int = APRIL) -> date:
    """Return the end of the financial year, when even a late crop policy expires (I 6(b))."""
    return date(policy_year(start, first_month) + 1, first_month, 1) - _DAY


def twelve_months(start: date) -> date:
    """Return the last day of a year's cover. From 29 February, that is 28 February."""
    return date(start.year + 1, start.month, 1) + (start.day - 2) * _DAY


def cover_begins(start: date, paid_on: date) -> date:
    """Return the first day of cover, which is never before payment (I 4 and 6(b))."""
    return max(start, paid_on)


def for_statement(expiry: date, rates: Rates) -> TimeLimit:
    """Return the limit for the final statement, after which the insurer adjusts by default."""
    return _in_days(N_("Final statement from the insured"), expiry, "statement_days", rates)


def for_demand(demanded_on: date, rates: Rates) -> TimeLimit:
    """Return the limit for paying a demand.

    Unpaid after this day, a demand on a statement cancels the current policy by itself. A demand by
    default lets the insurer give notice of cancellation instead.
    """
    return _in_days(N_("Payment of the premium demanded"), demanded_on, "demand_days", rates)


def for_cancellation(notice_on: date, expiry: date, rates: Rates) -> TimeLimit:
    """Return the last day of cover after a notice of cancellation."""
    limit = _in_days(N_("Last day of cover after notice"), notice_on, "notice_days", rates)
    return limit._replace(last_day=min(limit.last_day, expiry))


def for_renewal_application(expiry: date) -> TimeLimit:
    return TimeLimit(N_("Application for renewal"), expiry, "I 1.3")


def for_renewal_decision(received_on: date, rates: Rates) -> TimeLimit:
    day = _months_on(received_on, rates.whole("renewal_decision_months"))
    return TimeLimit(N_("Decision on the renewal"), day, "I 1.3")


def for_statistics(year: int) -> TimeLimit:
    """Return the limit for a year's statistics: December of the next financial year."""
    label = N_("Statistics to the Tariff Advisory Committee")
    return TimeLimit(label, date(year + 1, 12, 31), "I 1.4, II (C)3, III 5.2")


def for_takeover(accepted_on: date, holidays: Container[date], rates: Rates) -> list[TimeLimit]:
    """Return the limits for the two letters to the previous insurer (I 1.5).

    Working days are Monday to Friday, less the office's holidays.
    """
    day, left = accepted_on, rates.whole("takeover_working_days")
    while left:
        day += _DAY
        left -= day.weekday() < SATURDAY and day not in holidays
    return [
        TimeLimit(N_("Copy of the proposal to the previous insurer"), day, "I 1.5"),
        TimeLimit(N_("Request for the previous insurer's statistics"), day, "I 1.5"),
    ]


def for_previous_insurer(request_received_on: date, rates: Rates) -> list[TimeLimit]:
    """Return the limit for the previous insurer's reply, and the end of the wait (I 1.5).

    The terms are provisional until the reply comes or the wait ends.
    """
    reply = _months_on(request_received_on, rates.whole("takeover_reply_months"))
    label = N_("End of the wait: rate on the proposer's figures")
    return [
        TimeLimit(N_("Statistics from the previous insurer"), reply, "I 1.5"),
        _in_days(label, request_received_on, "takeover_wait_days", rates),
    ]


def _in_days(label: str, day: date, name: str, rates: Rates) -> TimeLimit:
    return TimeLimit(label, day + rates.whole(name) * _DAY, rates.by_name[name].paragraph)


def _months_on(day: date, months: int) -> date:
    years, month = divmod(day.month - 1 + months, 12)
    first = date(day.year + years, month + 1, 1)
    return first.replace(day=min(day.day, monthrange(first.year, first.month)[1]))
