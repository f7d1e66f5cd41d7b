"""Judges a row by its look alone: its words, and the cells that it lacks beside the other rows."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from sifdesk.language.folding import fold
from sifdesk.office.core.columns import Kind
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.headings import HeaderRow
from sifdesk.sheets.read.row_words import HINTS, Label, is_footer, label_of

_IDENTIFYING = (Kind.NAME, Kind.YEAR, Kind.DATE)
_SAMPLE = 400  # rows that show what is usual in a column
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[^\W\d]{3}")
_SENTENCE = re.compile(r"[^\W\d]{2}\W+[^\W\d]{2,}\W+\w+\W+\w")
_WITHOUT_DIGIT = re.compile(r"^[^\d\n]*+$", re.MULTILINE)


class Shape(NamedTuple):
    """What a row looks like."""

    texts: list[str]  # folded
    label: Label
    label_at: int
    identified: bool  # it has all that says which record is meant
    has_code: bool  # it has at least one account, holding or the like
    gaps: int  # cells that most rows fill, and that it leaves empty or fills with other words
    has_words: bool  # in a column that most rows fill, apart from its label


class RowShapes:
    """Knows what is usual in each column of a sheet."""

    def __init__(self, heading: HeaderRow, by_place: Sequence[Sequence[object]]) -> None:
        self._heading, self._by_place = heading, by_place
        placed = [(at, column) for at, column in enumerate(heading.columns) if column]
        required = [(at, column) for at, column in placed if not column.optional]
        self._required = [at for at, _column in required]
        self._keys = {
            at: column.kind
            for at, column in required
            if column in heading.book.keys and column.kind is not Kind.NUMBER
        }
        self.figures = [at for at, column in placed if column.kind is Kind.NUMBER]
        self.others = [at for at in range(len(by_place)) if at not in self.figures]

    @cached_property
    def _samples(self) -> list[list[str]]:
        """Some cells of each column, from rows that are not plainly something else."""
        step = len(self._by_place[0]) // _SAMPLE + 1
        rows = zip(*(map(text_of, cells[::step]) for cells in self._by_place), strict=True)
        plain = [
            row
            for row in rows
            if all(row[at] for at in self._required)
            and not any(
                label_of(fold(row[at])) or row[at] == self._heading.titles[at] != ""
                for at in self._keys
            )
        ]
        return [[row[at] for row in plain] for at in range(len(self._by_place))]

    @cached_property
    def _usually_filled(self) -> set[int]:
        most = {at for at, cells in enumerate(self._samples) if _mostly(list(map(bool, cells)))}
        return most | set(self._required)

    @cached_property
    def _coded(self) -> set[int]:
        """The columns whose cells usually have a digit, as accounts, tickets and dates do."""
        return {at for at, kind in self._keys.items() if kind in (Kind.YEAR, Kind.DATE)} | {
            at
            for at in self.others
            if _mostly([bool(_DIGIT.search(cell)) for cell in self._samples[at] if cell])
        }

    @cached_property
    def _unspaced(self) -> set[int]:
        """The columns of accounts or holdings in which a phrase such as "Crop 2023" stands out."""
        names = (at for at in self._coded if self._keys.get(at) is Kind.NAME)
        return {at for at in names if _mostly([" " not in cell for cell in self._samples[at]])}

    def suspects(self, *, any_gap: bool) -> set[int]:
        """Return the index of each row that may be something other than a record."""
        found: set[int] = set()
        for at, cells in enumerate(self._by_place):
            if at in self.figures:
                odd: set[object] = (
                    {""} if (any_gap or at in self._required) and "" in cells else set()
                )
            else:
                odd = self._odd_cells(at, set(cells), any_gap)
            if odd:
                found.update(index for index, cell in enumerate(cells) if cell in odd)
        return found

    def _odd_cells(self, at: int, distinct: set[object], any_gap: bool) -> set[object]:
        texts = [cell for cell in distinct if isinstance(cell, str)]
        joined, odd = "\n".join(texts).lower(), set[object]()
        for hint in HINTS:
            if hint in joined:
                odd.update(text for text in texts if hint in text.lower() and label_of(fold(text)))
        if at in self._required or (any_gap and at in self._usually_filled):
            odd |= distinct & {"", " ", self._heading.titles[at]}
        if any_gap and self.is_coded(at) and at not in self._keys:
            odd.update(text for text in texts if not _DIGIT.search(text))
        if at in self._keys and (" " in joined or _WITHOUT_DIGIT.search(joined)):
            odd.update(text for text in texts if not self._fits(at, fold(text_of(text))))
        return odd

    def _fits(self, at: int, text: str) -> bool:
        """Tell whether a cell could be a record's, in a column that identifies records."""
        if not text or is_footer(text) or text == fold(self._heading.titles[at]):
            return False
        if label := label_of(text):
            return label is Label.WITHIN and at not in self._coded
        if self._keys[at] is Kind.YEAR and _WORD.search(text):
            return False
        if at in self._unspaced and " " in text and _WORD.search(text):
            return False
        return at not in self._coded or (bool(_DIGIT.search(text)) and not _SENTENCE.search(text))

    def is_coded(self, at: int) -> bool:
        return at in self._coded and at in self._usually_filled

    def lacks_a_code(self, shape: Shape) -> bool:
        """Tell whether a row has only words where others have a ticket or the like."""
        return any(self.is_coded(at) and not _DIGIT.search(shape.texts[at]) for at in self.others)

    def lacks_a_key(self, shape: Shape) -> bool:
        return not all(shape.texts[at] for at in self._keys)

    def is_key(self, at: int) -> bool:
        return at in self._keys

    def of(self, row: Sequence[object]) -> Shape:
        texts = [fold(text_of(cell)) for cell in row]
        label, label_at = max((label_of(text), at) for at, text in enumerate(texts))
        fitting = {at for at in self._keys if self._fits(at, texts[at])}
        names = {at for at, kind in self._keys.items() if kind is Kind.NAME}
        unfit = self._keys.keys() - fitting
        return Shape(
            texts,
            label,
            label_at,
            identified=not unfit or (not label and bool(names) and names <= fitting),
            has_code=bool(fitting & names),
            gaps=sum(not texts[at] or at in unfit for at in self._usually_filled),
            has_words=any(
                texts[at] and at not in unfit and not (label and at == label_at)
                for at in self._usually_filled.intersection(self.others)
            ),
        )

    def has_any_key(self, shape: Shape) -> bool:
        return any(
            self._fits(at, shape.texts[at]) for at in self._keys if self._keys[at] in _IDENTIFYING
        )


def _mostly(facts: list[bool]) -> bool:
    """Tell whether something is usual. Two in five will do, as half the rows may be subtotals."""
    return 5 * sum(facts) >= 2 * len(facts) > 0
