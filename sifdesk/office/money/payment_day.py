"""The day by which the Board says that it will pay a crop year's compensation.

The Act sets no such day, so planters are told one only when the Board has stated it.
"""

from datetime import date

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.records import get
from sifdesk.store.tables.core import Setting

_SETTING = "compensation_payment_day_{year}"


def state_payment_day(office: Office, crop_year: int, day: date | None) -> None:
    """Store the Board's day, or with None take it back."""
    if day and day < clock.today():
        refuse_field("day", _("This date has already passed."))
    name = _SETTING.format(year=crop_year)
    with office.changing(Right.APPROVE, "settings", name) as change:
        change.save(Setting(name=name, value=day.isoformat() if day else ""))


def expected_payment_day(connection: Connection, crop_year: int) -> date | None:
    """Return the day that the Board has stated, unless it has passed."""
    stated = get(connection, Setting, _SETTING.format(year=crop_year))
    day = date.fromisoformat(stated.value) if stated and stated.value else None
    return day if day and day >= clock.today() else None
