"""The ledger's side of a reconciliation: every sum that a statement should show."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import _, current
from sifdesk.law.money.accounts import BANK
from sifdesk.law.quantities import Cents
from sifdesk.office.money.board_accounts import default_account
from sifdesk.office.money.ledger import stored_message
from sifdesk.office.money.payouts import AGAIN, Payout, direct_payouts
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
    gives_back: tuple[int, str] | None = None  # of a return: the `sent_as` of what came back

    @property
    def sent_as(self) -> tuple[int, str] | None:
        """Of a run's sum: the run and the insured, or no insured for the Syndicate's."""
        return (self.run, self.payout.account if self.payout else "") if self.run else None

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
    board_account: str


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
        account = func.coalesce(named.board_account, default_account(self._connection))
        query = (
            select(*posted["number", "line", "amount"], account.label("board_account"))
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

    def outstanding(self, day: date = date.max, late: Sequence[int] = ()) -> list[LedgerItem]:
        """Return the items up to a day that are unmatched, or are in one of the `late` matches.

        An entry and its reversal are left out, unless the bank has shown one of them.
        """
        columns = matched_items.c["item", "match", "ledger_entry", "amount", "board_account"]
        cleared, sums, unfinished = set[str](), Counter[int](), set(late)
        shown_on: dict[str, str] = {}
        for key, match, number, amount, account in fetch(self._connection, select(*columns)):
            if match not in unfinished:
                cleared.add(key)
                sums[number] += amount
            elif account:
                shown_on[key] = account
        items = [
            item._replace(board_account=shown_on[item.key]) if item.key in shown_on else item
            for one in self._postings
            if one.day <= day and not (one.source in self._runs and sums[one.number] == one.amount)
            for item in self._items_of(one)
            if item.key not in cleared
        ]
        pairs: dict[int, int] = {}
        for one in self._postings:
            if one.kind is EntryKind.REVERSAL and (of := one.source.partition("/")[2]).isdigit():
                pairs |= {one.number: int(of), int(of): int(of)}
        return _without_nil(items, lambda item: pairs.get(item.number))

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
        if one.kind is EntryKind.RETURN:
            _return, number, account, *_heir = one.source.rstrip(AGAIN).split("/")
            return [whole._replace(gives_back=(int(number), account if whole.references else ""))]
        if one.source not in self._runs:
            return [whole]
        run = self._runs[one.source][0]
        if run.number not in self._of_runs:
            self._of_runs[run.number] = self._parts(whole, run)
        return self._of_runs[run.number]

    def _parts(self, whole: LedgerItem, run: PaymentRun) -> list[LedgerItem]:
        batch = reference_of(run)
        whole = whole._replace(run=run.number, batch=batch, references=(batch,))
        parts = []
        for paid in direct_payouts(self._connection, run.number):
            key, references = f"{whole.key}/{paid.heir}/{paid.account}", (paid.reference,)
            parts.append(
                whole._replace(key=key, amount=-paid.amount, references=references, payout=paid)
            )
            if paid.returned_on:
                for whose in (paid.account, f"{paid.account}/{paid.heir}"):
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


def without_refused(items: Sequence[LedgerItem]) -> list[LedgerItem]:
    """Leave out each payment that came back, with its return, if the bank has shown neither."""
    return _without_nil(items, lambda item: item.gives_back or item.sent_as)


def _without_nil(
    items: Sequence[LedgerItem], group_of: Callable[[LedgerItem], Hashable]
) -> list[LedgerItem]:
    """Leave out each group of items that adds up to nil in its bank account."""
    groups = [(group_of(item), item.board_account) for item in items]
    sums = Counter[Hashable]()
    for group, item in zip(groups, items, strict=True):
        if group[0]:
            sums[group] += item.amount
    return [item for group, item in zip(groups, items, strict=True) if sums.get(group, 1)]


def _as_item(one: _Posting, references: tuple[str, ...]) -> LedgerItem:
    key, account = f"{one.number}/{one.line}", one.board_account
    return LedgerItem(
        key, one.number, one.line, one.day, one.amount, references, one.description, account
    )
