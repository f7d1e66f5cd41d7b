"""Gets month names and number formats from Babel.

Babel is imported on first use, so a command that writes no figure does not wait for it.
"""

from collections.abc import Callable
from decimal import MAX_PREC, Context, Decimal, localcontext
from functools import cache

NBSP = "\N{NO-BREAK SPACE}"
_NO_ROUNDING = Context(prec=MAX_PREC)  # the default context keeps only 28 digits


@cache
def month_names(code: str, *, abbreviated: bool = False) -> dict[int, str]:
    """Return a language's names for the months, by their numbers from 1."""
    from babel.dates import get_month_names

    return dict(get_month_names("abbreviated" if abbreviated else "wide", locale=code))


def weekday_names(code: str) -> list[str]:
    """Return a language's names for the days of the week, in full and abbreviated."""
    from babel.dates import get_day_names

    return [
        *get_day_names("wide", locale=code).values(),
        *get_day_names("abbreviated", locale=code).values(),
    ]


def format_digits(digits: str, code: str, grouped_as: str) -> str:
    """Write a plain decimal such as -1234.50 with a language's separators, keeping every digit.

    `grouped_as` is the locale that says where the separators go: en_IN has lakhs and crores.
    """
    places = len(digits.partition(".")[2])
    return _number_writer(code, grouped_as, places)(Decimal(digits))


@cache
def _number_writer(code: str, grouped_as: str, places: int) -> Callable[[Decimal], str]:
    """Return a function that writes numbers with so many decimals. Its pattern is parsed once."""
    from babel import Locale
    from babel.numbers import parse_pattern

    locale = Locale.parse(code)
    whole = Locale.parse(grouped_as).decimal_formats[None].pattern.partition(".")[0]
    pattern = parse_pattern(f"{whole}.{'0' * places}" if places else whole)

    def write(number: Decimal) -> str:
        with localcontext(_NO_ROUNDING):
            written: str = pattern.apply(number, locale)
        # Babel's French has a narrow space. Issued letters have the wide one, and must not change.
        return written.replace("\N{NARROW NO-BREAK SPACE}", NBSP)

    return write
