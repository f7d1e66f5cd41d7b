"""While a policy runs: endorsements, declarations, payments and cancellation."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any, NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_, message
from sifdesk.law.working import Amount
from sifdesk.office.core.office import Office
from sifdesk.office.tea.events import CHARGES, Act
from sifdesk.office.tea.loss_history import check_brought_forward
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import entering, new_terms
from sifdesk.office.tea.quotations import refuse_part_payment
from sifdesk.tea.changes import consignment_extra, declaration, endorsement
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.proposal import proposal_from
from sifdesk.tea.quote import quote
from sifdesk.tea.time_limits import for_cancellation

GROUNDS = {
    "insurer": N_("The insurer gave notice (I 13(E))"),
    "insured": N_("The insured gave notice (I 13(E))"),
    "default": N_("A premium adjusted by default is unpaid (I 5.5)"),
    "previous-insurer": N_("A balance is owed to the previous insurer (I 5.6)"),
}


class Priced(NamedTuple):
    """An entry that is worked out and not yet made: a form shows it as one types."""

    kind: Act
    amount: Amount
    detail: dict[str, Any]


def price_endorsement(policy: Policy, values: Mapping[str, Any]) -> Priced:
    after = proposal_from(values)
    extra, rated = endorsement(policy.terms, after, policy.rates), quote(after, policy.rates)
    if after.values == policy.terms.values and after.lots == policy.terms.lots:
        raise Faults(Fault(message("Change a term to endorse the policy.")))
    if policy.is_crop and extra.value < 0:
        why = message("An endorsement does not lower the premium: the final adjustment does.")
        raise Faults(Fault(why, "I 5, 7.2"))
    if after.lots[len(policy.terms.lots) :]:
        check_brought_forward(after, policy.previous)
    if rated.sum_insured.value < policy.declared:
        raise Faults(Fault(message("More than this has been declared already.")))
    return Priced(Act.ENDORSEMENT, extra, new_terms(after, rated))


def price_extra(policy: Policy, lot: int, values: Mapping[str, Any]) -> Priced:
    """`values` are the lot's terms as they are to be for this consignment, with its weight."""
    if not 0 <= lot < len(policy.terms.lots):
        raise Faults(Fault(message("Only a crop proposal has lots.")))
    extra = consignment_extra(policy.terms, lot, values.get("kg") or "", values, policy.rates)
    if extra.value <= 0:
        raise Faults(Fault(message("Choose the extra cover that this consignment needs.")))
    return Priced(Act.EXTRA, extra, {"lot": lot, "consignment": dict(values)})


def price_declaration(policy: Policy, values: Mapping[str, Any]) -> Priced:
    rated = declaration(policy.terms, values, policy.declared, policy.rates)
    detail = {"sum_insured": rated.sum_insured.value, "war_and_srcc": rated.war_and_srcc}
    return Priced(Act.DECLARATION, rated.premium, detail | {"consignment": dict(values)})


def amend(
    office: Office,
    number: str,
    day: date,
    price: Callable[[Policy], Priced],
    note: str = "",
    seen: int | None = None,
) -> int:
    """Enters an endorsement, an extra or a declaration, priced on the policy as it now stands."""
    with entering(office, number, day, seen=seen) as entry:
        entry.while_running()
        entry.within_cover()
        kind, amount, detail = price(entry.policy)
        return entry.add(kind, amount.value, note, [amount], **detail)


def settle_balance(office: Office, number: str, day: date, amount: int, note: str = "") -> None:
    """Records the payment of all that is owed, by the insured or to them."""
    with entering(office, number, day) as entry:
        policy = entry.policy
        if not policy.balance:
            raise Refused(_("Nothing is owed on this policy."))
        entry.not_before(policy.all(*CHARGES)[-1].day)
        refuse_part_payment(amount, abs(policy.balance), policy)
        entry.add(Act.PAYMENT if policy.balance > 0 else Act.REFUND, amount, note)


def give_notice(office: Office, number: str, day: date, ground: str, note: str = "") -> int:
    with entering(office, number, day) as entry:
        policy = entry.policy
        entry.while_running()
        entry.within_cover()
        if policy.last(Act.NOTICE):
            raise Refused(_("Notice has been given already."))
        until = for_cancellation(day, policy.expiry, policy.rates).last_day
        later = [e for e in policy.all(Act.CLAIM, Act.DECLARATION) if e.day > until]
        if later:
            raise Refused(_("A claim or a declaration falls after the end of this notice."))
        return entry.add(Act.NOTICE, note=note, until=until.isoformat(), ground=ground)
