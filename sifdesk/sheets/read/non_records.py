"""Tells a sheet's records from its titles, page heads, footers and totals.

A row is left out only when its words, its empty cells and its sum agree that it is no record,
and every such row is listed. Where they disagree the user is asked. A row that is merely
incomplete stays a record, and is refused as one.
"""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import zip_longest

from sifdesk.language import _, ngettext
from sifdesk.language.folding import fold, slug
from sifdesk.law.quantities import Measure
from sifdesk.office.books.file_tables import FileTable
from sifdesk.office.books.incoming import BAD, LeftOut, NonRecord, ParsedImport
from sifdesk.office.books.questions import DOUBTFUL_ROWS, WRONG_TOTAL
from sifdesk.office.core.columns import Book, Column
from sifdesk.sheets.read.body import Body, row_text
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.row_shapes import RowShapes, Shape
from sifdesk.sheets.read.row_words import (
    Label,
    is_carried,
    is_footer,
    is_grand_total,
    without_label,
)
from sifdesk.sheets.read.running_sums import NOTHING, Figures, RunningSums, Sum


def non_records(body: Body, reading: ParsedImport, netted: Mapping[int, Figures]) -> set[int]:
    """List in the reading the rows that are no records, and return their indexes in the body.

    `netted` gives the figures of rows with a debit, as a total that subtracts it would count them.
    """
    shapes = RowShapes(body.heading, body.by_place)
    suspects = shapes.suspects(any_gap=body.repeats)
    if isinstance(body.heading.book, FileTable):
        suspects.add(len(body.rows) - 1)  # it may be a count and a sum
    return _Sorter(body, shapes, reading, netted).sort(suspects) if suspects else set()


class _Sorter:
    """Goes down a sheet, adding up its records and judging each suspect row."""

    def __init__(
        self, body: Body, shapes: RowShapes, reading: ParsedImport, netted: Mapping[int, Figures]
    ) -> None:
        self._body, self._shapes, self._reading = body, shapes, reading
        self._sums, self._out = RunningSums(body.rows, self._own), set[int]()
        self._shown = RunningSums(body.rows, self._own)  # as a filtered sheet adds up
        self._ways = [self._sums, self._shown]
        if netted:
            net = RunningSums(body.rows, lambda i: Sum(1, netted.get(i) or self._own(i).figures))
            self._ways.append(net)
        self._suspects: set[int] = set()
        self._added = 0  # the rows before this index are in the sums, or left out
        self._confirmed = 0  # how many records, from the first on, subtotals have agreed with
        self._unmatched: list[tuple[int, Shape, Sum, Sum]] = []  # with the whole and section so far
        above = body.grid.rows[: body.heading.row + 1]
        self._heads = {_without_digits(row) for row in above[:-1]} - {""}
        self._heading = [slug(text_of(cell)) for row in above[-1:] for cell in row]

    def sort(self, suspects: set[int]) -> set[int]:
        self._suspects = suspects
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
            elif index == len(self._body.rows) - 1 and shape.gaps:
                self._judge_count(index, shape)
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
        return index < self._last_record

    @cached_property
    def _last_record(self) -> int:
        rows = self._body.rows
        return next(
            (i for i in reversed(range(len(rows))) if self._shapes.of(rows[i]).identified), -1
        )

    def _judge_count(self, index: int, shape: Shape) -> None:
        """Take a last row as the total if it has only the number of records and their sum."""
        words = list(filter(None, self._words(shape)))
        if (
            len(words) == 1
            and words[0].isdecimal()
            and isinstance(self._body.heading.book, FileTable)
        ):
            self._add_up_to(index)
            whole, total = self._sums.whole, self._own(index).figures
            if whole.rows > 1 and words == [str(whole.rows)] and total and whole.equals(total):
                self._take_as_total(index, shape, whole)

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
            self._judge_unmatched(index, shape)
        elif found.rows > 1:
            no_chance = len(total) > 1 and self._shapes.lacks_a_key(shape)
            if shape.gaps > 1 or no_chance or self._is_bare(shape):
                self._take_as_total(index, shape, found)
            else:
                self._ask(index, shape, found)
        elif not shape.has_code and (shape.gaps > 1 or self._is_bare(shape)):
            self._take_as_total(index, shape, found)

    def _judge_unmatched(self, index: int, shape: Shape) -> None:
        """Judge a row with no account and no label, which is not the sum of any rows above."""
        at_an_end = not self._sums.whole.rows or not self._has_records_after(index)
        if not any(self._words(shape)):
            if at_an_end:  # a bare figure there is a total, even if it is wrong
                self._take_as_total(index, shape, None)
        elif self._is_bare(shape) and not shape.has_code:
            below = self._sum_below(index)
            if (
                (below.rows > 1 or shape.gaps > 1)
                and below.rows
                and below.equals(self._own(index).figures)
            ):
                self._leave_out(index, NonRecord.TOTAL)
            elif (shape.gaps > 1 or at_an_end) and isinstance(self._body.heading.book, FileTable):
                self._ask(index, shape, None)

    def _sum_below(self, index: int) -> Sum:
        """Return the sum of the rows that follow, as far as they are plainly records."""
        below, rows = NOTHING, self._body.rows
        for at in range(index + 1, len(rows)):
            if at in self._suspects and not self._shapes.of(rows[at]).identified:
                break
            below = below.plus(self._own(at))
        return below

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
        elif found and (shape.gaps or self._shapes.lacks_a_code(shape)):
            self._ask(index, shape, found)

    def _is_bare(self, shape: Shape) -> bool:
        """Tell whether a row has only figures, but for some words in place of its account."""
        others = (at for at in self._shapes.others if not self._shapes.is_key(at))
        return not shape.has_words and not any(shape.texts[at] for at in others)

    def _words(self, shape: Shape) -> list[str]:
        return [shape.texts[at] for at in self._shapes.others]

    def _matching(self, shape: Shape, total: Figures) -> Sum | None:
        """Return the sum of earlier records that these figures equal, if there is one."""
        names, ways = list(map(without_label, self._words(shape))), self._ways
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
        wholes = [way.whole for way in self._ways]
        wholes += [whole.plus(self._earlier_sheets) for whole in wholes]
        if total and any(one.equals(total) for one in (*wholes, *sums.after(before))):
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
        options = (
            [sums.whole, sums.whole.plus(self._earlier_sheets)] if is_whole else [section, before]
        )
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

    @cached_property
    def _earlier_sheets(self) -> Sum:
        """The sum of the table's sheets before this one, which a last total may include."""
        heading = self._body.heading
        batches = [batch for batch in self._reading.batches if batch.book is heading.book]
        figures = {
            at: sum(c for b in batches for c in b.cells.get(column, ()) if isinstance(c, int))
            for at, column in enumerate(heading.columns)
            if column and at in self._body.summed
        }
        return Sum(0, figures)

    def _own(self, index: int) -> Sum:
        cells = {at: values[index] for at, values in self._body.figures.items()}
        figures = {at: cell for at, cell in cells.items() if isinstance(cell, int)}
        return Sum(1, figures, int(BAD in cells.values()))

    def _add_up_to(self, end: int) -> None:
        hidden = self._body.grid.hidden_rows
        for index in range(self._added, end):
            is_shown = hidden and self._body.number(index) - 1 not in hidden
            for way in self._ways:
                if index in self._out:
                    way.start_section()
                elif way is not self._shown or is_shown:
                    way.add(index)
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
