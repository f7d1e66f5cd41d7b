"""Crop years and last days."""

from calendar import SATURDAY, monthrange
from dataclasses import dataclass
from datetime import date, timedelta

from sifdesk.law.rates import Rates

FIRST_MONTH = 6  # section 2: a crop year starts on 1 June
NOTARY_MONTHS = 1
REVIEW_YEARS = 5


def crop_year_of(day: date) -> int:
    return day.year if day.month >= FIRST_MONTH else day.year - 1


def first_day(crop_year: int) -> date:
    return date(crop_year, FIRST_MONTH, 1)


def months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


@dataclass(frozen=True)
class TimeLimits:
    """The last days that the Act fixes for one crop year."""

    rates: Rates
    public_holidays: frozenset[date]

    def last_day(self, day: date) -> date:
        """Move a last day to the next working day, if the office is shut and the rates say so."""
        if self.rates.extend_to_working_day.value:
            while day.weekday() >= SATURDAY or day in self.public_holidays:
                day += timedelta(days=1)
        return day

    def for_registration(self) -> date:
        """Return the last day to register (section 40(2))."""
        month, day = divmod(self.rates.registration_last_day.value, 100)
        return self.last_day(date(self.rates.crop_year, month, day))

    def for_fire_notice(self, fire_date: date) -> date:
        """Return the last day to give notice of a fire (section 35(1))."""
        return self.last_day(fire_date + timedelta(days=self.rates.fire_notice_days.value))

    def for_price(self) -> date:
        """Return the last day for the Minister to determine the sugar prices (section 47(1))."""
        return self._yearly("price_last_day", 0)

    def for_declaration(self) -> date:
        """Return the last day to declare an event year (section 25(1))."""
        return self._yearly("declaration_last_day", 2)

    def for_request(self) -> date:
        """Return the last day for an insured to request a declaration (section 25(4))."""
        return self._yearly("request_last_day", 2)

    def for_answer(self) -> date:
        """Return the last day for the Board to answer such a request (section 25(5))."""
        return self._yearly("answer_last_day", 2)

    def for_notary(self, deed_on: date) -> date:
        """Return the last day for a notary to notify a deed (section 41(1))."""
        return self.last_day(months_after(deed_on, NOTARY_MONTHS))

    def for_review(self, reviewed_on: date) -> date:
        """Return the last day for the actuary's next review (section 48(1))."""
        return self.last_day(months_after(reviewed_on, 12 * REVIEW_YEARS))

    def _yearly(self, rate: str, years_later: int) -> date:
        month, day = divmod(self.rates.by_name[rate].value, 100)
        return self.last_day(date(self.rates.crop_year + years_later, month, day))
