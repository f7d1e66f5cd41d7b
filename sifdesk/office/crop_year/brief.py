"""Works out the approver's brief on a draft, and keeps it when the draft is approved."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from heapq import nlargest
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law.change_split import Split, split_change
from sifdesk.law.money.accounts import CHARGES, FUND_OF, FUNDS
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import Cents
from sifdesk.office.assessment.approver_notes import notes_on
from sifdesk.office.assessment.corrections import correction_of
from sifdesk.office.assessment.differences import Difference
from sifdesk.office.assessment.hand_edits import hand_edits
from sifdesk.office.assessment.row_changes import RowChange, act_numbered
from sifdesk.office.assessment.since_last_year import (
    approved_draft,
    by_account,
    changed_inputs,
    totals_of,
    unit_terms,
)
from sifdesk.office.assessment.stored import Draft, Year
from sifdesk.office.audit.verify import seal_of
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import Letterhead, letterhead_as_of
from sifdesk.office.crop_year.stored_brief import (
    AccountLine,
    Brief,
    CheckLine,
    EditLine,
    FundLine,
    NoteLine,
    pack_brief,
    unpack_brief,
)
from sifdesk.office.money.ledger import fund_positions
from sifdesk.office.money.measures import fund_changes_on_approval
from sifdesk.office.users.accounts import names_by_login
from sifdesk.store.journal import Change, head
from sifdesk.store.records import get, read
from sifdesk.store.rows import attachment, fetch, with_key
from sifdesk.store.tables.assessment import Acceptance, Approval, StoredDraft
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.money import postings
from sifdesk.store.tables.signing import Confirmation, SentBack, StoredBrief

_LARGEST = 10  # payments, and movers
_MOST_INPUTS = 200


class Briefing(NamedTuple):
    """A brief, with what its heading and its signatures need."""

    brief: Brief
    draft: Draft
    accounts: int
    letterhead: Letterhead
    seal: str = ""  # once it is approved
    is_stored: bool = False  # a year that was approved before briefs were kept has none


def briefing(office: Office, year: Year) -> Briefing:
    """Return the brief on a draft as things stand, or on an approved year as it was signed."""
    office.require(Right.SEE_AMOUNTS)
    draft = year.draft
    with office.reading() as connection:
        approval = (
            get(connection, Approval, draft.crop_year, draft.version) if draft.approved else None
        )
        heading = letterhead_as_of(connection, approval.entry if approval else head(connection))
        if approval is None:
            brief = _Briefer(connection, year, office.who).brief(_later_years(office, year))
            return Briefing(brief, draft, year.accounts, heading)
        if stored := get(connection, StoredBrief, *draft.key):
            brief = unpack_brief(attachment(connection, stored.digest))
        else:
            brief = _Briefer(connection, year, office.who, approval.entry).brief()
        seal = seal_of(connection, approval.entry)
        return Briefing(brief, draft, year.accounts, heading, seal, stored is not None)


def keep_brief(office: Office, change: Change, year: Year) -> None:
    """Store the brief in the approval's own journal entry, so that its seal covers the brief.

    Call it before the approval is recorded and posted.
    """
    brief = _Briefer(change.connection, year, office.who).brief(_later_years(office, year))
    crop_year, number = year.draft.key
    digest = change.attach(pack_brief(brief))
    change.add(StoredBrief(crop_year=crop_year, draft=number, digest=digest))


def _later_years(office: Office, year: Year) -> list[Difference]:
    """Return what a correction alters in the later years that are corrected along with it."""
    crop_year = year.draft.crop_year
    correction = correction_of(office, crop_year) if year.draft.version > 1 else None
    if correction is None or correction.year.draft.key != year.draft.key:
        return []
    return [one for one in correction.differences if one.crop_year > crop_year]


class _Briefer:
    """Works out a brief as things stand, or as they stood at an earlier approval's entry."""

    def __init__(
        self, connection: Connection, year: Year, who: str, approved_at: int | None = None
    ) -> None:
        self._connection, self._year, self._approved_at = connection, year, approved_at
        self._who, self._head, self._name_of = who, head(connection), names_by_login(connection)
        self._act = cache(partial(act_numbered, connection))
        self._crop_year, self._until = year.draft.crop_year, approved_at or self._head + 1
        (self._draft,) = read(connection, StoredDraft, *with_key(StoredDraft.table, year.draft.key))
        self._in_force = approved_draft(connection, self._crop_year, self._until)
        self._last_year = approved_draft(connection, self._crop_year - 1, self._until + 1)

    def brief(self, later_years: Sequence[Difference] = ()) -> Brief:
        connection, draft, in_force = self._connection, self._draft, self._in_force
        last_totals = totals_of(connection, self._last_year) if self._last_year else ()
        inputs = list(changed_inputs(connection, in_force, draft)) if in_force else []
        return Brief(
            totals=self._year.totals,
            last_year=last_totals,
            in_force=totals_of(connection, in_force) if in_force else (),
            splits=self._splits(last_totals),
            threshold=self._year.draft.rules["rates"]["event_threshold"][0],
            event_tests=self._year.event_tests,
            funds=self._funds(later_years),
            checks=list(self._checks()),
            edits=list(self._edits()),
            payments=self._payments(),
            movers=self._movers(),
            inputs=[i.text if isinstance(i, RowChange) else i for i in inputs[:_MOST_INPUTS]],
            inputs_changed=len(inputs),
            sent_back=list(self._sent_back()),
            notes=notes_on(connection, self._crop_year),
        )

    def _splits(self, last_totals: Sequence[Cents]) -> tuple[Split, ...]:
        if self._last_year is None:
            return ()
        before, after = (unit_terms(self._connection, d) for d in (self._last_year, self._draft))
        change = [now - then for now, then in zip(self._year.totals, last_totals, strict=True)]
        return (
            split_change(change[Head.GENERAL_PREMIUM], before.premium, after.premium),
            split_change(change[Head.COMPENSATION], before.compensation, after.compensation),
        )

    def _funds(self, later_years: Sequence[Difference]) -> list[FundLine]:
        if at := self._approved_at:
            before, after = self._positions_after(at - 1), self._positions_after(at)
        else:
            before = fund_positions(self._connection)
            changes = fund_changes_on_approval(self._connection, self._year)
            for one in later_years:
                for (name, fund), old, new in zip(
                    FUND_OF.items(), one.before, one.after, strict=True
                ):
                    changes[fund] += new - old if name in CHARGES else old - new
            after = {fund: before[fund] + changes[fund] for fund in FUNDS}
        return [FundLine(fund, before[fund], after[fund]) for fund in FUNDS]

    def _positions_after(self, entry: int) -> dict[str, Cents]:
        query = select(postings.c.ledger_account, func.sum(postings.c.amount))
        query = query.where(postings.c.account == "", postings.c.entry <= entry)
        debits: dict[str, int] = dict(
            fetch(self._connection, query.group_by(postings.c.ledger_account))
        )
        return {fund: -int(debits.get(fund, 0)) for fund in FUNDS}

    def _checks(self) -> Iterator[CheckLine]:
        accepted = read(
            self._connection, Acceptance, *with_key(Acceptance.table, [self._crop_year])
        )
        entries = {one.mark: one.entry for one in accepted}
        for stored in self._year.checks:
            check, who = stored.check, self._author(entries.get(stored.mark))
            yield CheckLine(check.message, check.weight, check.stake, stored.reason or "", who)

    def _edits(self) -> Iterator[EditLine]:
        confirmed = {one.number: one.entry for one in read(self._connection, Confirmation)}
        as_of = min(self._until, self._head)
        for entry, what, why in hand_edits(self._connection, self._crop_year, as_of):
            who, second = self._author(entry), self._author(confirmed.get(entry))
            yield EditLine(who, self._day(entry), self._act(entry).way, what, why, second)

    def _sent_back(self) -> Iterator[NoteLine]:
        after = self._in_force.draft if self._in_force else 0
        for one in read(self._connection, SentBack, *with_key(SentBack.table, [self._crop_year])):
            if after < one.draft <= self._draft.draft:
                yield NoteLine(self._author(one.entry), self._day(one.entry), one.note)

    def _payments(self) -> list[AccountLine]:
        before, now = self._amounts(net=False)
        return self._lines(nlargest(_LARGEST, sorted(now), now.__getitem__), before, now)

    def _movers(self) -> list[AccountLine]:
        if not (self._in_force or self._last_year):
            return []
        before, now = self._amounts(net=True)
        moves = {a: abs(now.get(a, 0) - before.get(a, 0)) for a in sorted({*before, *now})}
        largest = nlargest(_LARGEST, moves, moves.__getitem__)
        return self._lines([account for account in largest if moves[account]], before, now)

    def _amounts(self, *, net: bool) -> tuple[dict[str, Cents], dict[str, Cents]]:
        earlier = self._in_force or self._last_year
        before = by_account(self._connection, earlier, net=net) if earlier else {}
        return before, by_account(self._connection, self._draft, net=net)

    def _lines(
        self, accounts: Sequence[str], before: Mapping[str, Cents], now: Mapping[str, Cents]
    ) -> list[AccountLine]:
        insureds = read(self._connection, Insured, Insured.table.c.account.in_(accounts))
        names = {insured.account: insured.name for insured in insureds}
        return [AccountLine(a, names.get(a, ""), before.get(a, 0), now.get(a, 0)) for a in accounts]

    def _author(self, entry: int | None) -> str:
        """Return who made an entry, even the one that is being written."""
        if entry is None:
            return ""
        return self._name_of(self._act(entry).who if entry <= self._head else self._who)

    def _day(self, entry: int) -> str:
        return local_day(self._act(entry).at).isoformat()
