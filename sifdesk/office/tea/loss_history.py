"""A risk's earlier years, from its policies here and from what was imported."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.core.office import Office
from sifdesk.office.tea.clients import terms_of_risk
from sifdesk.office.tea.insurer import own_rates, tea_reading
from sifdesk.office.tea.labels import year_name
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import read_policies
from sifdesk.office.tea.shipped_rates import EnteredRate, rates_on
from sifdesk.store.records import get, read
from sifdesk.store.tables import tea
from sifdesk.store.tables.tea import EventKind, PastYear, Risk, RiskKind
from sifdesk.tea.changes import ready_to_issue
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.keys import HELD_BACK
from sifdesk.tea.proposal import Proposal, proposal_from
from sifdesk.tea.quote import Quote, quote
from sifdesk.tea.rate_paid import is_loaded, rate_charged, tariff_rate, with_rate_paid
from sifdesk.tea.rates import Rates
from sifdesk.tea.renewal import YearResult, experience_years, with_experience
from sifdesk.tea.time_limits import policy_year

RATIO_KEYS = ("loss_ratio_pct", "past_premiums", "past_claims")


def year_of(policy: Policy) -> YearResult:
    """Return a policy's premium and claims, without War and SRCC (I 9.2, notes 1 and 2)."""
    claims = [claim for claim in policy.claims if not claim.assessment.war_or_srcc]
    return YearResult(
        policy.year,
        policy.premium - policy.war_and_srcc,
        sum(claim.paid for claim in claims),
        sum(claim.outstanding for claim in claims),
        sum(claim.recovered for claim in claims),
        bool(policy.adjustment or not policy.is_annual),
    )


class Rating(NamedTuple):
    """A proposal with its loss ratio filled in, its quote, and the rates that were used."""

    terms: Proposal
    quote: Quote
    rates: Rates


@dataclass(frozen=True)
class Experience:
    """A risk's past, read once so that a form can rate a proposal at each keystroke."""

    risk: Risk
    policies: list[Policy]  # issued to the present owner
    imported: list[PastYear]
    own_rates: list[EnteredRate]
    crop_policies: list[Policy]  # issued to the same client, on any garden

    @property
    def years(self) -> list[YearResult]:
        imported = [
            YearResult(
                r.year,
                r.premium,
                r.claims_paid,
                r.claims_outstanding,
                r.recoveries or 0,
            )
            for r in self.imported
        ]
        return [*imported, *map(year_of, self.policies)]

    def rate(
        self, values: Mapping[str, object], *, takeover: bool = False, issuing: bool = False
    ) -> Rating:
        """Rate a proposal, with its loss ratio taken from the record.

        Only a takeover may use the figures that the proposer gives.
        """
        given = {k: v for k, v in values.items() if takeover or k not in RATIO_KEYS}
        terms = proposal_from(given | terms_of_risk(self.risk))
        start = terms["start"]
        if start is None:
            why = message("Missing: {label}.", label=message(terms.label("start")))
            raise Faults(Fault(why, key="start"))
        rates, year = rates_on(start, self.own_rates), policy_year(start, self.risk.first_month)
        if all(terms[name] is None for name in RATIO_KEYS):
            years = self.years
            since = self.risk.owner_since or min([year, *(past.year for past in years)])
            terms = with_experience(terms, year, since, years, rates)
            terms = self._with_rate_paid(terms, year, rates)
        for crop in self.crop_policies if terms["agreed_value"] else ():
            if crop.first_day <= start <= crop.last_day:
                why = message(
                    "An agreed value needs an owner with no crop policy. This client has {policy}.",
                    policy=crop.number,
                )
                raise Faults(Fault(why, "II (A)1(c)", "agreed_value"))
        if terms.lots:
            crops = [self._crop(each) for each in experience_years(year, rates)]
            terms = terms.changed(past_crops_kg=crops) if all(crops) else terms
            earlier = [policy for policy in self.policies if policy.start < start]
            check_brought_forward(terms, earlier[-1] if earlier else None)
        return Rating(terms, (ready_to_issue if issuing else quote)(terms, rates), rates)

    def _with_rate_paid(self, terms: Proposal, year: int, rates: Rates) -> Proposal:
        """Fill in the rate that a loading starts from.

        An imported year has no rate. Then the typed rate stands, or that year takes the tariff's.
        """
        if not is_loaded(terms, rates):
            return terms
        wanted = experience_years(year, rates)
        paid = [
            (premium, rate_charged(policy.terms, policy.rates))
            for policy in self.policies
            if policy.year in wanted and policy.terms["cover"] == "full"
            if (premium := year_of(policy).premium) > 0
        ]
        unknown = sum(past.premium for past in self.imported if past.year in wanted)
        if not paid or (unknown and terms["rate_paid_pct"]):
            return terms
        return with_rate_paid(terms, [*paid, (unknown, tariff_rate(terms, rates))])

    def describe_years(self, terms: Proposal, rates: Rates) -> Iterator[Message]:
        """Yield a sentence for each year behind the loss ratio of these terms."""
        wanted = experience_years(policy_year(terms["start"], self.risk.first_month), rates)
        for past in sorted(self.years, key=lambda past: past.year):
            if terms["past_premiums"] and past.year in wanted:
                net = past.claims_paid + past.claims_outstanding - past.recoveries
                yield message(
                    "{year}: premium {premium}, net claims {claims}.",
                    year=year_name(past.year),
                    premium=Quantity(past.premium, Measure.RUPEES),
                    claims=Quantity(net, Measure.RUPEES),
                )
        if terms["rate_paid_pct"] and is_loaded(terms, rates):
            rate = terms.figure("rate_paid_pct").quantity
            yield message("The loading is on the rate that was paid, {rate}.", rate=rate)
        elif is_loaded(terms, rates):
            yield message(
                "The rate paid is not on record, so the loading is applied to the tariff's rate. "
                "Enter the rate paid."
            )

    def _crop(self, year: int) -> Fraction:
        """Return a year's actual crop in kilograms. An adjustment by default does not give one."""
        imported = sum(Fraction(r.crop or 0, 100) for r in self.imported if r.year == year)
        stated = [p for p in self.policies if p.year == year and p.last(EventKind.ADJUSTMENT)]
        lots = [lot for policy in stated for lot in policy.terms.lots]
        return Fraction(
            imported + sum(lot["kg"] - (lot["brought_forward_kg"] or 0) for lot in lots)
        )


def check_brought_forward(terms: Proposal, previous: Policy | None) -> None:
    """Refuse more tea brought forward than the last policy charged as held back (I 13(B))."""
    if previous is None:
        return
    left = sum(lot["kg"] for lot in previous.terms.lots if lot["to"] == HELD_BACK)
    for place, lot in enumerate(terms.lots):
        left -= lot["brought_forward_kg"] or 0
        if left < 0:
            why = message(
                "This is more than the held-back tea that was charged on {policy}.",
                policy=previous.number,
            )
            raise Faults(Fault(why, "I 13(B)", "brought_forward_kg", place))


def read_experience(connection: Connection, risk: str) -> Experience:
    """Read a risk's policies and imported years, and the user's own rates."""
    stored = get(connection, Risk, risk)
    if stored is None:
        raise Refused(_("Add the garden, factory or business first."))
    policies = read_policies(connection, risk)
    return Experience(
        stored,
        [p for p in policies if p.issue and p.quotation.client == stored.client],
        read(connection, PastYear, tea.past_years.c.risk == risk),
        own_rates(connection),
        [
            policy
            for garden in read(connection, Risk, tea.risks.c.client == stored.client)
            if stored.kind == RiskKind.TRANSIT and garden.kind == RiskKind.GARDEN
            for policy in read_policies(connection, garden.risk)
            if policy.issue and policy.quotation.client == stored.client
        ],
    )


def experience_of(office: Office, risk: str) -> Experience:
    with tea_reading(office) as connection:
        return read_experience(connection, risk)
