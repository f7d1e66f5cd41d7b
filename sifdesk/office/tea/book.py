"""The book at a glance: premium, claims and loss ratio, and the renewals that are due."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.law.quantities import WHOLE, half_up
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.tea.clients import terms_of_risk
from sifdesk.office.tea.insurer import tea_reading
from sifdesk.office.tea.labels import year_name
from sifdesk.office.tea.loss_history import year_of
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import read_policies
from sifdesk.office.tea.statistics import financial_year
from sifdesk.store.records import read
from sifdesk.store.tables.tea import EventKind, PastYear, Risk
from sifdesk.tea.keys import CHOICES

RENEWAL_DAYS = 120


class BookLine(NamedTuple):
    """Premium and net claims in paise, without War and SRCC."""

    name: str
    premium: int
    claims: int

    @property
    def loss_ratio(self) -> int | None:
        """In basis points. There is none without a premium."""
        return half_up(max(self.claims, 0) * WHOLE, self.premium) if self.premium > 0 else None


class RenewalDue(NamedTuple):
    """A policy that expires soon, or has expired, and is not yet renewed."""

    policy: str
    risk: str
    expiry: date
    premium: int
    stage: str


class BookAtAGlance(NamedTuple):
    """The whole book or one year of it, divided in three ways."""

    years: list[int]  # that could be chosen, the latest first
    total: BookLine
    by_section: list[BookLine]
    by_risk: list[BookLine]
    by_year: list[BookLine]
    renewals: list[RenewalDue]


class _Result(NamedTuple):
    risk: Risk
    year: int
    premium: int
    claims: int


def book_at_a_glance(
    office: Office, year: int | None = None, *, earlier_years: bool = False
) -> BookAtAGlance:
    """Sum up the issued policies of one financial year, or of all."""
    with tea_reading(office) as connection:
        policies = [policy for policy in read_policies(connection) if policy.issue]
        risks = {risk.risk: risk for risk in read(connection, Risk)}
        imported = read(connection, PastYear) if earlier_years else []
    results = list(map(_result, policies))
    for past in imported:
        claims = past.claims_paid + past.claims_outstanding - (past.recoveries or 0)
        results.append(_Result(risks[past.risk], past.year, past.premium, claims))
    years = sorted({result.year for result in results}, reverse=True)
    results = [result for result in results if year in (None, result.year)]
    return BookAtAGlance(
        years,
        _line(_("Total"), results),
        _lines(results, lambda result: _(CHOICES[str(terms_of_risk(result.risk)["section"])])),
        _lines(results, lambda result: result.risk.name),
        _lines(results, lambda result: year_name(result.year))[::-1],
        sorted(_renewals(policies), key=lambda due: (due.expiry, due.policy)),
    )


def _result(policy: Policy) -> _Result:
    year = year_of(policy)
    claims = year.claims_paid + year.claims_outstanding - year.recoveries
    return _Result(policy.risk, financial_year(policy), year.premium, claims)


def _line(name: str, results: Sequence[_Result]) -> BookLine:
    return BookLine(name, sum(one.premium for one in results), sum(one.claims for one in results))


def _lines(results: Sequence[_Result], name_of: Callable[[_Result], str]) -> list[BookLine]:
    groups: dict[str, list[_Result]] = defaultdict(list)
    for result in results:
        groups[name_of(result)].append(result)
    return [_line(name, groups[name]) for name in sorted(groups, key=_alphabetical)]


def _alphabetical(name: str) -> str:
    """Sort without the colon, so that Section I comes before Section II."""
    return name.casefold().replace(":", "").replace("\N{NO-BREAK SPACE}", " ")


def _renewals(policies: Sequence[Policy]) -> Iterator[RenewalDue]:
    horizon = today() + timedelta(days=RENEWAL_DAYS)
    for policy in policies:
        ended = policy.last_day < policy.expiry or policy.last(EventKind.DROPPED)
        renewal = policy.renewal
        if ended or not policy.is_renewable or policy.expiry > horizon:
            continue
        if renewal is None:
            stage = _("Expired") if policy.expiry < today() else _("Not yet quoted")
        elif not renewal.issue:
            stage = _("Renewal quoted")
        else:
            continue
        yield RenewalDue(policy.number, policy.risk.name, policy.expiry, policy.premium, stage)
