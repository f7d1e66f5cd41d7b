"""Proposes what each open line of a statement is.

A proposal is sure only if the reference, the amount and the date all agree and nothing speaks
against it. The total of a whole run needs no reference, as banks often put their own in its
place. Every other proposal waits for a person.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from enum import Enum, StrEnum
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from sifdesk.language.folding import fold
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, Cents
from sifdesk.office.bank.ledger_items import LedgerItem
from sifdesk.store.tables.bank import BankLine, LineState

T = TypeVar("T")
Items = tuple[LedgerItem, ...]

DAYS_EARLY, DAYS_LATE = 7, 45  # of the bank's date against the ledger's, for a sure match
_DAYS_PROPOSED = 120
_MOST_COMPARED = 50
_ROUND_SUM = 1_000 * RUPEE  # a multiple of it may equal a run's total by chance
_WORD = re.compile(r"[a-z0-9]+")
_CHARGE = re.compile(r"\b(charges?|chgs?|fees?|commissions?|comm|frais|agios?|vat|tva|interest)\b")
_INTEREST = re.compile(r"\b(interests?|interets?|int)\b")
_RETURN = re.compile(r"\b(return\w*|rtn|reject\w*|unpaid|retour\w*|rejet\w*|closed|ac0[1-6])\b")


class Action(StrEnum):
    NONE = N_("No proposal")
    MATCH = N_("Match")
    RETURN = N_("Returned payment")
    CHARGE = N_("Bank charge")
    INTEREST = N_("Interest")


class Why(Enum):
    NOTHING = ""
    SURE = N_("The reference, amount and date agree.")
    RUN = N_("The amount and date match a whole run, and nothing else.")
    DATE = N_("The reference and amount agree, but the dates are far apart.")
    ACCOUNT = N_("The ledger has it on another of the Board's accounts.")
    PAYEE = N_("The line names another payee who was sent the same amount.")
    TWICE = N_("Another line could match the same item.")
    TAKEN_BACK = N_("An earlier match of this line was undone.")
    OTHER_AMOUNT = N_("The reference agrees, but the amount differs.")
    LESS_FEE = N_("It came back a little short. The difference is posted as a bank charge.")
    AMOUNT = N_("The amount agrees, but the reference does not.")
    LIKEST = N_("Several items have this amount, and this one looks most like it.")
    BEFORE = N_("The ledger's earlier items add up to this opening balance.")
    WORDS = N_("The bank's description shows what this is.")


class Proposal(NamedTuple):
    line: BankLine
    action: Action = Action.NONE
    items: Items = ()  # for a return, the payments that came back
    why: Why = Why.NOTHING

    @property
    def is_sure(self) -> bool:
        return self.why in (Why.SURE, Why.RUN)

    @property
    def to_post(self) -> Cents:
        """What accepting it posts as interest or, below nil, as a charge."""
        if self.action in (Action.NONE, Action.MATCH):
            return 0
        return self.line.amount + sum(item.amount for item in self.items)


def propose(
    lines: Sequence[BankLine], items: Sequence[LedgerItem], returnable: Sequence[LedgerItem]
) -> list[Proposal]:
    """Return a proposal for each line. `returnable` are the payments that could come back."""
    matcher = _Matcher(items, returnable)
    found = matcher.by_evidence(lines)
    matcher.forget_taken()
    return [matcher.by_guess(one) if one.action is Action.NONE else one for one in found]


def sure_proposals(
    lines: Sequence[BankLine], items: Sequence[LedgerItem], returnable: Sequence[LedgerItem]
) -> list[Proposal]:
    """Return only the proposals that need no person."""
    return [one for one in _Matcher(items, returnable).by_evidence(lines) if one.is_sure]


def words_of(line: BankLine) -> list[str]:
    return _words(f"{line.reference} {line.details}")


def _words(text: str) -> list[str]:
    if not text.isascii():
        return _WORD.findall(fold(text))
    return [text] if text.isdigit() else _WORD.findall(text.lower())


class _Phrases(Generic[T]):
    """Finds references or names in a text, as whole words and whatever their punctuation."""

    def __init__(self, phrases: Iterable[tuple[str, T]]) -> None:
        self._known, self._longest = defaultdict[str, list[T]](list), dict[str, int]()
        for phrase, value in phrases:
            if words := _words(phrase):
                self._known["".join(words)].append(value)
                if len(words) > self._longest.get(words[0], 1):
                    self._longest[words[0]] = len(words)

    def within(self, words: Sequence[str]) -> Iterator[T]:
        for at, word in enumerate(words):
            if word in self._longest or word in self._known:
                for count in range(self._longest.get(word, 1), 0, -1):
                    if found := self._known.get("".join(words[at : at + count])):
                        yield from found
                        break


class _Candidate(NamedTuple):
    """What one line could stand for: an item, or a whole run."""

    items: Items
    amount: Cents
    references: tuple[str, ...]


def _candidates(items: Sequence[LedgerItem]) -> Iterator[_Candidate]:
    runs = defaultdict[str, list[LedgerItem]](list)
    for item in items:
        yield _Candidate((item,), item.amount, item.references)
        if item.batch:
            runs[item.batch].append(item)
    for batch, whole in runs.items():
        direct = [item for item in whole if item.payout]
        not_back = [item for item in direct if item.payout and not item.payout.returned_on]
        for part in {len(part): part for part in (whole, direct, not_back) if part}.values():
            yield _Candidate(tuple(part), sum(item.amount for item in part), (batch,))


class _Matcher:
    def __init__(self, items: Sequence[LedgerItem], returnable: Sequence[LedgerItem]) -> None:
        self._items, self._returnable = items, returnable
        self._by_amount = defaultdict[Cents, list[_Candidate]](list)
        candidates = list(_candidates(items))
        for one in candidates:
            self._by_amount[one.amount].append(one)
        self._named = _Phrases((text, one) for one in candidates for text in one.references)
        self.taken: set[tuple[Action, str]] = set()

    @cached_property
    def sent(self) -> _Phrases[LedgerItem]:
        return _Phrases((text, item) for item in self._returnable for text in item.references)

    @cached_property
    def _sent_by_amount(self) -> dict[Cents, list[_Candidate]]:
        found = defaultdict[Cents, list[_Candidate]](list)
        for item in self._returnable:
            found[-item.amount].append(_Candidate((item,), -item.amount, item.references))
        return found

    @cached_property
    def _payees(self) -> _Phrases[LedgerItem]:
        paid = {item.key: item for item in (*self._items, *self._returnable)}.values()
        return _Phrases(
            (text, item)
            for item in paid
            if item.payout
            for text in (item.payout.name, item.payout.payee)
        )

    def by_evidence(self, lines: Sequence[BankLine]) -> list[Proposal]:
        """Propose what the references and the runs' totals show, and take those items."""
        worded = [(line, words_of(line)) for line in lines]
        found = [self._by_reference(line, words) for line, words in worded]
        self.taken = {(one.action, item.key) for one in found for item in one.items}
        found = [self._by_total(one) if one.action is Action.NONE else one for one in found]
        claims = Counter((one.action, item.key) for one in found for item in one.items)
        came_back = {x.amount for one in found if one.action is Action.RETURN for x in one.items}
        alike = (words for line, words in worded if line.amount in came_back)
        debits = Counter(item.key for words in alike for item in self.sent.within(words))
        open_keys = {item.key for item in self._items}

        rivals = {claim for claim, count in claims.items() if count > 1}
        # A credit may only undo a debit that the bank made twice.
        rivals |= {(Action.RETURN, key) for key in debits if debits[key] > (key in open_keys)}

        def has_rival(one: Proposal) -> bool:
            return bool(rivals) and any((one.action, item.key) in rivals for item in one.items)

        self.taken = set(claims)
        return [x._replace(why=Why.TWICE) if has_rival(x) and x.is_sure else x for x in found]

    def forget_taken(self) -> None:
        """Drop the candidates that are taken, since thousands may have the same amount."""
        for equal in self._by_amount.values():
            equal[:] = [x for x in equal if (Action.MATCH, x.items[0].key) not in self.taken]

    def _by_total(self, found: Proposal) -> Proposal:
        """Recognise a run, its bank file or its transfer to the Syndicate by the total alone."""
        line = found.line
        equal = self._by_amount.get(line.amount, [])
        if not (equal and line.statement and line.amount % _ROUND_SUM):
            return found
        items, words = equal[0].items, words_of(line)
        first = items[0]
        named = (item for one in self._named.within(words) for item in one.items[:1])
        if (
            not first.batch
            or (len(items) == 1 and first.payout)
            or any(one.items != items for one in equal)
            or abs((line.day - first.day).days) > DAYS_EARLY
            or any(item.batch != first.batch for item in named)
            or not all(self._is_free(item, line) for item in items)
        ):
            return found
        why = Why.TAKEN_BACK if line.state is LineState.TAKEN_BACK else Why.RUN
        return Proposal(line, Action.MATCH, items, why)

    def _by_reference(self, line: BankLine, words: list[str]) -> Proposal:
        named = list(self._named.within(words))
        if len(named) == 1 and named[0].amount == line.amount:  # as nearly every line is
            return self._judged(line, Action.MATCH, named[0].items, words)
        equal = {_keys(one.items): one.items for one in named if one.amount == line.amount}
        if len(equal) == 1:
            return self._judged(line, Action.MATCH, equal.popitem()[1], words)
        singles = _distinct(one.items[0] for one in named if len(one.items) == 1)
        alike = tuple(item for item in singles if (item.amount > 0) == (line.amount > 0))
        if not equal and alike and sum(item.amount for item in alike) == line.amount:
            return self._judged(line, Action.MATCH, alike, words)
        back = _distinct(self.sent.within(words)) if line.amount > 0 else ()
        if back and -sum(item.amount for item in back) == line.amount:
            return self._judged(line, Action.RETURN, back, words)
        if len(back) == 1 and not alike and 0 < -10 * (back[0].amount + line.amount) < line.amount:
            return Proposal(line, Action.RETURN, back, Why.LESS_FEE)
        if not equal and len(alike or back) == 1:
            return Proposal(line, Action.NONE, alike or back, Why.OTHER_AMOUNT)
        return Proposal(line)

    def _judged(self, line: BankLine, action: Action, items: Items, words: list[str]) -> Proposal:
        late = _DAYS_PROPOSED if action is Action.RETURN else DAYS_LATE
        why = Why.SURE
        if line.state is LineState.TAKEN_BACK:
            why = Why.TAKEN_BACK
        elif any(item.board_account not in ("", line.board_account) for item in items):
            why = Why.ACCOUNT
        elif not all(-DAYS_EARLY <= (line.day - item.day).days <= late for item in items):
            why = Why.DATE
        elif len(items) == 1 and self._names_another(items[0], words):
            why = Why.PAYEE
        return Proposal(line, action, items, why)

    def _names_another(self, item: LedgerItem, words: list[str]) -> bool:
        """Tell whether a slip in the reference may have made it a neighbour's."""
        if not item.payout:
            return False
        named = {one.key for one in self._payees.within(words) if one.amount == item.amount}
        return bool(named) and item.key not in named

    def by_guess(self, found: Proposal) -> Proposal:
        line, words = found.line, words_of(found.line)
        text = " ".join(words)
        if not line.statement:
            before = tuple(x for x in self._items if x.day <= line.day and self._is_free(x, line))
            if before and sum(item.amount for item in before) == line.amount:
                return self._take(Proposal(line, Action.MATCH, before, Why.BEFORE))
        is_own = (_CHARGE if line.amount < 0 else _INTEREST).search(text)
        equal = self._by_amount.get(line.amount, [])
        equal = [one for one in equal if not one.items[0].batch] if is_own else equal
        if guess := self._likest(line, Action.MATCH, equal, words):
            return guess
        if line.amount > 0 and _RETURN.search(text):
            sent = self._sent_by_amount.get(line.amount, [])
            if guess := self._likest(line, Action.RETURN, sent, words):
                return guess
        if is_own and not (found.items and line.amount > 0):
            action = Action.CHARGE if line.amount < 0 else Action.INTEREST
            return Proposal(line, action, (), Why.WORDS)
        return found

    def _likest(
        self, line: BankLine, action: Action, equal: Sequence[_Candidate], words: list[str]
    ) -> Proposal | None:
        free = [
            one
            for one in equal
            if abs((line.day - one.items[0].day).days) <= _DAYS_PROPOSED
            and all(self._is_free(item, line, action) for item in one.items)
        ]
        free = list({_keys(one.items): one for one in free}.values())
        if len(free) < 2:
            return self._take(Proposal(line, action, free[0].items, Why.AMOUNT)) if free else None
        named = {item.key for item in self._payees.within(words)}
        free = [one for one in free if one.items[0].key in named] or free
        if len(free) > _MOST_COMPARED:
            return None
        written = line.reference or line.details

        def likeness(one: _Candidate) -> tuple[float, int]:
            ratio = SequenceMatcher(None, written[:80], " ".join(one.references)).ratio()
            return ratio, -abs((line.day - one.items[0].day).days)

        return self._take(Proposal(line, action, max(free, key=likeness).items, Why.LIKEST))

    def _is_free(self, item: LedgerItem, line: BankLine, action: Action = Action.MATCH) -> bool:
        is_here = item.board_account in ("", line.board_account)
        return is_here and (action, item.key) not in self.taken

    def _take(self, proposal: Proposal) -> Proposal:
        self.taken.update((proposal.action, item.key) for item in proposal.items)
        return proposal


def _keys(items: Items) -> tuple[str, ...]:
    return tuple(item.key for item in items)


def _distinct(items: Iterable[LedgerItem]) -> Items:
    return tuple({item.key: item for item in items}.values())
