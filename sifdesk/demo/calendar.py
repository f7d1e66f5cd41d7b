"""The demo's day and crop year. Whatever day it is, nothing in the demo has happened after it."""

import os
from datetime import date, timedelta

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of, first_day
from sifdesk.office.core.clock import today


def _demo_day() -> date:
    """Return today, or the earlier day that the environment has fixed, as the tests do."""
    try:
        fixed = os.environ.get("SIFDESK_DEMO_DAY")
        return min(date.fromisoformat(fixed), today()) if fixed else today()
    except ValueError as error:
        raise Refused(_("SIFDESK_DEMO_DAY must be a date such as 2025-05-31.")) from error


DAY = _demo_day()
DROUGHT_YEAR = crop_year_of(DAY)


def by_now(day: date, days_ago: int = 0) -> date:
    """Return the day, or if it has not come yet, a recent one in the present crop year."""
    return min(day, max(DAY - timedelta(days_ago), first_day(DROUGHT_YEAR)))
