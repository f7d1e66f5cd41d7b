"""What the three sections share: lines of premium, the loss ratio and the special rate."""

from dataclasses import dataclass

from sifdesk.law.messages import N_
from sifdesk.law.quantities import WHOLE, Measure
from sifdesk.law.working import Amount, Figure
from sifdesk.tea.figures import LOWER, PER_CENT, Exact, charge, higher, less, loaded, step
from sifdesk.tea.proposal import Proposal
from sifdesk.tea.rates import Rates

SUM_INSURED, PREMIUM = N_("Sum insured"), N_("Tariff premium")
SRCC, WAR = N_("SRCC premium"), N_("War and SRCC premium")
WITH_EXTRAS = N_("Rate with extras")
SPECIAL_RATE_PARAGRAPH = {"crop": "I 1.2", "transit": "II (C)2", "blending": "III 4"}


@dataclass(frozen=True)
class PremiumLine:
    """One amount of premium, with the sum insured and the rate that gave it."""

    amount: Amount  # negative for a credit
    insured: Exact
    rate: Exact
    lot: int | None = None
    war_or_srcc: bool = False  # kept out of the loss ratio


def line(
    label: str, insured: Exact, rate: Exact, lot: int | None = None, *, war_or_srcc: bool = False
) -> PremiumLine:
    """Charge a rate on a sum insured."""
    return PremiumLine(charge(label, insured, rate), insured, rate, lot, war_or_srcc)


def loss_ratio(proposal: Proposal) -> Exact | None:
    """Return the loss ratio that a proposal gives, or None for a fresh risk."""
    if proposal["loss_ratio_pct"] is not None:
        return proposal.figure("loss_ratio_pct")
    if not proposal["past_premiums"]:
        return None
    claims, premiums = proposal.figure("past_claims"), proposal.figure("past_premiums")
    value = claims.value / premiums.value * WHOLE
    return Figure(N_("Loss ratio"), value, Measure.PERCENT, "{0} ÷ {1}", (claims, premiums))


def scale(table: str, ratio: Exact, rates: Rates) -> Exact:
    """Return the band of a loss-ratio table, with the ratio that chose it as its input."""
    band = rates.band(table, ratio.value / PER_CENT)
    return band._replace(formula=N_("at a loss ratio of {0}"), inputs=(ratio,))


def by_experience(rate: Exact, proposal: Proposal, rates: Rates) -> Exact:
    """Discount a rate, or load it until the loss ratio is on target (II (D)6 and III 9).

    The loading is on the rate that gave the ratio. Terms without that rate load the tariff's.
    """
    ratio, section = loss_ratio(proposal), proposal["section"]
    if ratio is None:
        return rate
    label, target = N_("Rate for the loss ratio"), rates.percent(f"{section}_target")
    if ratio.value <= target.value:
        return less(label, rate, scale(f"{section}_discount", ratio, rates))
    paid = proposal.figure("rate_paid_pct") if proposal["rate_paid_pct"] else rate
    value = paid.value * ratio.value / target.value
    needed = step(label, value, "{0} × {1} ÷ {2}", paid, ratio, target)
    if needed.value < rate.value:
        return higher(N_("Rate, not below the tariff's"), needed, rate)
    most = loaded(N_("Highest rate"), rate, rates.percent(f"{section}_most_loading"))
    if needed.value <= most.value:
        return needed
    return step(N_("Rate at the highest loading"), most.value, LOWER, needed, most)


def special_rate(proposal: Proposal) -> Exact | None:
    """Return a rate from before the tariff, which replaces the journey's rate and discounts."""
    if proposal["special_rate_pct"] is None:
        return None
    paragraph = SPECIAL_RATE_PARAGRAPH[proposal["section"]]
    return proposal.figure("special_rate_pct")._replace(section=paragraph)
