"""The day, by this computer's clock."""

from datetime import date, datetime


def today() -> date:
    return datetime.now().astimezone().date()


def local_day(at: str) -> date:
    """The journal keeps its times in UTC."""
    return datetime.fromisoformat(at).astimezone().date()
