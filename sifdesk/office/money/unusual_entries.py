"""When an entry that one person types needs a second person."""

from datetime import date, timedelta
from typing import Final

from sqlalchemy import Connection

from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import RUPEE, Cents, Measure, Quantity
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import rs
from sifdesk.store.records import get
from sifdesk.store.tables.core import Setting

LIMIT: Final = "second_person_limit"  # the name of the setting, which is in cents
_USUAL_LIMIT: Final = 1_000_000 * RUPEE
_MOST_DAYS_BACK: Final = 90


def limit_for_one_person(connection: Connection) -> Cents:
    stored = get(connection, Setting, LIMIT)
    return int(stored.value) if stored else _USUAL_LIMIT


def why_too_large(connection: Connection, amount: Cents, earlier: Cents = 0) -> Message | None:
    """Say why an amount needs a second person. `earlier` is what was posted like it today."""
    limit = rs(most := limit_for_one_person(connection))
    if amount > most:
        return message(
            "{amount} is more than the {limit} that one person may post.",
            amount=rs(amount),
            limit=limit,
        )
    if amount + earlier > most:
        return message(
            "With today's other entries of this kind it comes to {amount}, which is more than the "
            "{limit} that one person may post.",
            amount=rs(amount + earlier),
            limit=limit,
        )
    return None


def why_too_old(day: date) -> Message | None:
    if day >= today() - timedelta(_MOST_DAYS_BACK):
        return None
    return message(
        "It is dated {day}, which is more than {days} days ago.",
        day=Quantity(day.isoformat(), Measure.DATE),
        days=_MOST_DAYS_BACK,
    )


def both(first: Message | None, second: Message | None) -> Message | None:
    """Return the reasons that there are, as one message."""
    if first and second:
        return message("{reason} {other_reason}", reason=first, other_reason=second)
    return first or second


def set_limit(office: Office, amount: Cents) -> None:
    """Set the most that one person may post. Those who keep the ledger cannot."""
    with office.changing(Right.SET_RATES, "settings", LIMIT) as change:
        change.save(Setting(name=LIMIT, value=str(amount)))
