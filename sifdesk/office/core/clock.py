"""Tells the day and time by this computer's clock."""

from datetime import date, datetime

from sifdesk.language import current


def today() -> date:
    return datetime.now().astimezone().date()


def local_day(at: str) -> date:
    """Return the local day of a time that the journal keeps in UTC."""
    return datetime.fromisoformat(at).astimezone().date()


def moment(at: str) -> str:
    """Return a journal's time as local words. One from a broken clock is shown as it came."""
    try:
        local = datetime.fromisoformat(at).astimezone()
    except (ValueError, OverflowError, OSError):
        return at
    return f"{current().date(local.date())} {local:%H:%M}"
