"""Reads dates and crop years as people write them. Mauritius writes the day first."""

import re
from datetime import UTC, date, datetime
from functools import cache

from sifdesk.language import LANGUAGES, _
from sifdesk.language.folding import fold
from sifdesk.language.locale_data import month_names, weekday_names
from sifdesk.language.numbers import Unreadable

YEARS = range(1900, 2200)
_TIME = re.compile(r"[ t,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
_YEAR_LAST = re.compile(r"(\d{1,2})[/.\- ]+(\d{1,2})[/.\- ]+(\d{4}|\d\d)")
_YEAR_FIRST = re.compile(r"(\d{4})[/.\- ]+(\d{1,2})[/.\- ]+(\d{1,2})|(\d{4})(\d\d)(\d\d)")
_CROP_YEAR = re.compile(r"(\d{4})(?:[.,]0+)?|(\d{4}|\d\d) ?[/\-–] ?(\d\d|\d{4})")
_IGNORED_WORDS = {"st", "nd", "rd", "th", "er", "le", "of", "the"}


def order_of(text: str) -> str | None:
    """Return "day" or "month" if the date can be read with only that one first, or else None."""
    if match := _YEAR_LAST.fullmatch(_without_time(text)):
        first, second = int(match[1]), int(match[2])
        if (first > 12) != (second > 12):
            return "day" if first > 12 else "month"
    return None


def reads_either_order(text: str) -> bool:
    """Say whether the text gives two different dates, as 04/09/2023 does."""
    match = _YEAR_LAST.fullmatch(_without_time(text))
    return match is not None and int(match[1]) != int(match[2]) and order_of(text) is None


def read_date(text: str, *, month_first: bool = False) -> date:
    """Read a date in figures or in English or French words, ignoring any time of day."""
    text = _without_time(text)
    try:
        if match := _YEAR_FIRST.fullmatch(text):
            year, month, day = (part for part in match.groups() if part)
        elif match := _YEAR_LAST.fullmatch(text):
            day, month, year = match.group(*((2, 1, 3) if month_first else (1, 2, 3)))
        else:
            day, month, year = _split_date_in_words(text)
        if (number := _full_year(year)) in YEARS:
            return date(number, int(month), int(day))
    except ValueError:
        pass
    raise Unreadable(_("a date, such as 04/09/2023 or 4 September 2023"))


def read_crop_year(text: str) -> int:
    """Read a crop year as the year it starts in: 2023/24 is 2023."""
    text = re.sub(r"^(\d)[,' ](\d{3})$", r"\1\2", fold(text))
    if match := _CROP_YEAR.fullmatch(text):
        year = _full_year(match[1] or match[2])
        if year in YEARS and (not match[3] or str(year + 1).endswith(match[3])):
            return year
    raise Unreadable(_("a crop year, such as 2023 or 2023/24"))


def _full_year(digits: str) -> int:
    """Put a two-digit year in the recent past, or in next year, when a due date may fall."""
    if len(digits) != 2:
        return int(digits)
    latest = datetime.now(UTC).year + 1
    return latest - (latest - int(digits)) % 100


def _without_time(text: str) -> str:
    return _TIME.sub("", fold(text))


def _split_date_in_words(text: str) -> tuple[str, str, str]:
    """Return the day, month number and year of a date such as "Monday 4th September 2023"."""
    words = [word for word in re.findall("[a-z]+", text) if word not in _IGNORED_WORDS]
    if len(words) == 2 and words[0] in _weekdays():
        del words[0]
    first, second = re.findall("[0-9]+", text)
    month = len(words) == 1 and _month_named(words[0])
    if not month:
        raise ValueError(text)
    day, year = (second, first) if len(first) == 4 else (first, second)
    return day, str(month), year


def _month_named(word: str) -> int | None:
    """Return a month's number. A language is loaded only if those before it lack the word."""
    found = (_month_numbers(code).get(word) for code in LANGUAGES)
    return next(filter(None, found), None)


@cache
def _month_numbers(code: str) -> dict[str, int]:
    """Return the number of each month by its folded names and abbreviations in a language."""
    months = {"sept": 9, "fev": 2, "aou": 8}  # abbreviations that people also type
    for names in (month_names(code), month_names(code, abbreviated=True)):
        months |= {fold(name).rstrip("."): number for number, name in names.items()}
    return months


@cache
def _weekdays() -> set[str]:
    return {fold(name).rstrip(".") for code in LANGUAGES for name in weekday_names(code)}
