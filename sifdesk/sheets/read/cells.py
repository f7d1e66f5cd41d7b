"""Reads one cell, from a sheet or a form, as its column's kind of value."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from sifdesk.language import LANGUAGES, _, language
from sifdesk.language.dates import read_crop_year, read_date
from sifdesk.language.folding import slug
from sifdesk.language.formatting import CAUSES
from sifdesk.language.numbers import Unreadable, bare, exactly, scaled, split_sign, typed_number
from sifdesk.law.quantities import PLACES, Measure
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.rates.shipped import check_range
from sifdesk.sheets.formats.csv_writer import FORMULA
from sifdesk.sheets.formats.grid import Formatted, NoValue, Percent
from sifdesk.sheets.formats.number_formats import MOST_DIGITS, day_of, decimal_of
from sifdesk.store.tables.choices import FIRST_GROUNDS, GROUNDS

_EXCEL_TEXT = re.compile(r'="([^"]*)"|\'(\d+)')  # two ways of keeping an account's zeros
_INVISIBLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]")
# In every language an error ends in ! or ?, except "not available" and a few that are listed.
_ERROR = re.compile(
    r"#[¡¿]?[^\W\d][\w/.' ]{0,30}\s?[!?]|#[^\W\d]\.?/[^\W\d]\.?|#{3,}"
    r"|(err(ore?|eur|o)?|fehler|fout)\s?:\s?\d{3}"
    r"|#(n\.?[abdv]\.?|yok|brak|hiányzik|puuttuu|saknas|[^\W\d]+(_[^\W\d]+)+|div/0"
    r"|error|erreur|name|nom|num|nombre|null?|r[eé]f|value|valeur|spill|calc|deleted|supprimé)",
    re.IGNORECASE,
)
_SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]+E[+-]?|E\+)[0-9]{1,3}", re.IGNORECASE)
_WITH_A_POINT = re.compile(r"([0-9]{6,15})\.0")  # a phone or an account, saved as a decimal number
_DASH = re.compile(r"(rs\.?|mur|₨|₹)?\s*[-\u2010-\u2015\u2212]{1,3}\s*(rs\.?|mur)?", re.IGNORECASE)
_FOOTNOTE = re.compile("(?<!m)[⁰¹²³⁴⁵⁶⁷⁸⁹]")  # which must not be read as one more digit
_NOT_GIVEN = {"", "n/a", "na", "null", "none"}
_SYNONYMS = {
    "yes": ("y", "true", "vrai", "1"),
    "no": ("n", "false", "faux", "0"),
    "en": ("anglais",),
    "fr": ("french",),
    "large": ("largeplanter",),
}
_SERIAL_DAYS = range(10_000, 80_000)  # a date cell that lost its format


def text_of(cell: object) -> str:
    """Return a cell as text, without invisible characters or the spaces around it."""
    if isinstance(cell, str):
        if not (cell.isascii() and cell.isprintable()):
            cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
        return cell.strip()
    if isinstance(cell, float | Decimal):
        is_long = 10**MOST_DIGITS <= abs(float(cell)) < 10**20  # shown whole, to be recognised
        return f"{cell:.0f}" if is_long else f"{decimal_of(cell):f}"
    return str(cell)


def number_in(cell: object) -> Decimal | None:
    """Return the number that a workbook's cell holds, or None if it holds anything else."""
    if isinstance(cell, Percent | Formatted):
        return cell.value
    if isinstance(cell, int | float | Decimal) and not isinstance(cell, bool):
        return decimal_of(cell)
    return None


def is_error(cell: object) -> bool:
    """Tell whether a cell holds a formula's error in any language, or an uncalculated formula."""
    return isinstance(cell, NoValue) or (
        isinstance(cell, str) and bool(_ERROR.fullmatch(text_of(cell)))
    )


def is_dash(cell: object) -> bool:
    """Tell whether a cell holds the dash that accountants write for nil."""
    return isinstance(cell, str) and bool(_DASH.fullmatch(text_of(cell)))


def day_in(cell: object, *, from_1904: bool = False) -> date | None:
    """Return the day in a date cell, or in one that lost its format and shows a bare number."""
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = text_of(cell)
    if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text) and int(text[:5]) in _SERIAL_DAYS:
        return day_of(int(text[:5]), from_1904=from_1904)
    return None


def read_cell(
    column: Column, cell: object, *, mark: str | None = None, month_first: bool = False
) -> Any:
    """Return a cell's value as the database holds it, or raise Unreadable.

    Without a decimal `mark`, a number must leave no doubt about its own.
    """
    text, kind = text_of(cell), column.kind
    if isinstance(cell, NoValue) and cell.uncalculated:
        raise Unreadable(
            _("a value, but this formula was never calculated; recalculate the sheet and save it")
        )
    if isinstance(cell, NoValue) or _ERROR.fullmatch(text):
        raise Unreadable(_("a value, not the error of a formula"))
    if kind in (Kind.TEXT, Kind.NAME):
        return _text(column, text if type(cell) is str else _as_text(column, cell))
    if column.optional and (text.lower() in _NOT_GIVEN or _DASH.fullmatch(text)):
        return None
    match kind:
        case Kind.NUMBER:
            return _number(column, cell, text, mark)
        case Kind.YEAR:
            return read_crop_year(text_of(number_in(cell) or text))
        case Kind.DATE:
            return _date(cell, text, month_first).isoformat()
        case Kind.CHOICE:
            return _choice(text, dict(column.choices))
    parts = re.split(r"[+,;&/]|\band\b|\bet\b", text, flags=re.IGNORECASE)
    return "+".join(dict.fromkeys(_choice(part, CAUSES) for part in parts))


def _as_text(column: Column, cell: object) -> str:
    """Return a workbook's number or date as text, unless the spreadsheet has damaged it."""
    if column.kind is Kind.NAME and isinstance(cell, date | time | timedelta):
        raise Unreadable(
            _("a name or number, which a spreadsheet has turned into a date; retype it as text")
        )
    number = number_in(cell)
    if number is None or not number.is_finite():
        return text_of(cell)
    if abs(number) >= 10**MOST_DIGITS:
        raise Unreadable(
            _(
                "text, because a number cell keeps only 15 digits and the spreadsheet may have "
                "changed the rest; format the column as text and retype it"
            )
        )
    is_code = isinstance(cell, Formatted) and not cell.scale and "." not in cell.shown
    return text_of(cell if is_code and number % 1 == 0 else number)


def _text(column: Column, text: str) -> str | None:
    if text.startswith("'") and FORMULA.match(text):
        text = text[1:]
    elif column.kind is Kind.NAME and (kept := _EXCEL_TEXT.fullmatch(text)):
        text = (kept[1] or kept[2] or "").strip()
    if column.kind is Kind.NAME:
        text = " ".join(text.split())
    if whole := _WITH_A_POINT.fullmatch(text):
        text = whole[1]
    if _SCIENTIFIC.fullmatch(text):
        raise Unreadable(
            _(
                "the number in full, which a spreadsheet has cut short in scientific notation; "
                "format the column as text and retype it"
            )
        )
    if not text and not column.optional:
        raise Unreadable(_("some text"))
    return text or None


def _number(column: Column, cell: object, text: str, mark: str | None) -> int:
    places = PLACES[column.measure]
    if not text.isascii() and _FOOTNOTE.search(text):
        raise Unreadable(_("a number"))
    sign, number = 1, number_in(cell)
    if column.lowest < 0 and number is not None:
        sign, number = -1 if number.is_signed() else 1, abs(number)
    elif column.lowest < 0 and not _DASH.fullmatch(text):
        sign, text = split_sign(text)
    if number is not None:
        value = exactly(number, places)
    elif column.measure is Measure.RUPEES and _DASH.fullmatch(text):
        value = 0
    elif mark:
        value = scaled(bare(text, column.measure), places, mark)
    else:
        value = typed_number(text, column.measure, places)
    value *= sign
    if column.lowest <= value <= column.highest:
        return value
    return check_range(value, column.lowest, column.highest, column.measure)


def _date(cell: object, text: str, month_first: bool) -> date:
    day = day_in(cell)
    return read_date(day.isoformat() if day else text, month_first=month_first)


def _choice(text: str, choices: dict[str, str]) -> str:
    given = slug(text)
    for value in choices:
        if given == slug(value) or given in _SYNONYMS.get(value, ()):
            return value
    earlier = FIRST_GROUNDS if choices == GROUNDS else {}
    for value, label in (*choices.items(), *earlier.items()):
        if given in (slug(language(code).text(label)) for code in LANGUAGES):
            return value
    raise Unreadable(_("one of {choices}", choices=", ".join(choices)))
