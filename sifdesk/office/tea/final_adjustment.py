"""The final adjustment, and its demand or refund."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea.endorsements import Priced
from sifdesk.office.tea.events import NEW_TERMS, Act
from sifdesk.office.tea.loss_history import check_brought_forward
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import Entering, entering, new_terms
from sifdesk.tea.adjustment import (
    MARKET_RATES,
    declared_adjustment,
    default_adjustment,
    final_adjustment,
)
from sifdesk.tea.changes import term_changed
from sifdesk.tea.faults import stop_if_any
from sifdesk.tea.proposal import proposal_from
from sifdesk.tea.time_limits import for_demand, for_statement

CERTIFICATES = {
    "auditor": N_("The auditor's certificate"),
    "chief-executive": N_("The chief executive's certificate"),
    "excise": N_("A certified copy of the excise assessment"),
    "balance-sheet": N_("A certified copy of the balance sheet"),
}
_DAY = timedelta(days=1)


def price_statement(policy: Policy, values: Mapping[str, Any]) -> Priced:
    """An open policy needs no statement: its declarations are one."""
    charged = policy.total(*NEW_TERMS)
    if policy.is_open:
        declared = policy.all(Act.DECLARATION)
        war = sum(event.detail["war_and_srcc"] for event in declared)
        balance = declared_adjustment([event.figure for event in declared], charged)
        return Priced(
            Act.ADJUSTMENT, balance, {"sum_insured": policy.declared, "war_and_srcc": war}
        )
    actual = proposal_from(values)
    # A market rate may have moved, but cover is not added or dropped after the event.
    moved = [name for name in MARKET_RATES if bool(actual[name]) != bool(policy.terms[name])]
    stop_if_any([term_changed(name) for name in moved])
    check_brought_forward(actual, policy.previous)
    made = final_adjustment(policy.terms, actual, charged, policy.rates)
    return Priced(Act.ADJUSTMENT, made.balance, new_terms(actual, made.final))


def price_default(policy: Policy) -> Priced:
    made = default_adjustment(policy.terms, policy.total(*NEW_TERMS), policy.rates)
    return Priced(Act.DEFAULT, made.balance, new_terms(policy.terms, made.final))


def adjust(
    office: Office,
    number: str,
    day: date,
    values: Mapping[str, Any],
    certificate: str | None = None,
    seen: int | None = None,
) -> int:
    """`day` is that of the notice, from which the time to pay runs."""
    with entering(office, number, day, seen=seen) as entry:
        entry.not_before(entry.policy.last_day + _DAY)
        if entry.policy.is_crop and certificate not in CERTIFICATES:
            refuse_field("certificate", _("The statement must be certified (Tea Tariff, I 5.1)."))
        return _close(entry, price_statement(entry.policy, values), certificate)


def adjust_by_default(office: Office, number: str, day: date) -> int:
    with entering(office, number, day) as entry:
        policy = entry.policy
        entry.not_before(for_statement(policy.last_day, policy.rates).last_day + _DAY)
        return _close(entry, price_default(policy), None)


def _close(entry: Entering, priced: Priced, certificate: str | None) -> int:
    policy, (kind, amount, detail) = entry.policy, priced
    entry.while_running()
    if policy.is_provisional:
        raise Refused(_("Settle the takeover's final rating first."))
    owed = policy.balance + amount.value
    if owed > 0 and policy.is_crop:
        detail["pay_by"] = for_demand(entry.day, policy.rates).last_day.isoformat()
    return entry.add(kind, amount.value, "", [amount], owed=owed, certificate=certificate, **detail)
