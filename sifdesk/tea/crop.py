"""Section I: the lines of premium of a garden or factory."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sifdesk.law.messages import N_, Message, message
from sifdesk.tea.crop_rate import bonus_or_malus, diversion_rate, rate_of
from sifdesk.tea.faults import Fault, Faults, raise_if_any
from sifdesk.tea.figures import Exact, add_up, share, times, under_heading
from sifdesk.tea.keys import ABROAD, CHOICES, HELD_BACK
from sifdesk.tea.lines import PREMIUM, SRCC, SUM_INSURED, WAR, PremiumLine, line
from sifdesk.tea.proposal import Proposal, Terms
from sifdesk.tea.rates import Rates


def value_of(lot: Terms, weight: str = "kg", label: str = SUM_INSURED) -> Exact:
    """Return the value of a lot's tea, or of the part of it that the key `weight` gives."""
    return times(label, lot.figure("value_per_kg"), lot.figure(weight))._replace(section="I 2")


def crop_lines(proposal: Proposal, insured: Sequence[Exact], rates: Rates) -> list[PremiumLine]:
    """Return the lines of premium of every lot, given each lot's sum insured."""
    lines: list[PremiumLine] = []
    faults: list[Fault] = []
    for place, (lot, value) in enumerate(zip(proposal.lots, insured, strict=True)):
        try:
            own = list(_lines(lot, value, proposal, rates))
            amounts = under_heading([each.amount for each in own], lot_name(place, lot))
            lines += [
                replace(one, lot=place, amount=a) for one, a in zip(own, amounts, strict=True)
            ]
        except Faults as found:
            faults += [fault._replace(lot=place) for fault in found.faults]
    raise_if_any(faults)
    return lines


def lot_name(place: int, lot: Terms) -> Message:
    return message("Lot {number}: {to}", number=place + 1, to=message(CHOICES[lot["to"]]))


def _lines(lot: Terms, insured: Exact, proposal: Proposal, rates: Rates) -> Iterator[PremiumLine]:
    yield line(PREMIUM, insured, rate_of(lot, proposal, rates))
    if lot["surplus_kg"]:
        each, months = rates.percent("crop_surplus"), lot.figure("surplus_months")
        rate = bonus_or_malus(times(N_("Rate for surplus stock"), each, months), proposal, rates)
        surplus = value_of(lot, "surplus_kg", N_("Value of the surplus stock"))
        yield line(N_("Premium for surplus stock"), surplus, rate)
    if lot["diverted_to"]:
        yield line(N_("Premium for the diversion"), insured, diversion_rate(lot, proposal, rates))
    if lot["brought_forward_kg"]:
        value = value_of(lot, "brought_forward_kg", N_("Value of the tea brought forward"))
        credit = line(N_("Credit for held-back tea"), value, rates.percent("crop_held_back"))
        amount = credit.amount._replace(value=-credit.amount.value, formula="–({0} × {1})")
        yield replace(credit, amount=amount)
    yield from _war_and_srcc(lot, insured, proposal, rates)


def _war_and_srcc(
    lot: Terms, insured: Exact, proposal: Proposal, rates: Rates
) -> Iterator[PremiumLine]:
    """Yield a lot's War or SRCC premium. The overseas rate covers the whole journey."""
    abroad, held_back = lot["to"] in ABROAD, lot["to"] == HELD_BACK
    key, label = ("war_srcc_rate_pct", WAR) if abroad else ("srcc_rate_pct", SRCC)
    if not proposal[key]:
        return
    part = rates.percent("crop_held_back_market_share" if held_back else "crop_market_share")
    rate = share(N_("Market rate as charged"), proposal.figure(key), part)
    if proposal["apprehensive_pct"] and not (abroad or held_back):
        extra = proposal.figure("apprehensive_pct")
        rate = add_up(N_("Rate with the apprehensive extra"), [rate, extra], "I 11(v)")
    yield line(label, insured, rate, war_or_srcc=True)
