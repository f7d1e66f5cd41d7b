"""Section 32(2): whether the Board may consider a claim."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from sifdesk.law.event_year import last_day_to_claim
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import Declaration
from sifdesk.law.time_limits import TimeLimits


class Condition(NamedTuple):
    """One condition of section 32(2), and whether a claim meets it."""

    section: str
    met: bool
    finding: Message


def in_time(lodged_on: date, declarations: Sequence[Declaration], limits: TimeLimits) -> Condition:
    """Test that a claim was lodged by the last day that any of these declarations allows."""
    section = "s32(2)(a)"
    if not declarations:
        return Condition(section, False, message("No event year is declared for this insured."))
    last = max(last_day_to_claim(row, limits).value for row in declarations)
    finding = message(
        "Lodged on {day}; the last day is {last}.",
        day=Quantity(lodged_on.isoformat(), Measure.DATE),
        last=Quantity(last, Measure.DATE),
    )
    return Condition(section, lodged_on.isoformat() <= last, finding)


def land_conditions(*, registered: bool, changes_reported: bool) -> list[Condition]:
    """Test the two conditions that only a planter or a métayer must meet."""
    return [
        Condition(
            "s32(2)(b)",
            registered,
            message("The cane plantations are registered.")
            if registered
            else message("No cane plantation is registered for that crop year."),
        ),
        Condition(
            "s32(2)(c)",
            changes_reported,
            message("No change of area went unreported.")
            if changes_reported
            else message("A change of area was not reported to the Board."),
        ),
    ]
