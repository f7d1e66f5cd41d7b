"""Premium that arises while a policy runs: endorsements and declarations."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from sifdesk.law.messages import N_, message
from sifdesk.law.working import Amount
from sifdesk.tea.faults import Fault, Faults, stop_if_any
from sifdesk.tea.figures import difference, headed
from sifdesk.tea.forbidden import in_the_terms
from sifdesk.tea.keys import KEYS, applicable
from sifdesk.tea.proposal import LOTS, Proposal, Terms, proposal_from
from sifdesk.tea.quote import Quote, priced, quote, sums_insured
from sifdesk.tea.rates import Rates

VALUE_CHANGED = message("A value chosen at the start may not change during the policy.")
_EXTRA = N_("Extra premium")


def endorsement(before: Proposal, after: Proposal, rates: Rates) -> Amount:
    """The extra premium for new terms, negative for a refund. `after` then is the policy.

    Lots keep their places; new ones go at the end.
    """
    stop_if_any(list(_changes(before, after)))
    return extra_premium(quote(after, rates).premium, quote(before, rates).premium)


def consignment_extra(
    policy: Proposal, lot: int, kg: str | int, extras: Mapping[str, Any], rates: Rates
) -> Amount:
    """The premium for diverting, storing or otherwise extending part of one lot of a crop.

    It stands by itself: the policy's terms do not change, and it is not adjusted afterwards.
    """
    whole = policy.lots[lot]
    part = whole.plain() | {"kg": kg}
    part |= dict.fromkeys(("surplus_kg", "surplus_months", "brought_forward_kg"))
    try:
        before = policy.changed(tea=[part])
        after = policy.changed(tea=[part | dict(extras) | {"kg": kg}])
        stop_if_any([*_changes(before, after), *in_the_terms(after, rates)])
        new, old = (priced(p, sums_insured(p, rates), rates) for p in (after, before))
    except Faults as found:
        raise Faults(*(fault._replace(lot=lot) for fault in found.faults)) from None
    if not 0 < before.lots[0]["kg"] <= whole["kg"]:
        why = message("A consignment is above zero and no more than its lot.")
        raise Faults(Fault(why, "", "kg", lot))
    return extra_premium(new.before_minimum, old.before_minimum, by_lot=False)


def declaration(
    policy: Proposal, consignment: Mapping[str, Any], declared: int, rates: Rates
) -> Quote:
    """One consignment under an open policy, whose earlier ones insured `declared` paise.

    It gives its invoice_value, or kg of green leaf, and whatever differs from the policy's journey.
    """
    if policy["policy"] != "open":
        raise Faults(Fault(message("Only an open policy takes declarations."), key="policy"))
    quantity = "kg" if policy["goods"] == "green-leaf" else "invoice_value"
    terms = policy.plain() | {quantity: None} | dict(consignment)
    kept = {key.name for key in applicable(KEYS, terms)} | set(consignment)
    sent = proposal_from({name: value for name, value in terms.items() if name in kept})
    stop_if_any(list(_fixed(policy, sent)))
    rated = quote(sent, rates)
    if declared + rated.sum_insured.value > quote(policy, rates).sum_insured.value:
        why = message("This would exceed the policy's sum insured: raise it by endorsement first.")
        raise Faults(Fault(why, key=quantity))
    return replace(rated, premium=rated.premium._replace(label=N_("Premium used")))


def extra_premium(new: Amount, old: Amount, *, by_lot: bool = True) -> Amount:
    def on(label: str, premium: Amount) -> Amount:
        return headed([premium._replace(label=label)], message(label), keep=by_lot)[0]

    return difference(
        _EXTRA, on(N_("Premium on the new terms"), new), on(N_("Premium on the old terms"), old)
    )


def _changes(before: Proposal, after: Proposal) -> Iterator[Fault]:
    yield from _fixed(before, after)
    if len(after.lots) < len(before.lots):
        yield Fault(message("A lot is not removed: the final adjustment settles it."), "I 5", LOTS)
    for place, (old, new) in enumerate(zip(before.lots, after.lots, strict=False)):
        yield from (fault._replace(lot=place) for fault in _fixed(old, new))
    if len(after.lots) > len(before.lots) and not before["valuation"]:
        yield no_valuation()


def _fixed(before: Terms, after: Terms) -> Iterator[Fault]:
    for name, key in {**before.keys, **after.keys}.items():
        if key.later or before[name] == after[name]:
            continue
        if name in ("valuation", "value_per_kg", "cif_value_per_kg", "waste"):
            yield Fault(VALUE_CHANGED, "II (B)vi" if before["goods"] else "I 2", name)
        elif name in ("storage_days", "destination_days"):
            why = message("This storage is chosen at the start. Add storage asked for later.")
            yield Fault(why, "I 11(iv)(a) N.B. 2, 3", name)
        else:
            yield term_changed(name)


def term_changed(name: str) -> Fault:
    return Fault(message("This is fixed for the life of the policy."), key=name)


def no_valuation() -> Fault:
    return Fault(
        message("A crop policy needs its valuation option: A, B or C."), "I 2", "valuation"
    )


def ready_to_issue(proposal: Proposal, rates: Rates) -> Quote:
    """A quotation may leave the valuation open; a policy may not."""
    if proposal.lots and not proposal["valuation"]:
        raise Faults(no_valuation())
    return quote(proposal, rates)
