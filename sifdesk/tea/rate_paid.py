"""The rate that a loading starts from under Sections II and III: the one that was paid."""

from collections.abc import Sequence
from fractions import Fraction

from sifdesk.law.quantities import half_up
from sifdesk.tea.figures import PER_CENT
from sifdesk.tea.keys import BLENDING
from sifdesk.tea.kinds import PLACES, ValueKind
from sifdesk.tea.lines import by_experience, loss_ratio, special_rate
from sifdesk.tea.proposal import Proposal
from sifdesk.tea.rates import Rates
from sifdesk.tea.transit import experience_rate, journey_rate


def is_loaded(proposal: Proposal, rates: Rates) -> bool:
    """Tell whether the loss ratio of a proposal under Section II or III is above its target."""
    ratio = loss_ratio(proposal)
    if ratio is None or proposal["cover"] != "full":
        return False
    return ratio.value > rates.percent(f"{proposal['section']}_target").value


def tariff_rate(proposal: Proposal, rates: Rates) -> Fraction:
    """Return the rate before the loss ratio and the extras, in basis points."""
    if proposal["section"] == BLENDING:
        return rates.percent("blending_rate").value
    return journey_rate(proposal, rates).value


def rate_charged(terms: Proposal, rates: Rates) -> Fraction:
    """Return the rate that a policy paid, without its extras, in basis points."""
    if terms["section"] != BLENDING:
        return experience_rate(terms, rates).value
    return (
        special_rate(terms) or by_experience(rates.percent("blending_rate"), terms, rates)
    ).value


def with_rate_paid(proposal: Proposal, paid: Sequence[tuple[int, Fraction]]) -> Proposal:
    """Return the proposal with the one rate that would have raised all these premiums.

    Each premium comes with the rate at which it was charged.
    """
    insured = sum((premium / rate for premium, rate in paid), Fraction())
    return _with_rate(proposal, sum(premium for premium, _rate in paid) / insured)


def for_another_journey(policy: Proposal, sent: Proposal, rates: Rates) -> Proposal:
    """Return a consignment's or an endorsement's terms, loaded in the policy's own proportion."""
    if not policy["rate_paid_pct"]:
        return sent
    proportion = tariff_rate(sent, rates) / tariff_rate(policy, rates)
    return _with_rate(sent, policy.figure("rate_paid_pct").value * proportion)


def _with_rate(proposal: Proposal, rate: Fraction) -> Proposal:
    scale = 10 ** PLACES[ValueKind.PERCENT]
    scaled = rate / PER_CENT * scale
    rounded = Fraction(half_up(scaled.numerator, scaled.denominator), scale)
    return proposal.changed(rate_paid_pct=rounded)
