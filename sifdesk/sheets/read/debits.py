"""Finds debits among amounts of money, since a debit must never pass for a credit."""

import re
from collections import defaultdict
from collections.abc import Mapping, MutableSequence, Sequence
from contextlib import suppress
from typing import NamedTuple

from sifdesk.language import _, ngettext
from sifdesk.language.folding import fold, slug
from sifdesk.language.numbers import Unreadable
from sifdesk.law.quantities import Measure
from sifdesk.office.books.file_tables import FileTable
from sifdesk.office.books.incoming import LeftOut, NonRecord, ParsedImport
from sifdesk.office.books.questions import DEBITS
from sifdesk.office.core.columns import Column
from sifdesk.office.core.validation import Problem
from sifdesk.sheets.read.body import Body, row_text
from sifdesk.sheets.read.cells import read_cell, text_of
from sifdesk.sheets.read.headings import HeaderRow
from sifdesk.sheets.read.row_words import label_of
from sifdesk.sheets.read.running_sums import Figures

_DEBIT = {"d", "dr", "db", "dt", "dbt", "dbit", "deb", "debit", "debited", "debite"}
_CREDIT = {"c", "cr", "ct", "crdt", "cred", "credit", "credited", "credite"}
_TAKEN_BACK = (
    "debit(?!eur)|refund|reversal|reversed|rembourse|contre.?passation|extourne|annulation"
)
_OF_DEBITS = re.compile(rf"{_TAKEN_BACK}|(?<![a-z])(dr|less|moins)(?![a-z])")
_OF_CREDITS = re.compile("credit(?!or|eur)|(?<![a-z])cr(?![a-z])")
_SIDE = re.compile(
    rf"{_OF_DEBITS.pattern}|{_OF_CREDITS.pattern}|^(drcr|crdr)"
    "|(?<![a-z])(sens|signe?|d ?/ ?c|c ?/ ?d|dc)(?![a-z])"
)
_MARK = re.compile(rf"({_TAKEN_BACK})[a-z]*( note)?|dr")
_NIL = re.compile(r"(rs\.?)?[\s0.,\-–—]*|nil|n/a|non?")


class Mark(NamedTuple):
    """A cell, in a column that is not read, which says that its row may be a debit."""

    place: int
    is_figure: bool
    amount: int | None = None  # if it is a figure that can be subtracted


class Debits:
    """The debits of one sheet. Its rows are known by their indexes in its body."""

    def __init__(self, heading: HeaderRow, rows: MutableSequence[Sequence[object]]) -> None:
        table = heading.book
        money = {at: c for at, c in enumerate(heading.columns) if c and c.measure is Measure.RUPEES}
        self._can_net = isinstance(table, FileTable) and table.nets_debits
        self._at = min(money, default=0)  # the amount's place
        self._marks: dict[int, Mark] = {}
        self._unsigned: dict[int, int] = {}  # credits whose amount should carry a minus, by row
        if not money or (isinstance(table, FileTable) and table.reads_debits):
            return
        for at, title in enumerate(map(fold, heading.titles)):
            if heading.columns[at]:
                continue
            texts = {index: fold(text_of(row[at])) for index, row in enumerate(rows)}
            texts = {i: text for i, text in texts.items() if text != title and not label_of(text)}
            if money[self._at].lowest < 0 and not self._can_net:
                self._unsigned |= dict.fromkeys(_credits_in(title, texts), at)
                continue
            for index in _debits_in(title, texts):
                self._marks[index] = mark = _mark(money[self._at], title, at, rows[index][at])
                if mark.amount and self._can_net and not text_of(rows[index][self._at]):
                    rows[index] = [*rows[index][: self._at], "0", *rows[index][self._at + 1 :]]

    def netted(self, body: Body, reading: ParsedImport) -> dict[int, Figures]:
        """Return what each marked row comes to, once its debit is subtracted."""
        if not self._can_net or not self._marks or reading.answers.get(DEBITS.flag) == "read":
            return {}
        amounts = body.figures[self._at]
        return {
            index: {self._at: amount - (mark.amount or 0) if mark.is_figure else -abs(amount)}
            for index, mark in self._marks.items()
            if isinstance(amount := amounts[index], int)
        }

    def settle(
        self, body: Body, out: set[int], reading: ParsedImport
    ) -> tuple[set[int], Mapping[int, Figures]]:
        """Ask about the records that are debits. Return those to leave out, and amounts to use."""
        self._refuse_unsigned(body, out, reading)
        amounts = enumerate(body.figures[self._at] if self._can_net else ())
        negative = {index: v for index, v in amounts if isinstance(v, int) and v < 0}
        marks = dict.fromkeys(negative, Mark(self._at, False)) | self._marks
        marks = {index: marks[index] for index in sorted(marks) if index not in out}
        by_place, answer = defaultdict(list), None
        for index, mark in marks.items():
            by_place[mark.place].append(index)
        for at, found in by_place.items():
            answer = _ask(body, at, found, reading)
        if answer == "read":
            return set(), {index: {self._at: -amount} for index, amount in negative.items()}
        if answer == "net":
            self._refuse_what_cannot_be_netted(body, marks, reading)
            return set(), self.netted(body, reading)
        reading.left_out += [
            LeftOut(body.grid.place, body.number(i), NonRecord.DEBIT, row_text(body.rows[i]))
            for i in marks
        ]
        return set(marks), {}

    def _refuse_what_cannot_be_netted(
        self, body: Body, marks: Mapping[int, Mark], reading: ParsedImport
    ) -> None:
        for index, mark in marks.items():
            if not self._can_net or (mark.is_figure and mark.amount is None):
                why = _("this cannot be subtracted; correct the row, or choose another answer")
                reading.problems.append(_problem(body, index, mark.place, why))

    def _refuse_unsigned(self, body: Body, out: set[int], reading: ParsedImport) -> None:
        for index, at in self._unsigned.items():
            amount = body.figures[self._at][index]
            if index not in out and isinstance(amount, int) and amount >= 0:
                why = _(
                    "this marks a credit, but the row's amount is what is owed to the Board; "
                    "give the amount a minus sign if the Board owes it, or clear this cell"
                )
                reading.problems.append(_problem(body, index, at, why))


def _problem(body: Body, index: int, at: int, why: str) -> Problem:
    return Problem(body.grid.place, body.number(index), body.heading.titles[at], None, why)


def _ask(body: Body, at: int, found: Sequence[int], reading: ParsedImport) -> str | None:
    cause = ngettext(
        'This column has "{text}" in {count} row, which may be a debit and not a credit.',
        'This column has "{text}" or the like in {count} rows, which may be debits and not '
        "credits.",
        len(found),
        text=text_of(body.rows[found[0]][at]),
    )
    title = body.heading.titles[at]
    return reading.ask(DEBITS, cause, body.grid.place, body.number(found[0]), title)


def _mark(amount: Column, title: str, at: int, cell: object) -> Mark:
    if not re.search(r"\d", text_of(cell)):
        return Mark(at, False)
    if _OF_DEBITS.search(title) and not _OF_CREDITS.search(title):
        with suppress(Unreadable):
            return Mark(at, True, abs(read_cell(amount, cell) or 0))
    return Mark(at, True)


def _debits_in(title: str, texts: dict[int, str]) -> list[int]:
    """Return the rows that a column marks as debits, or gives a second amount."""
    if _SIDE.search(title):
        return [index for index, text in texts.items() if _is_no_credit(text, title)]
    if set(map(slug, texts.values())) <= {"", *_DEBIT, *_CREDIT}:
        return [index for index, text in texts.items() if slug(text) in _DEBIT]
    return [index for index, text in texts.items() if _MARK.fullmatch(text.rstrip("."))]


def _credits_in(title: str, texts: dict[int, str]) -> list[int]:
    """Return the rows that a column marks as credits, or gives an amount as one."""
    has_amounts = _OF_CREDITS.search(title)
    return [
        index
        for index, text in texts.items()
        if slug(text) in _CREDIT or (has_amounts and re.search("[1-9]", text))
    ]


def _is_no_credit(text: str, title: str) -> bool:
    """Judge a cell under a heading such as "Dr/Cr". A name under "Credit society" is no debit."""
    if text == "-":
        return bool(re.search("sign|sens|dr|d ?/ ?c", title))
    if slug(text) in _CREDIT or text == "+" or _NIL.fullmatch(text):
        return False
    return not re.search("societ|union|bank|banque", title)
