"""The premium of a proposal under any section."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import Measure
from sifdesk.law.working import SUM, Amount, Figure
from sifdesk.tea.blending import blending_lines, blending_value
from sifdesk.tea.crop import crop_lines, value_of
from sifdesk.tea.faults import raise_if_any
from sifdesk.tea.figures import Exact, add_up, at_least, higher, to_the_paisa
from sifdesk.tea.forbidden import faults_in_estimate, faults_in_terms
from sifdesk.tea.keys import ABROAD, CROP, TRANSIT
from sifdesk.tea.lines import SRCC, SUM_INSURED, PremiumLine, line
from sifdesk.tea.proposal import Proposal
from sifdesk.tea.rates import Rates
from sifdesk.tea.transit import transit_lines, transit_value

PREMIUM_DUE = N_("Premium payable")


@dataclass(frozen=True)
class Quote:
    """A proposal's premium and sum insured, with their working."""

    premium: Amount  # never below the section's minimum
    before_minimum: Amount
    sum_insured: Amount
    lines: tuple[PremiumLine, ...]
    notes: tuple[Message, ...]

    @property
    def war_and_srcc(self) -> int:
        """The War and SRCC premium in paise, which a loss ratio leaves out."""
        return sum(each.amount.value for each in self.lines if each.war_or_srcc)


def quote(proposal: Proposal, rates: Rates) -> Quote:
    """Rate a proposal.

    It raises `Faults` for what the tariff forbids, and for a lost rate that nobody has entered.
    """
    raise_if_any([*faults_in_terms(proposal, rates), *faults_in_estimate(proposal, rates)])
    return quote_on_sums(proposal, sums_insured(proposal, rates), rates)


def sums_insured(proposal: Proposal, rates: Rates) -> list[Exact]:
    """Return a sum insured for each lot of a crop, or the only one of another section."""
    if proposal["section"] == CROP:
        return [value_of(lot) for lot in proposal.lots]
    if proposal["section"] == TRANSIT:
        return [transit_value(proposal, rates)]
    return [blending_value(proposal)]


def quote_on_sums(proposal: Proposal, insured: Sequence[Exact], rates: Rates) -> Quote:
    """Rate a proposal on these sums insured, without checking its terms."""
    section = proposal["section"]
    if section == CROP:
        lines = crop_lines(proposal, insured, rates)
    elif proposal["cover"] == "srcc-only":
        lines = [_srcc_alone(proposal, insured[0], rates)]
    else:
        rated = transit_lines if section == TRANSIT else blending_lines
        lines = list(rated(proposal, insured[0], rates))
    amounts = tuple(each.amount for each in lines)
    paise = sum(amount.value for amount in amounts)
    premium = total = Figure(PREMIUM_DUE, paise, Measure.RUPEES, SUM, amounts)
    if section != TRANSIT and paise < (minimum := rates.rupees(f"{section}_minimum")).value:
        total = total._replace(label=N_("Premium before the minimum"))
        premium = at_least(PREMIUM_DUE, total, minimum)
    whole = to_the_paisa(add_up(SUM_INSURED, insured))
    return Quote(premium, total, whole, tuple(lines), tuple(_notes(proposal)))


def _srcc_alone(proposal: Proposal, insured: Exact, rates: Rates) -> PremiumLine:
    rate = rates.percent(f"{proposal['section']}_srcc_only")
    if proposal["srcc_rate_pct"]:
        rate = higher(N_("Rate for SRCC alone"), proposal.figure("srcc_rate_pct"), rate)
    return line(SRCC, insured, rate, war_or_srcc=True)


def _notes(proposal: Proposal) -> Iterator[Message]:
    if reason := proposal["special_rate_reason"]:
        yield message("Exception: an old special rate applies. {reason}", reason=reason)
    if not (proposal["withhold_discount"] or proposal["special_rate_pct"]):
        if proposal["basis"] == "factory":
            yield message("The discount for a factory is allowed. You may withhold it (I 13(D)).")
        if proposal["container"]:
            yield message("The discount for containers is allowed. You may withhold it (II (D)8).")
    if reason := proposal["estimate_reason"]:
        yield message("Explanation of the estimate: {reason}", reason=reason)
    if any(each["shut_out_craft"] or each["shut_out_days"] for each in (proposal, *proposal.lots)):
        yield message("Shut-out tea that goes back by rail or road needs a Section II premium too.")
    abroad = {lot["to"] in ABROAD for lot in proposal.lots}
    if True in abroad and proposal["srcc_rate_pct"] and not proposal["war_srcc_rate_pct"]:
        yield message("Tea sent overseas has no War or SRCC cover: no market rate was entered.")
    if False in abroad and proposal["war_srcc_rate_pct"] and not proposal["srcc_rate_pct"]:
        yield message("Tea in India has no SRCC cover: no market rate was entered.")
