"""What a number format makes of a number, where that changes what the number means."""

import operator
import re
from collections.abc import Callable
from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import NamedTuple

from sifdesk.sheets.formats.grid import Formatted, NoValue, Percent

MOST_DIGITS = 15  # that a spreadsheet keeps of a number
_LAST_DAY = 2_950_000  # no date lies beyond the year 9999
_LONGEST = 255  # characters in a format
_DATE_IDS = (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
BUILT_IN = {9: "0%", 10: "0.00%"} | dict.fromkeys(_DATE_IDS, "dd/mm/yyyy")  # that matter here

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|e[+-]|am/pm|a/p|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)\]")
_TESTS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGIT = ("0", "#", "?")
_PUNCTUATION = " \xa0\u202f-–/()+:.,'’_"
_SHOWN_NUMBER = re.compile(r"([^0-9]*)([0-9](?:[0-9\s.,'’/-]*[0-9])?)(?:E[+-]\d+)?([^0-9]*)")


class _Section(NamedTuple):
    """One of a format's parts between semicolons."""

    condition: tuple[str, float] | None
    is_date: bool
    percent: bool
    scale: int
    decimals: int | None  # None for as many as the number has
    pattern: tuple[str, ...]  # digits' places, and the text around them marked by a quote
    unit: str
    is_code: bool  # whole digits that are padded with zeros or grouped by dashes or spaces

    @property
    def matters(self) -> bool:
        return bool(self.is_date or self.percent or self.scale or self.unit or self.is_code)


def matters(code: str) -> bool:
    """Tell whether a number in this format can mean something other than its plain value."""
    return any(section.matters for section in _sections(code))


def is_date(code: str) -> bool:
    return _sections(code)[0].is_date


def as_displayed(value: float, code: str, *, from_1904: bool = False) -> object:
    """Return a number as its format shows it, where that changes what it means.

    301 formatted 0000000 is an account with its zeros, and 0.105 formatted 0.0% is 10.5%.
    """
    sections = _sections(code)
    section = next(
        (s for s in sections if not s.condition or _TESTS[s.condition[0]](value, s.condition[1])),
        sections[-1],
    )
    if not section.matters or not abs(value) < 10**MOST_DIGITS:
        return value
    if section.is_date:
        return day_of(value, from_1904=from_1904) if 0 < value < _LAST_DAY else value
    number = decimal_of(value)
    if section.percent:
        return Percent(decimal_of(value * 100))
    if not (section.unit or section.scale) and (value < 0 or value % 1):
        return value
    shown = _written(number.scaleb(-section.scale), section)
    if shown.isdecimal() and not section.scale:
        return shown
    return Formatted(number, shown, section.unit, section.scale)


def as_shown(value: float, shown: str, scale: int = 0) -> object:
    """Do the same for a file that gives the text which a number shows, in place of its format."""
    parts = _SHOWN_NUMBER.fullmatch(shown := shown.strip())
    if re.match(r"#[^#\d]|Err\s?:", shown):  # an error's value is given as 0
        return NoValue(shown)
    if not parts or not abs(value) < 10**MOST_DIGITS:
        return value
    unit = (parts[1] + parts[3]).strip(_PUNCTUATION + "\N{MINUS SIGN}")
    if unit == "%" and not shows(value, shown):
        return Percent(decimal_of(value * 100))
    if not scale and not shows(value, shown):
        scale = next((n for n in (3, 6, 9) if abs(value) >= 1 and shows(value / 10**n, shown)), 0)
    if unit or scale:
        return Formatted(decimal_of(value), shown, unit, scale)
    digits = re.sub("[^0-9]", "", parts[2])
    if len(digits) < 40 and int(digits) == value and re.match(r"0.|\d+[-/]", parts[2]):
        return shown if shown == digits else Formatted(decimal_of(value), shown)
    return value


def shows(value: float, shown: str) -> bool:
    """Tell whether a text has this number's digits, rounded to some number of decimals."""
    digits = re.sub("[^0-9]", "", shown)
    decimals = re.search(r"[.,]([0-9]{1,20})[^0-9]*$", shown)
    return 0 < len(digits) < 40 and any(
        abs(abs(decimal_of(value)).scaleb(places) - int(digits)) <= Decimal("0.5")
        for places in (0, len(decimals[1]) if decimals else 0)
    )


def scale_of(code: str) -> int:
    """Return the power of ten by which a format divides its numbers."""
    return _sections(code)[0].scale


def decimal_of(value: float | Decimal) -> Decimal:
    """Return a spreadsheet's number without what binary arithmetic left behind in it."""
    return Decimal(f"{Decimal(f'{value:.{MOST_DIGITS}g}').normalize():f}")


def day_of(serial: float, *, from_1904: bool = False) -> date:
    """Return the day, with its time if it has one, that a spreadsheet stores as this number."""
    first = datetime.fromisoformat("1904-01-01" if from_1904 else "1899-12-30")
    moment = first + timedelta(seconds=round(serial * 86_400))
    return moment if serial % 1 else moment.date()


@lru_cache(maxsize=4096)
def _sections(code: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = list(map(_section, parts))
    # Without conditions, the other parts are for negatives, zero and text, in the same unit.
    return sections if any(section.condition for section in sections) else sections[:1]


def _section(tokens: list[str]) -> _Section:
    bare = "".join(token for token in tokens if token[0] not in '"\\_*[').lower()
    figures = re.sub(r"s[.,]0+", "s", bare)  # fractions of a second
    is_date = bool(re.search("[dmyhs]", bare)) and not re.search("[0#?]|general", figures)
    mantissa = re.split("e[+-]", bare)[0]
    thousands = re.findall(r"(?<=[0#?]),+(?![,0#?])", mantissa)
    decimals = re.search(r"\.([0#?]*)", mantissa[len(re.split("[0#?]", mantissa)[0]) :])
    pattern = tuple(filter(None, map(_piece, tokens)))
    places = [at for at, piece in enumerate(pattern) if piece in _DIGIT]
    texts = "".join(piece[1:] for piece in pattern)
    grouped = bool(places) and any(piece[1:] for piece in pattern[places[0] : places[-1]])
    whole = bool(places) and not decimals and not re.search("/|general", bare) and mantissa == bare
    condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    adds_a_minus = texts.strip() in ("-", "()") and not (grouped or condition)
    return _Section(
        condition=(condition[1], float(condition[2])) if condition else None,
        is_date=is_date,
        percent="%" in bare,
        scale=min(3 * len("".join(thousands)), 12),
        decimals=len(decimals[1]) if decimals else 0 if whole else None,
        pattern=pattern,
        unit="-" if adds_a_minus and places else texts.strip(_PUNCTUATION + "0123456789"),
        is_code=whole and (pattern.count("0") > 1 or (grouped and "#" not in pattern)),
    )


def _piece(token: str) -> str:
    """Return a digit's place as it is, text after a quote, and nothing for all else."""
    if token in _DIGIT:
        return token
    if token.lower() in ("general", "@"):
        return "#"
    if token[0] in '"\\':
        return '"' + token[1:].removesuffix('"')
    if token.startswith("[$"):  # a currency, and after the dash a language
        return '"' + token[2:-1].partition("-")[0]
    return "" if len(token) > 1 or token in ".,%" else '"' + token


def _written(number: Decimal, section: _Section) -> str:
    """Write a number as the section shows it, but without separators of thousands."""
    places = [at for at, piece in enumerate(section.pattern) if piece in _DIGIT]
    pieces = [piece[1:] for piece in section.pattern]
    if section.decimals is not None and section.decimals < 10:
        number = number.quantize(Decimal(1).scaleb(-section.decimals), ROUND_HALF_UP)
    digits = f"{number:f}"
    if section.is_code and number >= 0:
        for at in reversed(places):
            pieces[at] = digits[-1:] or ("0" if section.pattern[at] == "0" else "")
            digits = digits[:-1]
    if places:
        pieces[places[0]] = digits + pieces[places[0]]
    return "".join(pieces).strip()
