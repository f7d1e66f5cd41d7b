"""Premiums and claims for the Tariff Advisory Committee: I 1.4, II (C)3 and III 5.2."""

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.tea.enabled import setting
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.loss_history import year_of
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import all_policies
from sifdesk.store import tables
from sifdesk.store.rows import Record
from sifdesk.tea.time_limits import policy_year

TEXTS = {
    "policy": N_("Policy"),
    "client": N_("Client"),
    "risk": N_("Garden or business"),
    "remarks": N_("Remarks"),
}
AMOUNTS = {
    "sum_insured": N_("Sum insured"),
    "premium": N_("Premium"),
    "claims_paid": N_("Claims paid"),
    "claims_outstanding": N_("Claims outstanding"),
    "recoveries": N_("Recoveries"),
    "war_premium": N_("War and SRCC premium"),
    "war_claims": N_("War and SRCC claims"),
}


def financial_year(policy: Policy) -> int:
    """The insurer's, from April, whatever the insured's own."""
    return policy_year(policy.start)


def statistics(office: Office, year: int) -> list[Record]:
    """A row for each policy that began in the year, as it stands today."""
    return [_row(p) for p in all_policies(office) if p.issue and financial_year(p) == year]


def years_with_policies(office: Office) -> list[int]:
    return sorted({financial_year(policy) for policy in all_policies(office) if policy.issue})


def sent_on(office: Office, year: int) -> str:
    with tea_reading(office) as connection:
        return setting(connection, f"statistics_{year}")


def mark_sent(office: Office, year: int) -> None:
    with tea_changing(office, f"statistics {year}") as change:
        change.put(tables.settings, name=f"tea_statistics_{year}", value=today().isoformat())


def _row(policy: Policy) -> Record:
    year = year_of(policy)
    war = [claim for claim in policy.claims if claim.war_or_srcc]
    remarks = [
        "" if year.adjusted else _("Not finally adjusted"),
        _("Old special rate") if policy.terms["special_rate_pct"] else "",
    ]
    return {
        "section": policy.terms["section"],
        "policy": policy.number,
        "client": policy.client["name"],
        "risk": policy.risk["name"],
        "remarks": "; ".join(filter(None, remarks)),
        "sum_insured": policy.latest("sum_insured"),
        "premium": year.premium,
        "claims_paid": year.claims_paid,
        "claims_outstanding": year.claims_outstanding,
        "recoveries": year.recoveries,
        "war_premium": policy.latest("war_and_srcc"),
        "war_claims": sum(claim.assessed.amount - claim.recovered for claim in war),
    }
