"""Premiums and claims for the Tariff Advisory Committee: I 1.4, II (C)3 and III 5.2."""

from datetime import date
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.tea.enabled import save_setting, setting
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.loss_history import year_of
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import all_policies
from sifdesk.tea.time_limits import policy_year


class Amounts(NamedTuple):
    """The figures that the Committee asks for, in paise. War and SRCC are kept apart."""

    sum_insured: int = 0
    premium: int = 0
    claims_paid: int = 0
    claims_outstanding: int = 0
    recoveries: int = 0
    war_premium: int = 0
    war_claims: int = 0

    @property
    def net_claims(self) -> int:
        return self.claims_paid + self.claims_outstanding - self.recoveries


AMOUNT_LABELS = {
    "sum_insured": N_("Sum insured"),
    "premium": N_("Premium"),
    "claims_paid": N_("Claims paid"),
    "claims_outstanding": N_("Claims outstanding"),
    "recoveries": N_("Recoveries"),
    "war_premium": N_("War and SRCC premium"),
    "war_claims": N_("War and SRCC claims"),
}


class PolicyStatistics(NamedTuple):
    """One policy's line in the yearly statistics."""

    section: str
    policy: str
    client: str
    risk: str
    remarks: str
    amounts: Amounts


def financial_year(policy: Policy) -> int:
    """Return the insurer's year, from April, in which a policy starts."""
    return policy_year(policy.start)


def statistics(office: Office, year: int) -> list[PolicyStatistics]:
    """Return a line for each policy that began in the year, as it stands today."""
    return [_row(p) for p in all_policies(office) if p.issue and financial_year(p) == year]


def years_with_policies(office: Office) -> list[int]:
    return sorted({financial_year(policy) for policy in all_policies(office) if policy.issue})


def sent_on(office: Office, year: int) -> date | None:
    """Return the day on which a year's statistics were marked as sent, if they were."""
    with tea_reading(office) as connection:
        day = setting(connection, f"statistics_{year}")
    return date.fromisoformat(day) if day else None


def mark_sent(office: Office, year: int) -> None:
    """Record that a year's statistics were sent today."""
    with tea_changing(office, f"statistics {year}") as change:
        save_setting(change, f"statistics_{year}", today().isoformat())


def _row(policy: Policy) -> PolicyStatistics:
    year = year_of(policy)
    war = [claim for claim in policy.claims if claim.assessment.war_or_srcc]
    remarks = [
        "" if year.adjusted else _("Not finally adjusted"),
        _("Old special rate") if policy.terms["special_rate_pct"] else "",
    ]
    return PolicyStatistics(
        section=policy.terms["section"],
        policy=policy.number,
        client=policy.client.name,
        risk=policy.risk.name,
        remarks="; ".join(filter(None, remarks)),
        amounts=Amounts(
            sum_insured=policy.sum_insured,
            premium=year.premium,
            claims_paid=year.claims_paid,
            claims_outstanding=year.claims_outstanding,
            recoveries=year.recoveries,
            war_premium=policy.war_and_srcc,
            war_claims=sum(claim.payable - claim.recovered for claim in war),
        ),
    )
