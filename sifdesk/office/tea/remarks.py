"""What the tariff leaves to the underwriter, and the desk therefore points out."""

from collections.abc import Iterator
from datetime import date

from sifdesk.law.messages import Message, message
from sifdesk.office.core.clock import today
from sifdesk.office.tea.consignments import running_out
from sifdesk.office.tea.policy import Policy
from sifdesk.store.tables.tea import EventKind
from sifdesk.tea.time_limits import for_statement

EXPIRING_TERMS = message(
    "A takeover is on the terms and rates of the expiring policy, unless the previous insurer "
    "asked for more or restricted the cover (I 1.5). Check them against that policy."
)


def late_statement(policy: Policy, day: date) -> Iterator[Message]:
    """Yield a remark if a crop policy's statement, taken on this day, is past its last day."""
    days = (day - for_statement(policy.last_day, policy.rates).last_day).days
    if policy.is_crop and days > 0:
        yield message(
            "The final statement is late: its {days} days had run out. "
            "The tariff provides for an adjustment by default instead (I 5.4).",
            days=policy.rates.whole("statement_days"),
        )


def sum_insured_warning(policy: Policy) -> Iterator[Message]:
    """Yield a warning if an open policy's sum insured runs out while its cover lasts."""
    if policy.is_running and today() <= policy.last_day:
        yield from running_out(policy)


def remarks_on(policy: Policy) -> Iterator[Message]:
    """Yield the remarks that stay on a policy's page."""
    if policy.is_provisional and not policy.issue:
        yield EXPIRING_TERMS
    yield from sum_insured_warning(policy)
    if adjustment := policy.last(EventKind.ADJUSTMENT):
        yield from late_statement(policy, adjustment.day)
