"""Fits a statement onto those already stored, so that no line is added twice and none is missed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.quantities import Cents
from sifdesk.office.bank.statement_files import FileLine, Statement
from sifdesk.office.money.balances import rs
from sifdesk.store.tables.bank import BankStatement


class Coverage:
    """The unbroken run of days that an account's statements cover, with their lines.

    Lines are recognised by day and amount, since each format words them differently. The
    balances then prove that nothing was taken for a repeat, or for new, by mistake.
    """

    def __init__(self, statements: Sequence[BankStatement], lines: Iterable[FileLine]) -> None:
        self.opening = statements[-1].opening_balance if statements else None
        self.first_day = min((one.first_day for one in statements), default=date.max)
        self.last_day = max((one.last_day for one in statements), default=date.min)
        latest = max(reversed(statements), key=lambda one: one.last_day, default=None)
        self._sequence = latest.sequence if latest else None
        self._by_day = defaultdict[date, list[FileLine]](list)
        self._moved = 0
        self._keep(lines)

    def add(self, statement: Statement, first: date, last: date) -> list[FileLine]:
        """Return the lines that are new, or refuse a statement that does not fit."""
        new = self._not_stored(statement.lines)
        if self.first_day == date.max:
            self.opening = statement.opening
        elif self._follows_on(statement, first):
            self._check_sequence(statement, first)
            new = new if _sum(new) == _sum(statement.lines) else statement.lines
        else:
            self._fit(statement, new, first, last)
        if last >= self.last_day:
            self._sequence = statement.sequence
        self.first_day, self.last_day = min(self.first_day, first), max(self.last_day, last)
        self._keep(new)
        return new

    def _keep(self, lines: Iterable[FileLine]) -> None:
        for line in lines:
            self._by_day[line.day].append(line)
            self._moved += line.amount

    def _not_stored(self, lines: Sequence[FileLine]) -> list[FileLine]:
        days = {line.day for line in lines}
        stored: list[tuple[object, ...]]
        stored = [line for day in days for line in self._by_day.get(day, ())]
        left = list(lines)
        for width in (4, 3, 2):  # the likest first, so that the right one of two is kept as new
            if not stored:
                break
            counts, rest = Counter(line[:width] for line in stored), []
            for line in left:
                if counts[line[:width]] > 0:
                    counts[line[:width]] -= 1
                else:
                    rest.append(line)
            stored, left = list(counts.elements()), rest
        return left

    def _follows_on(self, statement: Statement, first: date) -> bool:
        is_later = first >= max(self._by_day, default=self.first_day)
        return is_later and self.opening is not None and statement.opening == self._closing

    @property
    def _closing(self) -> Cents:
        return (self.opening or 0) + self._moved

    def _check_sequence(self, statement: Statement, first: date) -> None:
        """Refuse a gap whose lines happen to cancel out, which only the numbering shows."""
        before, number = self._sequence, statement.sequence
        if before and number and number > before + 1 and first > self.last_day + timedelta(1):
            text = _(
                "There is a gap: statement {before} is followed by statement {number}. Import "
                "those between them first.",
                before=before,
                number=number,
            )
            raise Refused(text)

    def _fit(self, statement: Statement, new: Sequence[FileLine], first: date, last: date) -> None:
        """Check a statement that overlaps the stored ones or comes before them."""
        start = min(self._by_day, default=self.first_day)
        end = max(self._by_day, default=self.first_day)
        if inside := next((line for line in new if start < line.day < end), None):
            text = _(
                "The line of {amount} on {day} is not in the statements already imported for "
                "that day. Check that this is the same bank account.",
                amount=rs(inside.amount),
                day=current().date(inside.day),
            )
            raise Refused(text)
        if statement.opening is None or statement.closing is None:
            if self.opening is not None:
                self.opening -= _sum(line for line in new if line.day < start)
            return
        if self.opening is None:
            known = (lines for day, lines in self._by_day.items() if day <= last)
            self.opening = statement.closing - _sum(new) - sum(map(_sum, known))
            return
        if start == end and statement.closing == self.opening and last <= start:
            earlier = list(new)
        else:
            earlier = [line for line in new if line.day < start or line.day == start != end]
        later = _sum(new) - _sum(earlier)
        if (earlier or last < start) and statement.opening + _sum(earlier) != self.opening:
            raise Refused(_gap(last, statement.closing, self.first_day, self.opening))
        if first > end or (
            (len(new) > len(earlier) or last > end) and self._closing + later != statement.closing
        ):
            raise Refused(_gap(self.last_day, self._closing, first, statement.opening))
        self.opening -= _sum(earlier)


def _sum(lines: Iterable[FileLine]) -> Cents:
    return sum(line.amount for line in lines)


def _gap(ended: date, closing: Cents, started: date, opening: Cents) -> str:
    return _(
        "There is a gap between the statements. One ends on {ended} with {closing}, and the next "
        "starts on {started} with {opening}. Import the statement between them first.",
        ended=current().date(ended),
        closing=rs(closing),
        started=current().date(started),
        opening=rs(opening),
    )
