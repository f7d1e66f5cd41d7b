"""Reads numbers as people write them. Nothing is rounded and nothing is guessed."""

import re
import unicodedata
from decimal import Decimal

from sifdesk.language import _
from sifdesk.law.quantities import Measure

POINT, COMMA = ".", ","

_UNIT_PATTERNS = {
    Measure.RUPEES: r"^(rs\.?|mur|₨)|(rs\.?|mur|/-)$",
    Measure.PERCENT: r"%$",
    Measure.HECTARES: r"(ha|hectares?)$",
    Measure.TONNES: r"(t|tonnes?)$",
    Measure.YIELD: r"t/ha$",
}
_SCIENTIFIC = re.compile(r"\d(\.\d+)?e[+-]?\d{1,2}")
_AMBIGUOUS_MARK = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED_DIGITS = r"\d+|[1-9]\d{{0,2}}([{0} ']\d{{3}})+|[1-9]\d?({0}\d\d)+{0}\d{{3}}"
_WHOLE_PART = {
    POINT: re.compile(_GROUPED_DIGITS.format(",")),
    COMMA: re.compile(_GROUPED_DIGITS.format(r"\.")),
}
_MINUS = re.compile(
    r"(?P<unit>(rs\.?|mur|₨)?\s*)"
    r"([-\u2212\u2013]\s*(?P<a>.+)|\((?P<b>.+)\)|(?P<c>.+?)\s*((?<!/)[-\u2212]|dr?\.?))",
    re.IGNORECASE,
)
_PLUS = re.compile(r"\s*(cr?\.?|\+)$", re.IGNORECASE)
_FLOAT_TOLERANCE = Decimal("1e-12")  # what binary arithmetic in a spreadsheet leaves behind


class Unreadable(ValueError):
    """Raised when a value cannot be read. Its text says what was expected."""


def bare(text: str, measure: Measure) -> str:
    """Return a number's digits and separators, without its unit or plus sign."""
    text = unicodedata.normalize("NFKC", text).strip().lower().replace("’", "'")
    if measure in _UNIT_PATTERNS:
        text = re.sub(_UNIT_PATTERNS[measure], "", text).strip()
    return text.removeprefix("+")


def split_sign(text: str) -> tuple[int, str]:
    """Return a number's sign, 1 or -1, and the rest. Brackets and a closing DR mean minus too."""
    if minus := _MINUS.fullmatch(text.strip()):
        return -1, minus["a"] or minus["b"] or minus["c"]
    return 1, _PLUS.sub("", text.strip())


def reads_either_way(digits: str) -> bool:
    """Say whether the only separator could mark either thousands or decimals, as in 1,234."""
    return bool(_AMBIGUOUS_MARK.fullmatch(digits))


def decimal_mark_of(digits: str) -> str | None:
    """Return the decimal mark that this number must be using, or None if it does not show."""
    points, commas = digits.count(POINT), digits.count(COMMA)
    if points and commas:
        return POINT if digits.rfind(POINT) > digits.rfind(COMMA) else COMMA
    if not (points or commas) or reads_either_way(digits):
        return None
    if points + commas > 1:
        return COMMA if points else POINT
    return POINT if points else COMMA


def scaled(digits: str, places: int, mark: str) -> int:
    """Read digits as an integer in units of the last allowed decimal: 1.5 to 3 places is 1500."""
    if digits.startswith(("-", "\N{MINUS SIGN}", "(")):
        raise Unreadable(_("a number that is not negative"))
    if _SCIENTIFIC.fullmatch(digits.replace(COMMA, POINT)):
        number = Decimal(digits.replace(COMMA, POINT))
    else:
        whole, _mark, part = digits.partition(mark)
        if not (
            digits.isascii()
            and len(digits) < 40
            and (whole or part)
            and (not whole or _WHOLE_PART[mark].fullmatch(whole))
            and (not part or part.isdigit())
        ):
            raise Unreadable(_("a number"))
        number = Decimal(f"{re.sub('[^0-9]', '', whole) or 0}.{part or 0}")
    return exactly(number, places)


def exactly(number: Decimal, places: int) -> int:
    """Scale a number to an integer, and refuse it if it has more decimals than allowed."""
    if not number.is_finite() or number < 0:
        raise Unreadable(_("a number that is not negative"))
    number = number.scaleb(places)
    nearest = number.to_integral_value()
    if abs(number - nearest) > nearest * _FLOAT_TOLERANCE:
        if not places:
            raise Unreadable(_("a whole number"))
        raise Unreadable(_("a number with at most {places} decimals", places=places))
    return int(nearest)


def typed_number(text: str, measure: Measure, places: int) -> int:
    """Read one typed number as a scaled integer, whether it has a decimal point or a comma."""
    digits = bare(text, measure)
    mark = decimal_mark_of(digits)
    if mark is None and reads_either_way(digits):
        if measure == Measure.RUPEES:
            mark = POINT if COMMA in digits else COMMA
        elif COMMA in digits:
            raise Unreadable(both_readings(digits))
    return scaled(digits, places, mark or POINT)


def both_readings(digits: str) -> str:
    """Return the text that asks which of its two meanings an ambiguous number has."""
    return _(
        "either {thousands} or {decimal}, written so that it reads one way only",
        thousands=re.sub("[.,]", "", digits),
        decimal=digits.replace(COMMA, POINT),
    )
