"""Financial years, and the setting that says when they end."""

from calendar import monthrange
from datetime import date, timedelta
from typing import NamedTuple, Self

from sqlalchemy import Connection, func, select

from sifdesk.language import _, current
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.store.records import get
from sifdesk.store.tables.core import Setting
from sifdesk.store.tables.money import ledger_entries

_YEAR_END, _UNTIL_SET = "financial_year_end", "06-30"
DAY = timedelta(1)
YEARS = range(1900, 3000)  # in which a period can lie


class Period(NamedTuple):
    """The days from `first` to `last`, both included."""

    first: date
    last: date

    @classmethod
    def year_to(cls, last: date) -> Self:
        """Return the twelve months that end on a day."""
        return cls(same_day_in(last.year - 1, last) + DAY, last)

    @property
    def before(self) -> "Period":
        """The same period a year earlier."""
        eve = self.first - DAY
        return Period(
            same_day_in(eve.year - 1, eve) + DAY, same_day_in(self.last.year - 1, self.last)
        )

    @property
    def title(self) -> str:
        first, last = current().date(self.first), current().date(self.last)
        if self == Period.year_to(self.last):
            return _("Year to {last}", last=last)
        return _("From {first} to {last}", first=first, last=last)


def period_of(first: date | None, last: date) -> Period:
    """Return the period between two days that somebody gave, or the year to the last of them."""
    for field, day in (("first", first), ("last", last)):
        if day and day.year not in YEARS:
            refuse_field(field, _("Check the year of this date."))
    if first and first > last:
        refuse_field("first", _("The first day cannot be after the last."))
    return Period(first, last) if first else Period.year_to(last)


def same_day_in(year: int, day: date) -> date:
    """Return this day and month in another year. The end of February stays the end of February."""
    ends_month = day.day == monthrange(day.year, day.month)[1]
    return date(year, day.month, monthrange(year, day.month)[1] if ends_month else day.day)


def financial_year(connection: Connection, day: date) -> Period:
    """Return the financial year in which a day falls."""
    stored = get(connection, Setting, _YEAR_END)
    end = date.fromisoformat(f"2001-{stored.value if stored else _UNTIL_SET}")
    year = day.year if day <= same_day_in(day.year, end) else day.year + 1
    return Period(same_day_in(year - 1, end) + DAY, same_day_in(year, end))


def financial_years(office: Office) -> list[Period]:
    """Return the financial years from the ledger's first entry until now, latest first."""
    with office.reading() as connection:
        years = [financial_year(connection, today())]
        first = connection.scalar(select(func.min(ledger_entries.c.day)))
        while first and first < years[-1].first.isoformat() and years[-1].first.year in YEARS:
            years.append(financial_year(connection, years[-1].first - DAY))
    return years


def set_year_end(office: Office, last: date) -> None:
    """Make every financial year end on this day and month. No posting or closing changes."""
    with office.changing(Right.KEEP_LEDGER, "settings", _YEAR_END) as change:
        change.save(Setting(name=_YEAR_END, value=f"{same_day_in(2001, last):%m-%d}"))
