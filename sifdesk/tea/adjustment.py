"""Settling the premium after expiry or cancellation: I 5 and III 6, 7."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import Measure
from sifdesk.law.working import SUM, Amount, Figure
from sifdesk.tea.changes import VALUE_CHANGED, fixed_term_fault, no_valuation_fault
from sifdesk.tea.crop import value_of
from sifdesk.tea.faults import Fault, Faults, raise_if_any
from sifdesk.tea.figures import Exact, difference, loaded, times
from sifdesk.tea.forbidden import faults_in_terms
from sifdesk.tea.keys import BLENDING, CROP, HELD_BACK, TRANSIT
from sifdesk.tea.lines import SUM_INSURED
from sifdesk.tea.proposal import Proposal, Terms
from sifdesk.tea.quote import Quote, quote_on_sums, sums_insured
from sifdesk.tea.rates import Rates
from sifdesk.tea.valuation import head_of

_PARAGRAPH = {CROP: "I 5.1", TRANSIT: "", BLENDING: "III 7"}
# Held-back tea pays SRCC at the rate of the day of expiry, so market rates may differ too.
_ACTUAL = {"kg", "invoice_value", "turnover", "fob_turnover"}
MARKET_RATES = {"srcc_rate_pct", "war_srcc_rate_pct", "apprehensive_pct"}


@dataclass(frozen=True)
class Adjustment:
    """A policy's final premium, and the balance that follows from it."""

    final: Quote
    balance: Amount  # to demand; negative for a refund


def final_adjustment(policy: Proposal, actual: Proposal, paid: int, rates: Rates) -> Adjustment:
    """Settle the premium on the actual figures, up to expiry or cancellation.

    `actual` is the policy with the real lots or turnover. `paid` is what was charged, in paise,
    with endorsements and without consignments' extras.
    """
    names = sorted({*policy.values, *actual.values} - _ACTUAL - MARKET_RATES)
    raise_if_any([fixed_term_fault(name) for name in names if policy[name] != actual[name]])
    raise_if_any([*faults_in_terms(actual, rates), *_faults_in_statement(policy, actual)])
    if policy["section"] == CROP:
        insured = [_realised(lot) for lot in actual.lots]
    elif policy["section"] == BLENDING:
        insured = [actual.figure("turnover")]  # last year's is a floor for the estimate alone
    else:
        insured = sums_insured(actual, rates)
    return _settle(quote_on_sums(actual, insured, rates), paid, _PARAGRAPH[policy["section"]])


def default_adjustment(policy: Proposal, paid: int, rates: Rates) -> Adjustment:
    """Settle a crop policy that had no statement (I 5.4).

    Every quantity is loaded, and every provisional value as well.
    """
    if policy["section"] != CROP:
        raise Faults(Fault(message("Only a crop policy can be adjusted by default."), "I 5.4"))
    if not policy["valuation"]:
        raise Faults(no_valuation_fault())
    loading, insured = rates.percent("crop_default"), []
    for lot in policy.lots:
        value = lot.figure("value_per_kg")
        if head_of(lot, policy["valuation"]).is_provisional:
            value = loaded(N_("Loaded value of a kilogram"), value, loading)
        weight = loaded(N_("Loaded quantity"), lot.figure("kg"), loading)
        insured.append(times(SUM_INSURED, value, weight))
    return _settle(quote_on_sums(policy, insured, rates), paid, "I 5.4")


def declared_adjustment(premiums: Sequence[Amount], paid: int) -> Amount:
    """Return an open policy's balance: its declarations' premiums less what was charged."""
    used = sum(premium.value for premium in premiums)
    formula = SUM if premiums else ""
    return _balance(Figure(N_("Premium used"), used, Measure.RUPEES, formula, (*premiums,)), paid)


def _settle(final: Quote, paid: int, paragraph: str) -> Adjustment:
    return Adjustment(final, _balance(final.premium, paid, paragraph))


def _balance(premium: Amount, paid: int, paragraph: str = "") -> Amount:
    so_far = Figure(N_("Premium charged so far"), paid, Measure.RUPEES)
    return difference(N_("Change in the premium"), premium, so_far, paragraph)


def _realised(lot: Terms) -> Exact:
    if lot["realised"] is None:
        return value_of(lot)
    return lot.figure("realised")._replace(section="I 5.2")


def _faults_in_statement(policy: Proposal, actual: Proposal) -> Iterator[Fault]:
    option = policy["valuation"]
    if policy.lots and not option:
        yield no_valuation_fault()
        return
    agreed = {head_of(lot, option): lot["value_per_kg"] for lot in policy.lots}
    for place, lot in enumerate(actual.lots):
        head, realised = head_of(lot, option), lot["realised"] is not None
        value = lot["value_per_kg"]
        if realised and not head.is_provisional:
            why = message("Tea at an agreed value is adjusted for its quantity alone.")
            yield Fault(why, "I 5.2", "realised", place)
        elif not realised and head.is_provisional and lot["kg"] and lot["to"] != HELD_BACK:
            why = message("Tea at a provisional value needs the amount realised.")
            yield Fault(why, "I 5.2", "realised", place)
        # The first lot under a head that the proposal left blank fills it.
        elif not realised and lot["kg"] and agreed.setdefault(head, value) != value:
            yield Fault(VALUE_CHANGED, "I 2", "value_per_kg", place)
