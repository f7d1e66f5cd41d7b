"""The day, by this computer's clock."""

from datetime import date, datetime

from sifdesk.language import current


def today() -> date:
    return datetime.now().astimezone().date()


def local_day(at: str) -> date:
    """The journal keeps its times in UTC."""
    return datetime.fromisoformat(at).astimezone().date()


def moment(at: str) -> str:
    """The local day and time. One from a laptop's broken clock is shown as it came."""
    try:
        local = datetime.fromisoformat(at).astimezone()
    except (ValueError, OverflowError, OSError):
        return at
    return f"{current().date(local.date())} {local:%H:%M}"
