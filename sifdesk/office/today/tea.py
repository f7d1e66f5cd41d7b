"""What needs doing for the tea desk."""

from collections.abc import Iterator

from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.tea.enabled import is_on
from sifdesk.office.today.task import Task


def tasks(office: Office) -> Iterator[Task]:
    """Yield the next steps of every policy, and the statistics that are still to be sent."""
    if not is_on(office) or not office.may(Right.KEEP_TEA):
        return
    from sifdesk.language.rupees_india import indian
    from sifdesk.office.tea.deadlines import next_steps
    from sifdesk.office.tea.labels import year_name
    from sifdesk.office.tea.policy_store import all_policies
    from sifdesk.office.tea.remarks import sum_insured_warning
    from sifdesk.office.tea.statistics import financial_year, sent_on
    from sifdesk.tea.time_limits import for_statistics, policy_year

    policies = all_policies(office)
    for policy in policies:
        subject = f"{policy.risk.name}, {policy.number}"
        for text, day in next_steps(policy):
            yield Task(subject, text, ("tea", policy.number), day, Right.KEEP_TEA)
        for warning in map(indian().say, sum_insured_warning(policy)):
            yield Task(subject, warning, ("tea", policy.number), None, Right.KEEP_TEA)
    for year in sorted({financial_year(policy) for policy in policies if policy.issue}):
        if year < policy_year(today()) and not sent_on(office, year):
            limit, subject = for_statistics(year), _("Tea, {year}", year=year_name(year))
            yield Task(subject, f"{_(limit.label)}.", ("tea", year), limit.last_day, Right.KEEP_TEA)
