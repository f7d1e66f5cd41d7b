"""Tells a sheet's records from its titles, page heads, footers and totals.

A row is left out only when its words, its empty cells and its sum agree that it is no record,
and every such row is listed. Where they disagree the user is asked. A row that is merely
incomplete stays a record, and is refused as one.
"""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from sifdesk.language import _, ngettext
from sifdesk.language.folding import fold, slug
from sifdesk.law.quantities import Measure
from sifdesk.office.books.incoming import BAD, ColumnCells, LeftOut, NonRecord, ParsedImport
from sifdesk.office.books.questions import DOUBTFUL_ROWS, WRONG_TOTAL
from sifdesk.office.core.columns import Book, Column
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.headings import HeaderRow
from sifdesk.sheets.read.row_shapes import RowShapes, Shape
from sifdesk.sheets.read.row_words import (
    Label,
    is_carried,
    is_footer,
    is_grand_total,
    without_label,
)
from sifdesk.sheets.read.running_sums import NOTHING, Figures, RunningSums, Sum


def row_text(row: Sequence[object]) -> str:
    """Return a row's cells on one line."""
    return "  ·  ".join(filter(None, map(text_of, row)))


@dataclass
class Body:
    """The rows below a sheet's headings, and how to read them."""

    grid: Grid
    heading: HeaderRow
    rows: Sequence[Sequence[object]]  # each at least as wide as the heading
    by_place: Sequence[Sequence[object]]  # the same cells, a column at a time
    summed: dict[int, Column]  # the columns that a total adds up, by place
    read_figures: Callable[[], dict[int, ColumnCells]]  # of those columns
    repeats: bool  # whether several rows may be for one thing, as a weighbridge's loads are
    kept: Collection[int] = field(default_factory=set)  # rows that the clerk says are records
    set_aside: Collection[int] = field(default_factory=set)  # no question is asked about these

    def number(self, index: int) -> int:
        return self.heading.row + 2 + index


def non_records(body: Body, reading: ParsedImport) -> set[int]:
    """List in the reading the rows that are no records, and return their indexes in the body."""
    shapes = RowShapes(body.heading, body.by_place)
    suspects = shapes.suspects(any_gap=body.repeats)
    return _Sorter(body, shapes, reading).sort(suspects) if suspects else set()


class _Sorter:
    """Goes down a sheet, adding up its records and judging each suspect row."""

    def __init__(self, body: Body, shapes: RowShapes, reading: ParsedImport) -> None:
        self._body, self._shapes, self._reading = body, shapes, reading
        self._sums, self._out = RunningSums(), set[int]()
        self._shown = RunningSums()  # without hidden rows, as a filtered sheet adds up
        self._values: dict[int, ColumnCells] = {}
        self._added = 0  # the rows before this index are in the sums, or left out
        self._confirmed = 0  # how many records, from the first on, subtotals have agreed with
        self._unmatched: list[tuple[int, Shape, Sum, Sum]] = []  # with the whole and section so far
        above = body.grid.rows[: body.heading.row + 1]
        self._heads = {_without_digits(row) for row in above[:-1]} - {""}
        self._heading = [slug(text_of(cell)) for row in above[-1:] for cell in row]

    def sort(self, suspects: set[int]) -> set[int]:
        for index in sorted(suspects):
            row = self._body.rows[index]
            if self._body.number(index) in self._body.kept:
                continue
            shape = self._shapes.of(row)
            if not any(shape.texts):
                self._leave_out(index, None)
            elif self._is_page_head(row, shape):
                self._leave_out(index, NonRecord.PAGE_HEAD)
            elif self._is_note(index, shape):
                self._leave_out(index, NonRecord.NOTE)
            elif shape.label or not shape.identified or self._body.repeats:
                self._judge_total(index, shape)
        if self._unmatched:
            self._add_up_to(len(self._body.rows))
        for unmatched in self._unmatched:
            self._compare_again(*unmatched)
        return self._out

    def _leave_out(self, index: int, why: NonRecord | None, total: Figures | None = None) -> None:
        self._out.add(index)
        if why:
            body, figures = self._body, tuple((total or {}).values())
            text = row_text(body.rows[index])
            self._reading.left_out.append(
                LeftOut(body.grid.place, body.number(index), why, text, figures)
            )

    def _is_page_head(self, row: Sequence[object], shape: Shape) -> bool:
        pairs = zip_longest(map(slug, shape.texts), self._heading, fillvalue="")
        same = [own == head for own, head in pairs]
        ours = [same[at] for at, c in enumerate(self._body.heading.columns) if c and not c.optional]
        if any(self._heading) and any(map(slug, shape.texts)) and all(ours or same):
            return True
        return not self._shapes.has_any_key(shape) and _without_digits(row) in self._heads

    def _is_note(self, index: int, shape: Shape) -> bool:
        """Tell whether a row is a title, a footer or a rule, with nothing of a record in it."""
        filled = [at for at, text in enumerate(shape.texts) if re.search(r"\w", text)]
        if not filled:
            return True
        if self._shapes.has_any_key(shape):
            return False
        if any(map(is_footer, shape.texts)):
            return True
        if shape.label or any(self._is_figure(at, shape) for at in filled):
            return False
        columns = self._body.heading.columns
        ours = [at for at in filled if at < len(columns) and columns[at]]
        if len(ours) == 1 and (self._shapes.is_key(ours[0]) or ours[0] in self._shapes.figures):
            return shape.gaps > 1
        is_below = len(ours) == 1 and index - 1 in self._out
        return not ours or (is_below and not self._has_records_after(index))

    def _is_figure(self, at: int, shape: Shape) -> bool:
        return at in self._shapes.figures and bool(re.search(r"\d", shape.texts[at]))

    def _has_records_after(self, index: int) -> bool:
        return any(self._shapes.of(row).identified for row in self._body.rows[index + 1 :])

    def _judge_total(self, index: int, shape: Shape) -> None:
        if not any(self._is_figure(at, shape) for at in self._body.summed):
            if shape.label and not shape.identified and not shape.has_code:
                self._total_without_figures(index, shape)
            return
        self._add_up_to(index)
        total = self._own(index).figures
        found = self._matching(shape, total)
        if shape.identified:
            self._judge_identified(index, shape, found)
        elif shape.label:
            self._take_as_total(index, shape, found)
        elif found is None:
            # A bare figure above the first record or below the last is a total, even if wrong.
            at_an_end = not self._sums.whole.rows or not self._has_records_after(index)
            if at_an_end and not any(self._words(shape)):
                self._take_as_total(index, shape, None)
        elif found.rows > 1:
            no_chance = len(total) > 1 and self._shapes.lacks_a_key(shape)
            if shape.gaps > 1 or no_chance or self._is_bare(shape):
                self._take_as_total(index, shape, found)
            else:
                self._ask(index, shape, found)
        elif not shape.has_code and (shape.gaps > 1 or self._is_bare(shape)):
            self._take_as_total(index, shape, found)

    def _total_without_figures(self, index: int, shape: Shape) -> None:
        if shape.label is Label.WITHIN and shape.has_words and shape.gaps < 2:
            return
        if any(shape.texts[at] for at in self._body.summed if at != shape.label_at):  # an error
            self._add_up_to(index)
            self._take_as_total(index, shape, None)
        else:
            self._leave_out(index, NonRecord.TOTAL)

    def _judge_identified(self, index: int, shape: Shape, found: Sum | None) -> None:
        """Judge a row that has its account or holding, which a total seldom has."""
        words, several = shape.texts[shape.label_at], bool(found and found.rows > 1)
        if not self._body.repeats:
            could_be_a_name = words in ("total", "report") or isinstance(
                self._body.heading.book, Book
            )
            if shape.label is Label.ALONE and (several or not could_be_a_name):
                self._ask(index, shape, found)
            elif shape.label and self._shapes.is_key(shape.label_at) and found:
                self._take_as_total(index, shape, found)
            elif shape.label and several:
                self._ask(index, shape, found)
        elif shape.label and self._shapes.is_coded(shape.label_at):
            self._take_as_total(index, shape, found)
        elif shape.label:
            if found and shape.gaps:
                self._take_as_total(index, shape, found)
            elif found or shape.label is Label.ALONE:
                self._ask(index, shape, found)
        elif found and several and shape.gaps > 1:
            self._take_as_total(index, shape, found)
        elif found and shape.gaps:
            self._ask(index, shape, found)

    def _is_bare(self, shape: Shape) -> bool:
        """Tell whether a row has only figures, but for some words in place of its account."""
        others = (at for at in self._shapes.others if not self._shapes.is_key(at))
        return not shape.has_words and not any(shape.texts[at] for at in others)

    def _words(self, shape: Shape) -> list[str]:
        return [shape.texts[at] for at in self._shapes.others]

    def _matching(self, shape: Shape, total: Figures) -> Sum | None:
        """Return the sum of earlier records that these figures equal, if there is one."""
        names, ways = list(map(without_label, self._words(shape))), (self._sums, self._shown)
        if shape.label and is_grand_total(shape.texts[shape.label_at]):
            candidates = (one for sums in ways for one in sums.of_all())
        else:
            candidates = (
                one for sums in ways for one in sums.candidates(names, self._shapes.others)
            )
        return next((one for one in candidates if total and one.rows and one.equals(total)), None)

    def _take_as_total(self, index: int, shape: Shape, found: Sum | None) -> None:
        sums, own = self._sums, self._own(index)
        carried = is_carried(shape.texts[shape.label_at])
        earlier = (one.figures for one in self._reading.left_out)
        if found:
            if sums.whole.rows - found.rows <= self._confirmed:
                self._confirmed = sums.whole.rows
        elif carried and not sums.whole.rows and tuple(own.figures.values()) in earlier:
            sums.brought_forward = own._replace(rows=0)  # from the sheet before
        else:
            self._unmatched.append((index, shape, sums.whole, sums.section()))
        self._leave_out(index, NonRecord.CARRIED if carried else NonRecord.TOTAL, own.figures)

    def _ask(self, index: int, shape: Shape, found: Sum | None) -> None:
        body = self._body
        if body.number(index) in body.set_aside:
            self._leave_out(index, None)
            return
        if found:
            cause = ngettext(
                'The row "{row}" could be data, or the total of the row above it.',
                'The row "{row}" could be data, or the total of {count} rows above it.',
                found.rows,
                row=row_text(body.rows[index]),
            )
        else:
            cause = _(
                'The row "{row}" is worded like a total, but is not the sum of the rows above it.',
                row=row_text(body.rows[index]),
            )
        if self._reading.ask(DOUBTFUL_ROWS, cause, body.grid.place, body.number(index)) != "read":
            self._leave_out(index, NonRecord.TOTAL)

    def _compare_again(self, index: int, shape: Shape, before: Sum, section: Sum) -> None:
        """Compare a total with the rows below it too, and ask if it still differs."""
        body, sums, total = self._body, self._sums, self._own(index).figures
        words = shape.texts[shape.label_at]
        if total and any(
            one.equals(total) for one in (*sums.after(before), sums.whole, self._shown.whole)
        ):
            return
        place, number = body.grid.place, body.number(index)
        if number in body.set_aside:
            return
        if sums.whole.unreadable:
            text = _(
                "{file}, row {row}: this total cannot be checked, because some figures cannot "
                "be read.",
                file=place,
                row=number,
            )
            self._reading.notice(text)
            return
        if not total:
            cause = _("This total cannot be read, so the rows cannot be checked against it.")
            self._reading.ask(WRONG_TOTAL, cause, place, number)
            return
        is_whole = is_grand_total(words) or not before.rows
        options = [sums.whole] if is_whole else [section, before]
        expected = NOTHING if is_carried(words) and not before.rows else None
        expected = expected or min(options, key=lambda one: _distance(one, total))
        at = next(at for at in total if total[at] != expected.figures.get(at, 0))
        column, title = body.summed[at], body.heading.titles[at]
        cause = difference_text(column, total[at], expected.figures.get(at, 0))
        # No money moves on a book's hectares and tonnes until the assessment has checked that
        # none is missing, so subtotals that vouch for every row outweigh a stale grand total.
        vouched = is_grand_total(words) and self._confirmed == sums.whole.rows > 0
        in_rupees = any(one.measure is Measure.RUPEES for one in body.summed.values())
        if vouched and isinstance(body.heading.book, Book) and not (body.repeats or in_rupees):
            text = _(
                "{file}, row {row}: {cause} Every subtotal agrees with its rows, so the rows are "
                "used. Check that no group of rows is missing.",
                file=place,
                row=number,
                cause=cause,
            )
            self._reading.warn(text)
        else:
            self._reading.ask(WRONG_TOTAL, cause, place, number, title)

    def _own(self, index: int) -> Sum:
        self._values = self._values or self._body.read_figures()
        cells = {at: values[index] for at, values in self._values.items()}
        figures = {at: cell for at, cell in cells.items() if isinstance(cell, int)}
        return Sum(1, figures, int(BAD in cells.values()))

    def _add_up_to(self, end: int) -> None:
        for index in range(self._added, end):
            if index in self._out:
                self._sums.start_section()
                self._shown.start_section()
                continue
            row, own, hidden = self._body.rows[index], self._own(index), self._body.grid.hidden_rows
            self._sums.add(row, own)
            if hidden and self._body.number(index) - 1 not in hidden:
                self._shown.add(row, own)
        self._added = end


def difference_text(column: Column, stated: int, found: int) -> str:
    """Say that a file's own total differs from the sum of its rows."""
    return _(
        "The file gives a total of {stated}, but its rows add up to {found}, a difference of "
        "{difference}.",
        stated=column.shown(stated),
        found=column.shown(found),
        difference=column.shown(abs(stated - found)),
    )


def _distance(one: Sum, total: Figures) -> int:
    return sum(abs(one.figures.get(at, 0) - value) for at, value in total.items())


def _without_digits(row: Sequence[object]) -> str:
    """Return a row's words, which are the same on every page whatever its number."""
    return re.sub(r"[\W\d]", "", fold(row_text(row)))
