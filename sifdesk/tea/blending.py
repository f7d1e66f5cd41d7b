"""Section III: blending, processing and packing."""

from collections.abc import Iterator

from sifdesk.law.messages import N_
from sifdesk.tea.figures import Exact, add_up, higher
from sifdesk.tea.fob import fob_extras
from sifdesk.tea.lines import (
    PREMIUM,
    SRCC,
    SUM_INSURED,
    PremiumLine,
    by_experience,
    line,
    special_rate,
)
from sifdesk.tea.proposal import Proposal
from sifdesk.tea.rates import Rates


def blending_value(proposal: Proposal) -> Exact:
    """Return the sum insured: the turnover, or last year's if that was higher (III 6)."""
    value = proposal.figure("turnover")
    if proposal["last_turnover"]:
        value = higher(SUM_INSURED, value, proposal.figure("last_turnover"))
    return value._replace(section="III 6")


def blending_lines(proposal: Proposal, insured: Exact, rates: Rates) -> Iterator[PremiumLine]:
    """Yield the lines of premium of a blending and packing policy."""
    rate = special_rate(proposal) or by_experience(rates.percent("blending_rate"), proposal, rates)
    yield line(PREMIUM, insured, rate)
    if proposal["fob"]:
        shipped = insured if proposal["fob_turnover"] is None else proposal.figure("fob_turnover")
        extras = add_up(N_("F.O.B. extras"), list(fob_extras(proposal, rates)), "III 10")
        yield line(N_("F.O.B. premium"), shipped, extras)
    if proposal["srcc_rate_pct"]:
        yield line(SRCC, insured, proposal.figure("srcc_rate_pct"), war_or_srcc=True)
