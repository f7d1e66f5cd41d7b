"""Premium that arises while a policy runs: endorsements and declarations."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from sifdesk.law.messages import N_, message
from sifdesk.law.working import Amount
from sifdesk.tea.faults import Fault, Faults, raise_if_any
from sifdesk.tea.figures import difference, under_heading
from sifdesk.tea.forbidden import faults_in_terms
from sifdesk.tea.keys import KEYS, applicable_keys
from sifdesk.tea.proposal import LOTS, Proposal, Terms, proposal_from
from sifdesk.tea.quote import Quote, quote, quote_on_sums, sums_insured
from sifdesk.tea.rate_paid import for_another_journey
from sifdesk.tea.rates import Rates

VALUE_CHANGED = message("A value chosen at the start may not change during the policy.")
OVER_THE_SUM_INSURED = message(
    "This would exceed the policy's sum insured: raise it by endorsement first."
)
_EXTRA = N_("Extra premium")


def endorsement(before: Proposal, after: Proposal, rates: Rates) -> Amount:
    """Return the extra premium for changing the terms, which is negative for a refund.

    Lots keep their places, and new ones go at the end.
    """
    raise_if_any(list(_change_faults(before, after)))
    after = for_another_journey(before, after, rates)
    return extra_premium(quote(after, rates).premium, quote(before, rates).premium)


def consignment_extra(
    policy: Proposal, lot: int, kg: object, extras: Mapping[str, object], rates: Rates
) -> Amount:
    """Return the premium for diverting, storing or extending part of one lot of a crop.

    It stands by itself: the policy's terms do not change, and it is not adjusted afterwards.
    """
    whole = policy.lots[lot]
    part = whole.plain() | {"kg": kg}
    part |= dict.fromkeys(("surplus_kg", "surplus_months", "brought_forward_kg"))
    try:
        before = policy.changed(tea=[part])
        after = policy.changed(tea=[part | dict(extras) | {"kg": kg}])
        raise_if_any([*_change_faults(before, after), *faults_in_terms(after, rates)])
        new, old = (quote_on_sums(p, sums_insured(p, rates), rates) for p in (after, before))
    except Faults as found:
        raise Faults(*(fault._replace(lot=lot) for fault in found.faults)) from None
    if not 0 < before.lots[0]["kg"] <= whole["kg"]:
        why = message("A consignment must be more than zero, and no more than its lot.")
        raise Faults(Fault(why, "", "kg", lot))
    return extra_premium(new.before_minimum, old.before_minimum, by_lot=False)


def declaration(
    policy: Proposal, consignment: Mapping[str, object], declared: int | None, rates: Rates
) -> Quote:
    """Rate one consignment under an open policy.

    The consignment gives its invoice_value, or kg of green leaf, and whatever differs from the
    policy's journey. Earlier consignments have insured `declared` paise; with None, the caller
    keeps that count.
    """
    if policy["policy"] != "open":
        raise Faults(
            Fault(message("Consignments can be declared only under an open policy."), key="policy")
        )
    sent = consignment_terms(policy, consignment)
    raise_if_any(list(_fixed_term_faults(policy, sent)))
    rated = quote(for_another_journey(policy, sent, rates), rates)
    insured = rated.sum_insured.value
    if declared is not None and declared + insured > quote(policy, rates).sum_insured.value:
        raise Faults(Fault(OVER_THE_SUM_INSURED, key=_quantity(policy)))
    return replace(rated, premium=rated.premium._replace(label=N_("Premium used")))


def consignment_terms(policy: Proposal, consignment: Mapping[str, object]) -> Proposal:
    """Return the terms of a consignment: its own, and the open policy's that still apply."""
    terms = policy.plain() | {_quantity(policy): None} | dict(consignment)
    kept = {key.name for key in applicable_keys(KEYS, terms)} | set(consignment)
    return proposal_from({name: value for name, value in terms.items() if name in kept})


def _quantity(policy: Proposal) -> str:
    return "kg" if policy["goods"] == "green-leaf" else "invoice_value"


def extra_premium(new: Amount, old: Amount, *, by_lot: bool = True) -> Amount:
    """Return the new premium less the old one, with each working under its own heading."""

    def on(label: str, premium: Amount) -> Amount:
        return under_heading([premium._replace(label=label)], message(label), keep=by_lot)[0]

    return difference(
        _EXTRA, on(N_("Premium on the new terms"), new), on(N_("Premium on the old terms"), old)
    )


def _change_faults(before: Proposal, after: Proposal) -> Iterator[Fault]:
    yield from _fixed_term_faults(before, after)
    if len(after.lots) < len(before.lots):
        yield Fault(
            message("A lot cannot be removed. It is settled at the final adjustment."), "I 5", LOTS
        )
    for place, (old, new) in enumerate(zip(before.lots, after.lots, strict=False)):
        yield from (fault._replace(lot=place) for fault in _fixed_term_faults(old, new))
    if len(after.lots) > len(before.lots) and not before["valuation"]:
        yield no_valuation_fault()


def _fixed_term_faults(before: Terms, after: Terms) -> Iterator[Fault]:
    for name, key in {**before.keys, **after.keys}.items():
        if key.may_change or before[name] == after[name]:
            continue
        if name in ("valuation", "value_per_kg", "cif_value_per_kg", "waste"):
            yield Fault(VALUE_CHANGED, "II (B)vi" if before["goods"] else "I 2", name)
        elif name in ("storage_days", "destination_days"):
            why = message(
                'This storage can be chosen only at the start. Use "Storage asked for later" '
                "instead."
            )
            yield Fault(why, "I 11(iv)(a) N.B. 2, 3", name)
        else:
            yield fixed_term_fault(name)


def fixed_term_fault(name: str) -> Fault:
    return Fault(message("This is fixed for the life of the policy."), key=name)


def no_valuation_fault() -> Fault:
    return Fault(
        message("A crop policy needs its valuation option: A, B or C."), "I 2", "valuation"
    )


def ready_to_issue(proposal: Proposal, rates: Rates) -> Quote:
    """Rate a proposal for issue. Unlike a quotation, a crop policy needs its valuation."""
    if proposal.lots and not proposal["valuation"]:
        raise Faults(no_valuation_fault())
    return quote(proposal, rates)
