"""Settles lines of a statement against the ledger, and takes a match back."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_, message
from sifdesk.law.money.accounts import BANK, GENERAL
from sifdesk.law.quantities import Cents
from sifdesk.office.bank.ledger_items import LedgerItem, LedgerItems
from sifdesk.office.bank.matching import Action, Proposal, sure_proposals
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.office.money import confirmations, ledger, manual_entries
from sifdesk.office.money.balances import rs
from sifdesk.office.money.board_accounts import name_account
from sifdesk.office.money.ledger import LedgerLine
from sifdesk.office.money.manual_entries import BETWEEN_ACCOUNTS, MOVEMENTS
from sifdesk.office.money.payouts import Payout, payouts_of
from sifdesk.office.money.returned_payments import Return, post_returns, undo_return
from sifdesk.office.money.unusual_entries import why_too_large
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.rows import RowTuple
from sifdesk.store.tables.bank import BankLine, LineState, MatchedItem, bank_lines, matched_items
from sifdesk.store.tables.money import EntryKind, LedgerEntry
from sifdesk.store.tables.paying import BankConfirmation

_POSTED_AS = {"expense": N_("Bank charge"), "income": N_("Interest from the bank")}


class _Match(NamedTuple):
    lines: Sequence[BankLine]
    items: Sequence[LedgerItem]
    entries: Sequence[int]  # that were posted for it
    returns: Sequence[Return] = ()  # that are to be posted for it

    def account_of(self, item: LedgerItem) -> str:
        """Return the Board's account that an item went through, as this match shows."""
        if not self.lines:
            return max(one.board_account for one in self.items)
        if len(self.lines) == 1:
            return self.lines[0].board_account
        if any(line.board_account == item.board_account for line in self.lines):
            return item.board_account
        return max(self.lines, key=lambda line: abs(line.amount)).board_account


class Settlement:
    """Gathers the matches of one change, and stores them together."""

    def __init__(self, change: Change, state: LineState = LineState.BY_HAND) -> None:
        self._change, self._state = change, state
        self._matches: list[_Match] = []
        self._confirmed = defaultdict[int, list[BankConfirmation]](list)

    def accept(self, proposal: Proposal, fund: str = GENERAL) -> None:
        line = proposal.line
        if proposal.action is Action.MATCH:
            self.match([line], proposal.items)
        elif proposal.action is Action.RETURN:
            day, reason = min(line.day, today()), line.details[:200] or line.reference[:200]
            back = [item.payout for item in proposal.items if item.payout]
            if any(day < min(item.day, today()) for item in proposal.items):
                day = min(max(item.day for item in proposal.items), today())
            returns = [Return(x.run, x.account, day, reason, x.heir) for x in back]
            fee = [self._post(line, proposal.to_post, fund)] if proposal.to_post else []
            self._matches.append(_Match([line], (), fee, returns))
        else:
            self.match([line], (), fund)

    def match(self, lines: Sequence[BankLine], items: Sequence[LedgerItem], fund: str = "") -> None:
        """Match lines to items. With a fund, what they differ by is a charge or interest."""
        shown, booked = sum(x.amount for x in lines), sum(x.amount for x in items)
        if shown != booked and not (fund and lines):
            text = _(
                "The lines come to {shown} and the ledger's items to {booked}. They must be equal.",
                shown=rs(shown),
                booked=rs(booked),
            )
            raise Refused(text)
        entries = [] if shown == booked else [self._post(lines[-1], shown - booked, fund)]
        match = _Match(lines, items, entries)
        if not lines and len({item.board_account for item in items} - {""}) > 1:
            why = _("These items are in different bank accounts, so they do not cancel out.")
            raise Refused(why)
        if len({line.board_account for line in lines}) > 1:
            entries += self._post_transfer(match, shown - booked)
        self._matches.append(match)

    def store(self, new: Sequence[BankLine] = ()) -> int:
        """Store the matches, and add the `new` lines. Return how many lines were settled."""
        change, settled, rows = self._change, dict[int, BankLine](), list[RowTuple]()
        posted = defaultdict[int, list[LedgerItem]](list)
        returned = post_returns(change, [one for match in self._matches for one in match.returns])
        numbers = {
            *returned.values(),
            *(entry for match in self._matches for entry in match.entries),
        }
        if numbers:
            for item in LedgerItems(change.connection).just_posted(numbers):
                posted[item.number].append(item)
        for number, match in enumerate(self._matches, _last_match(change.connection) + 1):
            entries = [*map(returned.__getitem__, match.returns), *match.entries]
            own = [item for entry in entries for item in posted[entry]]
            mark: dict[str, Any] = {"state": self._state, "match": number}
            for line in match.lines:
                settled[line.number] = BankLine(**vars(line) | mark)  # faster than `replace`
            items = (*match.items, *own)
            for x in items:  # as tuples of `MatchedItem`, since a run has 12,000
                place = (x.key, number, x.number, x.line, match.account_of(x))
                rows.append((*place, x.day.isoformat(), x.amount, int(x.number in numbers)))
            if match.lines:
                self._confirm(number, match.lines[-1], items)
        count = len(settled)
        change.add(*(settled.pop(line.number, line) for line in new))
        change.insert(matched_items, rows)
        change.save(*settled.values())
        for run, seen in self._confirmed.items():
            confirmations.confirm_each(change, run, seen)
        return count

    def _confirm(self, match: int, line: BankLine, items: Sequence[LedgerItem]) -> None:
        """Note the payments that a line confirms."""
        change, mark = self._change, _mark(match)
        for item in items:
            paid: list[Payout] = [item.payout] if item.payout else []
            if item.run and not paid:
                paid = [one for one in payouts_of(change.connection, item.run) if not one.is_direct]
            for one in (one for one in paid if not one.confirmed_on):
                seen = BankConfirmation(
                    run=one.run,
                    account=one.account,
                    heir=one.heir,
                    day=line.day,
                    statement_line=mark,
                )
                self._confirmed[one.run].append(seen)

    def _post(self, line: BankLine, amount: Cents, fund: str) -> int:
        connection, head = self._change.connection, "income" if amount > 0 else "expense"
        if not line.statement:
            text = _(
                "Post an opening balance under Ledger, or match this line to the ledger's earlier "
                "items."
            )
            raise Refused(text)
        if fund not in MOVEMENTS[head].funds:
            refuse_field("fund", _("The Act does not allow this fund to be used for this."))
        if why := why_too_large(connection, abs(amount)):
            text = _("{why} Post it under Ledger, and then match it.", why=current().say(why))
            raise Refused(text)
        number = ledger.next_number(connection)
        ledger.post(
            self._change,
            f"plain/{number}",
            ledger.open_day(connection, line.day),
            message(_POSTED_AS[head]),
            [LedgerLine(BANK, amount, "", head), LedgerLine(fund, -amount, "", head)],
            kind=EntryKind.MANUAL,
            authority=f"{line.board_account}: {line.reference} {line.details}"[:200].strip(),
        )
        name_account(self._change, number, line.board_account)
        return number

    def _post_transfer(self, match: _Match, fee: Cents) -> list[int]:
        """Post whatever a match's lines show to have moved between the Board's accounts."""
        moved, first = Counter({match.lines[-1].board_account: -fee}), match.lines[0]
        for line in match.lines:
            moved[line.board_account] += line.amount
        for item in match.items:
            moved[match.account_of(item)] -= item.amount
        names = [name for name, amount in moved.items() if amount]
        if not names:
            return []
        number = ledger.next_number(self._change.connection)
        ledger.post(
            self._change,
            f"plain/{number}",
            ledger.open_day(self._change.connection, min(line.day for line in match.lines)),
            message(MOVEMENTS[BETWEEN_ACCOUNTS].label),
            [LedgerLine(BANK, moved[name], "", BETWEEN_ACCOUNTS) for name in names],
            kind=EntryKind.MANUAL,
            authority=f"{', '.join(names)}: {first.reference} {first.details}"[:200].strip(),
        )
        for at, name in enumerate(names, 1):
            name_account(self._change, number, name, at)
        return [number]


def open_lines(connection: Connection) -> list[BankLine]:
    return read(connection, BankLine, bank_lines.c.match.is_(None), order_by=[bank_lines.c.day])


def match_what_is_sure(change: Change, new: Sequence[BankLine]) -> int:
    """Add a statement's new lines, settle every open line that leaves no doubt, and count them."""
    lines, books = [*open_lines(change.connection), *new], LedgerItems(change.connection)
    settlement = Settlement(change, LineState.AUTOMATIC)
    if lines:
        for proposal in sure_proposals(lines, books.outstanding(), books.returnable(lines)):
            settlement.accept(proposal)
    return settlement.store(new)


def accept_proposals(office: Office, chosen: Sequence[Proposal], fund: str = GENERAL) -> int:
    """Settle lines as they were proposed, and count them. `fund` takes charges and interest."""
    with office.changing(Right.KEEP_LEDGER, "match bank lines") as change:
        chosen = [one for one in chosen if one.action is not Action.NONE]
        claims = [(one.action, item.key) for one in chosen for item in one.items]
        if len(set(claims)) < len(claims):
            raise Refused(_("Two of these lines are proposed for the same item. Choose one."))
        lines = _still_open(change.connection, [one.line for one in chosen])
        matches = [item for one in chosen if one.action is Action.MATCH for item in one.items]
        items = {item.key: item for item in _still_outstanding(change.connection, matches)}
        settlement = Settlement(change)
        for one, line in zip(chosen, lines, strict=True):
            now = tuple(items.get(item.key, item) for item in one.items)
            settlement.accept(one._replace(line=line, items=now), fund)
        return settlement.store()


def match_by_hand(
    office: Office, lines: Sequence[BankLine], items: Sequence[LedgerItem], fund: str = ""
) -> None:
    """Match some lines to some items. Either may be none, if the others cancel out.

    With a fund, a difference is posted to it as a bank charge or as interest.
    """
    with office.changing(Right.KEEP_LEDGER, "match bank lines") as change:
        settlement, connection = Settlement(change), change.connection
        settlement.match(
            _still_open(connection, lines), _still_outstanding(connection, items), fund
        )
        settlement.store()


def post_lines(office: Office, lines: Sequence[BankLine], fund: str) -> int:
    """Post each line of money out as a bank charge, and each of money in as interest."""
    return accept_proposals(office, [Proposal(line, Action.CHARGE) for line in lines], fund)


def take_back(office: Office, matches: Collection[int], reason: str) -> None:
    """Open matched lines again, and reverse whatever their matches posted."""
    with office.changing(Right.KEEP_LEDGER, "take back a match", reason) as change:
        undo_matches(change, matches, require_text("reason", reason))


def undo_matches(change: Change, matches: Collection[int], reason: str) -> None:
    connection, wanted = change.connection, set(matches)
    low, high = min(wanted, default=0), max(wanted, default=0)
    lines = read(connection, BankLine, bank_lines.c.match.between(low, high))
    items = read(connection, MatchedItem, matched_items.c.match.between(low, high))
    lines, items = [x for x in lines if x.match in wanted], [x for x in items if x.match in wanted]
    if wanted - {x.match for x in lines} - {x.match for x in items}:
        raise Refused(_changed_meanwhile())
    change.save(*(replace(line, state=LineState.TAKEN_BACK, match=None) for line in lines))
    change.delete(*items)
    marks = set(map(_mark, wanted))
    seen = [one for one in read(connection, BankConfirmation) if one.statement_line in marks]
    change.delete(*seen)
    for run in sorted({one.run for one in seen}):
        confirmations.update_state(change, run)
    for number in sorted({item.ledger_entry for item in items if item.posted}):
        entry = get(connection, LedgerEntry, number)
        if not entry or manual_entries.is_reversed(connection, number):
            continue
        if entry.kind is EntryKind.RETURN:
            undo_return(change, number, reason)
        else:
            manual_entries.post_reversal(change, entry, reason)


def _mark(match: int) -> str:
    return f"match/{match}"


def _last_match(connection: Connection) -> int:
    columns = (bank_lines.c.match, matched_items.c.match)
    return max(int(connection.scalar(select(func.max(column))) or 0) for column in columns)


def _still_open(connection: Connection, lines: Sequence[BankLine]) -> list[BankLine]:
    now = {line.number: line for line in open_lines(connection)}
    found = [now.pop(line.number, None) for line in lines]
    if any(not one or one.amount != line.amount for one, line in zip(found, lines, strict=True)):
        raise Refused(_changed_meanwhile())
    return list(filter(None, found))


def _still_outstanding(connection: Connection, items: Sequence[LedgerItem]) -> list[LedgerItem]:
    now = {item.key: item for item in LedgerItems(connection).outstanding()} if items else {}
    found = [now.pop(item.key, None) for item in items]
    if None in found:
        raise Refused(_changed_meanwhile())
    return list(filter(None, found))


def _changed_meanwhile() -> str:
    return _("Somebody has changed these lines in the meantime. Check them again.")
