"""What earlier years mean for a renewal. A year is named by the calendar year it starts in."""

from collections.abc import Iterable
from dataclasses import dataclass

from sifdesk.law.messages import message
from sifdesk.law.quantities import plain
from sifdesk.tea.faults import Fault, Faults, raise_if_any
from sifdesk.tea.keys import CROP
from sifdesk.tea.proposal import Proposal
from sifdesk.tea.rates import Rates

_PARAGRAPH = {CROP: "I 9.2", "transit": "II (D)6", "blending": "III 9"}


@dataclass(frozen=True)
class YearResult:
    """A year's premium and claims in paise, without War and SRCC. Rows of a year add up."""

    year: int
    premium: int
    claims_paid: int = 0
    claims_outstanding: int = 0
    recoveries: int = 0
    adjusted: bool = True  # the premium is final


def experience_years(renewal_year: int, rates: Rates) -> range:
    """Return the years behind a loss ratio: 1993 to 1995 for the renewal of 1997."""
    expiring = renewal_year - 1
    return range(expiring - rates.whole("experience_years"), expiring)


def with_experience(
    proposal: Proposal, year: int, first_year: int, history: Iterable[YearResult], rates: Rates
) -> Proposal:
    """Return the proposal for `year` with its past premiums and claims, or as a fresh risk.

    `first_year` is when the present owner first insured, with any insurer (I 9.2, note 4).
    """
    fresh = proposal.changed(loss_ratio_pct=None, past_premiums=None, past_claims=None)
    years, paragraph = experience_years(year, rates), _PARAGRAPH[proposal["section"]]
    if first_year > years[0] or proposal["special_rate_pct"]:
        return fresh
    rows = [row for row in history if row.year in years]
    reasons = [
        message("The premium and claims of {year} are missing.", year=lacking)
        for lacking in years
        if all(row.year != lacking for row in rows)
    ] + [
        message("The premium of {year} is not finally adjusted.", year=row.year)
        for row in rows
        if proposal["section"] == CROP and not row.adjusted
    ]
    raise_if_any([Fault(why, paragraph, "past_premiums") for why in reasons])
    premiums = sum(row.premium for row in rows)
    if premiums <= 0:
        raise Faults(Fault(message("This must be above zero."), paragraph, "past_premiums"))
    claims = sum(row.claims_paid + row.claims_outstanding - row.recoveries for row in rows)
    return fresh.changed(past_premiums=plain(premiums, 2), past_claims=plain(max(claims, 0), 2))


def needs_fresh_proposal(
    year: int, last_proposal_year: int, rates: Rates, *, new_owner: bool = False
) -> bool:
    """Tell whether the renewal of `year` needs a new proposal form (I 3)."""
    return new_owner or year - last_proposal_year >= rates.whole("fresh_proposal_renewals")
