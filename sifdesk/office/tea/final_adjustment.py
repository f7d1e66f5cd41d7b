"""The final adjustment, and its demand or refund."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.working import Amount
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.office.tea.billing import bill_for, with_levies
from sifdesk.office.tea.event_details import (
    AdjustmentDetail,
    Certificate,
    Cover,
    DeclarationDetail,
    cover_of,
)
from sifdesk.office.tea.events import NEW_TERMS
from sifdesk.office.tea.loss_history import check_brought_forward
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import PolicyUpdate, updating_policy
from sifdesk.store.tables.tea import EventKind
from sifdesk.tea.adjustment import (
    MARKET_RATES,
    declared_adjustment,
    default_adjustment,
    final_adjustment,
)
from sifdesk.tea.changes import fixed_term_fault
from sifdesk.tea.faults import raise_if_any
from sifdesk.tea.proposal import proposal_from
from sifdesk.tea.time_limits import for_demand, for_statement

CERTIFICATES = {
    Certificate.AUDITOR: N_("The auditor's certificate"),
    Certificate.CHIEF_EXECUTIVE: N_("The chief executive's certificate"),
    Certificate.EXCISE: N_("A certified copy of the excise assessment"),
    Certificate.BALANCE_SHEET: N_("A certified copy of the balance sheet"),
}
_DAY = timedelta(days=1)


class PricedAdjustment(NamedTuple):
    """A final adjustment that is worked out but not yet stored."""

    kind: EventKind
    amount: Amount
    cover: Cover


def price_statement(policy: Policy, values: Mapping[str, object]) -> PricedAdjustment:
    """Price the final adjustment on the actual figures in the insured's statement.

    An open policy needs no statement, and is priced on its declarations.
    """
    charged = policy.total(*NEW_TERMS)
    if policy.is_open:
        declared = policy.events_of(EventKind.DECLARATION)
        war = sum(detail.war_and_srcc for detail in policy.details(DeclarationDetail))
        balance = declared_adjustment([event.figure for event in declared], charged)
        return PricedAdjustment(
            EventKind.ADJUSTMENT,
            balance,
            Cover(terms=None, sum_insured=policy.declared, war_and_srcc=war),
        )
    actual = proposal_from(values)
    # A market rate may have moved, but cover is not added or dropped after the event.
    moved = [name for name in MARKET_RATES if bool(actual[name]) != bool(policy.terms[name])]
    raise_if_any([fixed_term_fault(name) for name in moved])
    check_brought_forward(actual, policy.previous)
    made = final_adjustment(policy.terms, actual, charged, policy.rates)
    return PricedAdjustment(EventKind.ADJUSTMENT, made.balance, cover_of(actual, made.final))


def price_default(policy: Policy) -> PricedAdjustment:
    """Price the final adjustment of a crop policy that had no statement (I 5.4)."""
    made = default_adjustment(policy.terms, policy.total(*NEW_TERMS), policy.rates)
    return PricedAdjustment(EventKind.DEFAULT, made.balance, cover_of(policy.terms, made.final))


def adjust(
    office: Office,
    number: str,
    day: date,
    values: Mapping[str, object],
    certificate: Certificate | None = None,
    seen: int | None = None,
) -> int:
    """Close a policy on its final statement, and return the event's number.

    `day` is the date of the notice, from which the time to pay runs.
    """
    with updating_policy(office, number, day, seen=seen) as update:
        check_date("day", day, update.policy.last_day + _DAY)
        if update.policy.is_crop and certificate not in CERTIFICATES:
            refuse_field("certificate", _("The statement must be certified (Tea Tariff, I 5.1)."))
        return _close(update, price_statement(update.policy, values), certificate)


def adjust_by_default(office: Office, number: str, day: date) -> int:
    """Close a crop policy whose statement is overdue, and return the event's number."""
    with updating_policy(office, number, day) as update:
        policy = update.policy
        check_date("day", day, for_statement(policy.last_day, policy.rates).last_day + _DAY)
        return _close(update, price_default(policy), None)


def _close(update: PolicyUpdate, priced: PricedAdjustment, certificate: Certificate | None) -> int:
    policy, (kind, amount, cover) = update.policy, priced
    update.require_running()
    if policy.is_provisional:
        raise Refused(_("The final rating of the takeover must be done first."))
    bill = bill_for(policy, amount.value, update.day)
    owed, pay_by = policy.balance + with_levies(amount.value, bill), None
    if owed > 0 and policy.is_crop:
        pay_by = for_demand(update.day, policy.rates).last_day
    detail = AdjustmentDetail(cover=cover, owed=owed, certificate=certificate, pay_by=pay_by)
    return update.add(kind, amount.value, working=[amount], detail=detail)
