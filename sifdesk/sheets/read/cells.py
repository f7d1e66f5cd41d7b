"""Reads one cell, from a sheet or a form, as its column's kind of value."""

import re
import unicodedata
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from sifdesk.language import LANGUAGES, _, language
from sifdesk.language.dates import read_crop_year, read_date
from sifdesk.language.folding import slug
from sifdesk.language.formatting import CAUSES
from sifdesk.language.numbers import Unreadable, bare, exactly, scaled, typed_number
from sifdesk.law.quantities import PLACES
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.rates.shipped import check_range
from sifdesk.sheets.formats.csv_writer import FORMULA

_EXCEL_TEXT = re.compile(r'="([^"]*)"|\'(\d+)')  # two ways of keeping an account's zeros
_INVISIBLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]")
_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"}
_NOT_GIVEN = {"n/a", "#n/a", "na", "-", "–", "—", "null", "none"}
_SYNONYMS = {
    "yes": ("y", "true", "vrai", "1"),
    "no": ("n", "false", "faux", "0"),
    "en": ("anglais",),
    "fr": ("french",),
    "large": ("largeplanter",),
}
_SERIAL_DAYS = range(10_000, 80_000)  # a date cell that lost its format
_SERIAL_EPOCH = date(1899, 12, 30)


def text_of(cell: object) -> str:
    """Return a cell as text, without invisible characters or the spaces around it."""
    if isinstance(cell, str):
        if not (cell.isascii() and cell.isprintable()):
            cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
        return cell.strip()
    if isinstance(cell, float | Decimal):
        return f"{Decimal(f'{cell:.15g}').normalize():f}"
    return str(cell)


def read_cell(
    column: Column, cell: object, *, mark: str | None = None, month_first: bool = False
) -> Any:
    """Return a cell's value as the database holds it, or raise Unreadable.

    Without a decimal `mark`, a number must leave no doubt about its own.
    """
    text, kind = text_of(cell), column.kind
    if kind in (Kind.TEXT, Kind.NAME):
        return _text(column, text)
    if column.optional and (not text or text.lower() in _NOT_GIVEN):
        return None
    match kind:
        case Kind.NUMBER:
            return _number(column, cell, text, mark)
        case Kind.YEAR:
            return read_crop_year(text)
        case Kind.DATE:
            return _date(cell, text, month_first).isoformat()
        case Kind.CHOICE:
            return _choice(text, dict(column.choices))
    parts = re.split(r"[+,;&/]|\band\b|\bet\b", text, flags=re.IGNORECASE)
    return "+".join(dict.fromkeys(_choice(part, CAUSES) for part in parts))


def _text(column: Column, text: str) -> str | None:
    if text.startswith("'") and FORMULA.match(text):
        text = text[1:]
    elif column.kind is Kind.NAME and (kept := _EXCEL_TEXT.fullmatch(text)):
        text = (kept[1] or kept[2] or "").strip()
    if column.kind is Kind.NAME:
        text = " ".join(text.split())
    if text in _ERRORS:
        raise Unreadable(_("some text, not the error of a formula"))
    if not text and not column.optional:
        raise Unreadable(_("some text"))
    return text or None


def _number(column: Column, cell: object, text: str, mark: str | None) -> int:
    places = PLACES[column.measure]
    if type(cell) in (int, float, Decimal):
        value = exactly(Decimal(str(cell)), places)
    elif mark:
        value = scaled(bare(text, column.measure), places, mark)
    else:
        value = typed_number(text, column.measure, places)
    if column.lowest <= value <= column.highest:
        return value
    return check_range(value, column.lowest, column.highest, column.measure)


def _date(cell: object, text: str, month_first: bool) -> date:
    if isinstance(cell, date):
        text = (cell.date() if isinstance(cell, datetime) else cell).isoformat()
    elif re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text) and int(text[:5]) in _SERIAL_DAYS:
        return _SERIAL_EPOCH + timedelta(days=int(text[:5]))
    return read_date(text, month_first=month_first)


def _choice(text: str, choices: dict[str, str]) -> str:
    given = slug(text)
    for value in choices:
        if given == slug(value) or given in _SYNONYMS.get(value, ()):
            return value
    for value, label in choices.items():
        if given in (slug(language(code).text(label)) for code in LANGUAGES):
            return value
    raise Unreadable(_("one of {choices}", choices=", ".join(choices)))
