"""The ledger's side of a reconciliation: every sum that a statement should show."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.language import _, current
from sifdesk.law.money.accounts import BANK
from sifdesk.law.quantities import Cents
from sifdesk.office.money.ledger import stored_message
from sifdesk.office.money.payouts import AGAIN, Payout, payouts_of
from sifdesk.office.money.references import reference_of
from sifdesk.store.records import read, read_as
from sifdesk.store.rows import fetch
from sifdesk.store.tables.bank import BankLine, matched_items
from sifdesk.store.tables.money import EntryKind, PaymentRun, ledger_entries, postings
from sifdesk.store.tables.paying import BankPosting

_RETURNS_WITHIN = timedelta(366)


class LedgerItem(NamedTuple):
    """A posting to the bank or, of a run, one direct payment or the Syndicate's lump sum."""

    key: str  # stored with its match, so it never changes
    number: int  # of the ledger entry
    line: int
    day: date
    amount: Cents  # money in; below nil, money out
    references: tuple[str, ...]  # by which the bank may name it
    description: str  # the entry's, as it is stored
    board_account: str  # empty if it is not known
    run: int = 0
    batch: str = ""  # the run's reference
    payout: Payout | None = None

    @property
    def reference(self) -> str:
        return self.references[0] if self.references else ""

    @property
    def what(self) -> str:
        if self.payout:
            return _("Payment to {name}", name=self.payout.name)
        text = current().say(stored_message(self.description))
        return _("{run}, through the Syndicate", run=text) if self.run else text


class _Posting(NamedTuple):
    number: int
    line: int
    amount: Cents
    day: date
    kind: EntryKind
    source: str
    description: str
    authority: str
    board_account: str | None


class LedgerItems:
    """Reads the items of one moment. A run's payments are read only if some are wanted."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._of_runs: dict[int, list[LedgerItem]] = {}
        self._sent_to = defaultdict[tuple[int, str], list[str]](list)

    @cached_property
    def _postings(self) -> list[_Posting]:
        posted, entries, named = postings.c, ledger_entries.c, BankPosting.table.c
        same = (named.number == posted.number) & (named.line == posted.line)
        query = (
            select(*posted["number", "line", "amount"], named.board_account)
            .add_columns(*entries["day", "kind", "source", "description", "authority"])
            .select_from(postings.outerjoin(BankPosting.table, same))
            .where(posted.account == "", posted.ledger_account == BANK)
            .where(entries.number == posted.number)
            .order_by(entries.day, posted.number, posted.line)
        )
        return read_as(self._connection, _Posting, query)

    @cached_property
    def _runs(self) -> dict[str, tuple[PaymentRun, _Posting]]:
        runs = {f"run/{run.number}": run for run in read(self._connection, PaymentRun)}
        return {x.source: (runs[x.source], x) for x in self._postings if x.source in runs}

    def balance(self, day: date) -> Cents:
        return sum(one.amount for one in self._postings if one.day <= day)

    def outstanding(self, day: date = date.max, late: Sequence[int] = ()) -> list[LedgerItem]:
        """Return the items up to a day that are unmatched, or are in one of the `late` matches.

        An entry and its reversal are left out, unless the bank has shown one of them.
        """
        matched = matched_items.c
        rows = fetch(self._connection, select(*matched["item", "match", "ledger_entry", "amount"]))
        cleared, sums, unfinished = set[str](), Counter[int](), set(late)
        for key, match, number, amount in rows:
            if match not in unfinished:
                cleared.add(key)
                sums[number] += amount
        posted = [one for one in self._postings if one.day <= day]
        cancelled = set[int]()
        for one in posted:
            if one.kind is EntryKind.REVERSAL and (of := one.source.partition("/")[2]).isdigit():
                pair = {one.number, int(of)}
                cancelled |= set() if any(number in sums for number in pair) else pair
        net = sum(one.amount for one in posted if one.number in cancelled)
        return [
            item
            for one in posted
            if (net or one.number not in cancelled)
            and not (one.source in self._runs and sums[one.number] == one.amount)
            for item in self._items_of(one)
            if item.key not in cleared
        ]

    def of_entries(self, numbers: set[int]) -> Iterator[LedgerItem]:
        for one in self._postings:
            if one.number in numbers:
                yield from self._items_of(one)

    def just_posted(self, numbers: set[int]) -> list[LedgerItem]:
        """Return the items of entries that a match has posted, which need no references."""
        return [_as_item(one, ()) for one in self._postings if one.number in numbers]

    def returnable(self, lines: Sequence[BankLine]) -> list[LedgerItem]:
        """Return the direct payments that a credit among these lines could be giving back."""
        days = [line.day for line in lines if line.amount > 0 and line.statement]
        return [
            item
            for _run, one in self._runs.values()
            if days and one.day >= min(days) - _RETURNS_WITHIN
            for item in self._items_of(one)
            if item.payout and not item.payout.returned_on
        ]

    def _items_of(self, one: _Posting) -> list[LedgerItem]:
        whole = _as_item(one, self._references(one))
        if one.source not in self._runs:
            return [whole]
        run = self._runs[one.source][0]
        if run.number not in self._of_runs:
            self._of_runs[run.number] = self._parts(whole, run)
        return self._of_runs[run.number]

    def _parts(self, whole: LedgerItem, run: PaymentRun) -> list[LedgerItem]:
        batch = reference_of(run)
        whole = whole._replace(run=run.number, batch=batch, references=(batch,))
        parts = [
            whole._replace(
                key=f"{whole.key}/{payout.heir}/{payout.account}",
                amount=-payout.amount,
                references=(payout.reference,),
                payout=payout,
            )
            for payout in payouts_of(self._connection, run.number)
            if payout.is_direct
        ]
        for paid in filter(None, (part.payout for part in parts)):
            for whose in (
                paid.account,
                f"{paid.account}/{paid.heir}",
            ):
                self._sent_to[run.number, whose].append(paid.reference)
        rest = whole.amount - sum(part.amount for part in parts)
        return [*parts, whole._replace(amount=rest)] if rest else parts

    def _references(self, one: _Posting) -> tuple[str, ...]:
        if one.kind is EntryKind.RETURN:
            _return, run, whose = one.source.rstrip(AGAIN).split("/", 2)
            if sent := self._runs.get(f"run/{run}"):
                self._items_of(sent[1])
            return tuple(self._sent_to[int(run), whose])
        # Words such as "cash", or a bare year, would be found in lines that are about other things.
        typed = one.authority.strip()
        is_code = len(typed) > 4 and any(map(str.isdigit, typed))
        receipt = (f"RC/{one.number}",) if one.kind is EntryKind.RECEIPT else ()
        return (typed, *receipt) if is_code else receipt


def _as_item(one: _Posting, references: tuple[str, ...]) -> LedgerItem:
    key, account = f"{one.number}/{one.line}", one.board_account or ""
    return LedgerItem(
        key, one.number, one.line, one.day, one.amount, references, one.description, account
    )
