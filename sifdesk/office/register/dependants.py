"""Finds what has come to depend on an entry in the register, and so keeps it from being undone."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TypeVar

from sqlalchemy import Connection, or_, select

from sifdesk.language import _, current
from sifdesk.office.core.clock import local_day
from sifdesk.office.imports.put_back import OF_DRAFTS, Written, referring_columns, title_of
from sifdesk.office.money.ledger import lines_of
from sifdesk.office.register.transfer_preview import owner_of
from sifdesk.store import tables
from sifdesk.store.book_fields import Identifies
from sifdesk.store.records import Condition, get, get_as_of, read
from sifdesk.store.schema import Journalled
from sifdesk.store.tables import RECORD_TYPES
from sifdesk.store.tables.books import (
    AccountMerger,
    Factory,
    FactoryReturn,
    Finding,
    Fire,
    Insured,
    LineageLink,
    Ranking,
    Registration,
)
from sifdesk.store.tables.core import JournalEntry, User
from sifdesk.store.tables.decisions import BoardDecision, Claim
from sifdesk.store.tables.field_work import TransportAllowance
from sifdesk.store.tables.money import LedgerEntry, Payment, PaymentRun, Posting, RunState
from sifdesk.store.tables.register import AreaChange, GivenUp, Transfer
from sifdesk.store.tables.succession import Death, Heir, HeirPayment, HeirsAccount

J = TypeVar("J", bound=Journalled)
_Kinds = Iterable[type[Journalled]]
# What goes by who holds the land. A harvest, a visit or a plot stays with it, whoever that is.
_OF_THE_HOLDER: _Kinds = (
    *(Transfer, AreaChange, LineageLink, Fire, TransportAllowance),
    *(BoardDecision, Registration, GivenUp),
)
_OF_MERGED_ACCOUNTS: _Kinds = (
    *(Posting, BoardDecision, Claim, Finding, Ranking),
    *(Transfer, AccountMerger, Death, Heir),
)
_PAYMENTS = (Payment, HeirPayment)


def what_depends_on(connection: Connection, number: int, written: Sequence[Written]) -> list[str]:
    """Return a line for each later piece of work that rests on what an entry wrote."""
    found: dict[int, Journalled] = {}
    for record in _Search(connection, number, written).dependants():
        found.setdefault(record.entry, record)
    return [_describe(connection, found[entry]) for entry in sorted(found, reverse=True)]


class _Search:
    def __init__(self, connection: Connection, number: int, written: Sequence[Written]) -> None:
        self._connection, self._number = connection, number
        self._added = [record for rows in written for record in rows.added]
        self._removed = [record for rows in written for record in rows.removed]
        self._changed = [p for rows in written for p in zip(rows.before, rows.after, strict=True)]

    def dependants(self) -> Iterator[Journalled]:
        yield from self._on_land()
        yield from self._on_accounts()
        yield from self._on_postings()
        for record in [*self._added, *self._removed, *(after for _before, after in self._changed)]:
            now = get(self._connection, type(record), *record.key)
            if now and self._is_new(now):
                yield now

    def _on_land(self) -> Iterator[Journalled]:
        new, old = _of(Registration, self._added), _of(Registration, self._removed)
        for before, after in self._changed:
            for was, now in zip(
                _of(Registration, [before]), _of(Registration, [after]), strict=True
            ):
                if (was.account, owner_of(was)) != (now.account, owner_of(now)):
                    old += [was, now]
        if not (new or old):
            return
        year = min(land.crop_year for land in [*new, *old])
        kinds = (
            kind for _name, kind in sorted(RECORD_TYPES.items()) if issubclass(kind, Journalled)
        )
        lasting = [kind for kind in kinds if kind.table not in OF_DRAFTS]
        yield from self._naming(_OF_THE_HOLDER, Identifies.HOLDING, {x.holding for x in old}, year)
        yield from self._naming(lasting, Identifies.HOLDING, {x.holding for x in new}, year)
        holders = {name for land in [*new, *old] for name in (land.account, owner_of(land))}
        for payment in self._naming([Payment], Identifies.ACCOUNT, holders):
            run = get(self._connection, PaymentRun, payment.key[0])
            if run and run.crop_year >= year:
                yield payment
        # Land cannot go back to an account that has been closed since.
        for account in sorted({name for land in old for name in (land.account, owner_of(land))}):
            now_on_record = get(self._connection, Insured, account)
            then = get_as_of(self._connection, Insured, [account], self._number)
            if now_on_record and now_on_record.withdrawn_on and then and not then.withdrawn_on:
                yield now_on_record

    def _on_accounts(self) -> Iterator[Journalled]:
        touched = [*self._added, *(after for _before, after in self._changed)]
        for merger in _of(AccountMerger, self._added):
            both, land = {merger.account, merger.merged_into}, tables.registrations.c
            yield from self._naming(_OF_MERGED_ACCOUNTS, Identifies.ACCOUNT, both)
            had = or_(land.account == merger.account, land.owner_account == merger.account)
            holdings = {one.holding for one in read(self._connection, Registration, had)}
            yield from self._naming([Registration], Identifies.HOLDING, holdings)
        dead = {str(record.key[0]) for record in touched if isinstance(record, Death | Heir)}
        yield from self._naming([Heir, HeirPayment, HeirsAccount], Identifies.ACCOUNT, dead)
        closed = _of(Insured, (before for before, _after in self._changed))
        reopened = {one.account for one in closed if one.withdrawn_on}
        opened = {one.account for one in _of(Insured, self._added)}
        yield from self._naming([Transfer, Registration], Identifies.ACCOUNT, reopened | opened)
        for sale in _of(Transfer, self._added):
            if sale.holding is None:
                area = {sale.factory_area}
                yield from self._naming([Factory], Identifies.FACTORY_AREA, area, sale.crop_year)
                buyer = {sale.to_account}
                yield from self._naming([FactoryReturn], Identifies.MILLER, buyer, sale.crop_year)

    def _on_postings(self) -> Iterator[LedgerEntry]:
        """Yield the entries that have adjusted one that was posted, such as a late fee."""
        entries = LedgerEntry.table.c
        origins = select(entries.origin).where(entries.entry == self._number)
        for origin in self._connection.scalars(origins).all():
            where = (entries.origin == origin, entries.entry > self._number)
            later = read(self._connection, LedgerEntry, *where)
            lines = lines_of(self._connection, [one.number for one in later])
            if sum(line.amount for line in lines if line.account):
                yield from later

    def _naming(
        self, kinds: _Kinds, what: Identifies, names: Collection[str], from_year: int = 0
    ) -> Iterator[Journalled]:
        """Yield the records, entered or changed since, that name one of these."""
        for kind in kinds if names else ():
            columns = kind.table.c
            fields = [name for name, of in referring_columns(kind.table).items() if of == what]
            where: list[Condition] = [columns.entry > self._number]
            where += [columns.crop_year >= from_year] if "crop_year" in columns else []
            for field in fields:
                found = read(self._connection, kind, columns[field].in_(sorted(names)), *where)
                yield from filter(self._is_new, found)

    def _is_new(self, record: Journalled) -> bool:
        """Tell whether a record differs from what it was after the entry, and still counts."""
        if isinstance(record, _PAYMENTS):
            run = get(self._connection, PaymentRun, record.run)
            if not run or run.state == RunState.CANCELLED:
                return False
        return get_as_of(self._connection, type(record), record.key, self._number) != record


def _of(kind: type[J], records: Iterable[Journalled]) -> list[J]:
    return [record for record in records if isinstance(record, kind)]


def _describe(connection: Connection, record: Journalled) -> str:
    entry = get(connection, JournalEntry, record.entry)
    key = " ".join(str(part) for part in record.key if part)
    what = f"{title_of(record.table)}: {key}"
    if isinstance(record, _PAYMENTS):
        what = _("Payment run {number}", number=record.run)
    elif isinstance(record, Posting):
        what = _(
            "Ledger entry {number}, on account {account}",
            number=record.number,
            account=record.account,
        )
    elif isinstance(record, Transfer) and record.holding:
        what = _("The transfer of holding {holding}", holding=record.holding)
    elif isinstance(record, AreaChange):
        what = _("Change of area: {subject}", subject=f"{record.crop_year} {record.holding}")
    if entry is None:
        return what
    day = current().date(local_day(entry.at))
    user = get(connection, User, entry.who)
    who = user.name if user else entry.who
    return _("{what} (saved by {who} on {day})", what=what, who=who, day=day)
