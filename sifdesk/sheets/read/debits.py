"""Finds debits in columns that a table does not use, since a debit must never pass for a credit."""

import re
from collections.abc import Sequence

from sifdesk.language import ngettext
from sifdesk.language.folding import fold, slug
from sifdesk.law.quantities import Measure
from sifdesk.office.books.incoming import LeftOut, NonRecord, ParsedImport
from sifdesk.office.books.questions import DEBITS
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.non_records import Body, row_text

_DEBIT = {"dr", "db", "dt", "dbt", "dbit", "deb", "debit", "debited", "debite"}
_CREDIT = {"cr", "ct", "crdt", "cred", "credit", "credited", "credite"}
_SIDE = re.compile(
    r"(?<![a-z])(dr|cr|debits?|credits?|sens|signe?|d ?/ ?c|c ?/ ?d|dc)(?![a-z])|^(drcr|crdr)"
)
_NIL = re.compile(r"(rs\.?)?[\s0.,\-–—]*|nil|n/a")


def debit_rows(body: Body, records: Sequence[int], reading: ParsedImport) -> set[int]:
    """Ask about the records that are debits, and return the indexes of those to leave out."""
    heading, out = body.heading, set[int]()
    if not any(column.measure is Measure.RUPEES for column in body.summed.values()):
        return out
    for at, title in enumerate(heading.titles):
        if heading.columns[at]:
            continue
        texts = {index: fold(text_of(body.rows[index][at])) for index in records}
        if not (found := _debits_in(fold(title), texts)):
            continue
        cause = ngettext(
            'This column has "{text}" in {count} row, which may be a debit and not a credit.',
            'This column has "{text}" or the like in {count} rows, which may be debits and not '
            "credits.",
            len(found),
            text=text_of(body.rows[found[0]][at]),
        )
        if reading.ask(DEBITS, cause, body.grid.place, body.number(found[0]), title) != "read":
            out.update(found)
    reading.left_out += [
        LeftOut(body.grid.place, body.number(index), NonRecord.DEBIT, row_text(body.rows[index]))
        for index in sorted(out)
    ]
    return out


def _debits_in(title: str, texts: dict[int, str]) -> list[int]:
    """Return the rows that a column marks as debits, or gives a second amount."""
    if _SIDE.search(title):
        return [index for index, text in texts.items() if _is_no_credit(text, title)]
    marks = set(map(slug, texts.values())) - {""}
    if marks == {"c", "d"} or marks <= _DEBIT | _CREDIT:
        return [index for index, text in texts.items() if slug(text) in {*_DEBIT, "d"}]
    return [index for index, text in texts.items() if slug(text) in ("debit", "dr")]


def _is_no_credit(text: str, title: str) -> bool:
    """Judge a cell under a heading such as "Dr/Cr". A name under "Credit society" is no debit."""
    if text == "-":
        return bool(re.search("sign|sens|dr|d ?/ ?c", title))
    if slug(text) in {*_CREDIT, "c"} or text == "+" or _NIL.fullmatch(text):
        return False
    return not re.search("societ|union|bank|banque", title)
