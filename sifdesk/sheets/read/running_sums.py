"""Adds up a sheet's records as they are read, to tell which of them a total could be the sum of."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from sifdesk.language.folding import fold
from sifdesk.sheets.read.cells import text_of

Figures = Mapping[int, int]  # by the place of their column
_MOST_STARTS = 200  # keeps a sheet with thousands of subtotals quick


class Sum(NamedTuple):
    """The sum of some records."""

    rows: int
    figures: Figures
    unreadable: int = 0  # rows with a figure that cannot be read

    def plus(self, other: "Sum", sign: int = 1) -> "Sum":
        places = self.figures.keys() | other.figures.keys()
        figures = {at: self.figures.get(at, 0) + sign * other.figures.get(at, 0) for at in places}
        return Sum(
            self.rows + sign * other.rows, figures, self.unreadable + sign * other.unreadable
        )

    def equals(self, total: Figures) -> bool:
        return all(self.figures.get(at, 0) == value for at, value in total.items())


NOTHING = Sum(0, {})


class RunningSums:
    """The sums that a total might state: of all rows, of a page or section, or of one group."""

    def __init__(self, rows: Sequence[Sequence[object]], sum_of: Callable[[int], Sum]) -> None:
        self._rows, self._sum_of = rows, sum_of
        self.whole = self.brought_forward = NOTHING
        self.starts = [NOTHING]  # the sum so far, wherever a page or section began
        self._records: list[int] = []
        self._groups: dict[int, dict[str, Sum]] = {}
        self._grouped: dict[int, int] = defaultdict(int)

    def add(self, index: int) -> None:
        self.whole = self.whole.plus(self._sum_of(index))
        self._records.append(index)

    def start_section(self) -> None:
        if self.starts[-1].rows < self.whole.rows:
            self.starts.append(self.whole)

    def section(self) -> Sum:
        """Return the sum of the latest section that has rows."""
        return next(self._sections(), NOTHING)

    def of_all(self) -> list[Sum]:
        return [self.whole, self.whole.plus(self.brought_forward)]

    def candidates(self, names: Iterable[str], places: Iterable[int]) -> Iterator[Sum]:
        """Yield every sum so far. A group is the rows with one of these names in some column."""
        yield from self._sections()
        yield from self.of_all()
        for name in filter(None, names):
            yield from filter(None, (self._by_cell(at).get(name) for at in places))

    def after(self, start: Sum) -> Iterator[Sum]:
        """Yield the sums that a total could state if it stands above its rows."""
        first = bisect_right(self.starts, start.rows, key=lambda end: end.rows)
        later = self.starts[first : first + _MOST_STARTS]
        return (end.plus(start, -1) for end in (*later, self.whole))

    def _sections(self) -> Iterator[Sum]:
        starts = reversed(self.starts[-_MOST_STARTS:])
        return (self.whole.plus(start, -1) for start in starts if start.rows < self.whole.rows)

    def _by_cell(self, at: int) -> dict[str, Sum]:
        groups = self._groups.setdefault(at, {})
        for index in self._records[self._grouped[at] :]:
            name = fold(text_of(self._rows[index][at]))
            groups[name] = groups.get(name, NOTHING).plus(self._sum_of(index))
        self._grouped[at] = len(self._records)
        return groups
