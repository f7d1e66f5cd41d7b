"""What should give a run's approver pause. They approve past it only with a written reason."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.law.messages import Message, message, plural_message
from sifdesk.law.money.accounts import FIRE, GENERAL, LEDGER_ACCOUNTS
from sifdesk.law.quantities import Cents
from sifdesk.office.assessment.differences import differences
from sifdesk.office.assessment.row_changes import act_numbered
from sifdesk.office.assessment.stored import correction_draft, current_draft, stored_accounts
from sifdesk.office.books.identifiers import compact
from sifdesk.office.money.balances import rs
from sifdesk.office.money.board_accounts import board_accounts, most_in_account
from sifdesk.office.money.ledger import fund_positions
from sifdesk.office.money.merged_accounts import surviving_accounts
from sifdesk.office.money.payouts import Payout, names_changed_since, payouts_of
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import AccountMerger
from sifdesk.store.tables.decisions import ClaimOutcome, claims
from sifdesk.store.tables.money import PaymentRun, Purpose
from sifdesk.store.tables.paying import AcceptedConcern

_MOST_NAMED = 5
_FUND_OF = {Purpose.FIRE_COMPENSATION: FIRE, Purpose.TRANSPORT: FIRE}  # otherwise the general one
_CLAIMED = (Purpose.COMPENSATION, Purpose.FIRE_COMPENSATION, Purpose.ADVANCE)


class Concern(NamedTuple):
    """One reason to look at a run twice."""

    mark: str  # the same for the same concern
    text: Message
    caused_by: frozenset[str] = frozenset()  # the users who may therefore not approve the run


class _Run(NamedTuple):
    connection: Connection
    run: PaymentRun
    payouts: Sequence[Payout]
    kept: dict[str, str]  # the account into which each merged one went

    @property
    def names(self) -> dict[str, str]:
        """The name of a payee on each account that is paid."""
        return {one.account: one.name for one in self.payouts}


def concerns(connection: Connection, run: PaymentRun) -> list[Concern]:
    """Return the concerns about a run that awaits approval, the gravest first."""
    facts = _Run(
        connection, run, payouts_of(connection, run.number), surviving_accounts(connection)
    )
    guards = (_bank, _fund, _correction, _mergers, _renamed, _barred, _shared_bank_accounts)
    return [concern for guard in guards for concern in guard(facts)] if facts.payouts else []


def concerns_by_account(
    connection: Connection, found: Sequence[Concern], total: Cents
) -> dict[str | None, list[Concern]]:
    """Return a run's concerns as they would be if each account, or none, were chosen to pay it."""
    others = [one for one in found if one.mark != "bank"]
    names = [None, *(one.name for one in board_accounts(connection))]
    return {name: [*_shortfall(connection, total, name), *others] for name in names}


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + ("…" if names[_MOST_NAMED:] else "")


def _bank(facts: _Run) -> Iterator[Concern]:
    total = sum(one.amount for one in facts.payouts)
    return _shortfall(facts.connection, total, facts.run.board_account)


def _shortfall(connection: Connection, total: Cents, name: str | None) -> Iterator[Concern]:
    in_all, in_one = (max(most_in_account(connection, one), 0) for one in (None, name))
    if total > in_all:
        text = message(
            "This run pays {total}, but the ledger shows only {held} at the bank.",
            total=rs(total),
            held=rs(in_all),
        )
        yield Concern("bank", text)
    elif name and total > in_one:
        text = message(
            "This run pays {total}, but the ledger shows at most {held} in the account {name}.",
            total=rs(total),
            held=rs(in_one),
            name=name,
        )
        yield Concern("bank", text)


def _fund(facts: _Run) -> Iterator[Concern]:
    """A fund is charged when an amount falls due, so only an advance is still to come off it."""
    run = facts.run
    fund = _FUND_OF.get(run.purpose, GENERAL)
    left = fund_positions(facts.connection)[fund] - (run.advance or 0)
    if left < 0 and run.purpose != Purpose.REFUND:
        text = message(
            "The {fund} is {short} short of what it has to pay. The Board may first transfer "
            "money to it, or limit the compensation (s29, s38).",
            fund=message(LEDGER_ACCOUNTS[fund]),
            short=rs(-left),
        )
        yield Concern("fund", text)


def _correction(facts: _Run) -> Iterator[Concern]:
    connection, year, paid = facts.connection, facts.run.crop_year, facts.names
    in_force, drafted = current_draft(connection, year), correction_draft(connection, year)
    if not (in_force and drafted):
        return
    before, after = (stored_accounts(connection, one) for one in (in_force, drafted))
    losing = [
        one
        for one in differences(year, before, after)
        if one.gain < 0 and facts.kept.get(one.account, one.account) in paid
    ]
    if losing:
        text = plural_message(
            "A correction of crop year {year} is drafted. It would take {amount} from {count} "
            "account that this run pays ({accounts}).",
            "A correction of crop year {year} is drafted. It would take {amount} from {count} "
            "accounts that this run pays ({accounts}).",
            len(losing),
            year=year,
            amount=rs(-sum(one.gain for one in losing)),
            accounts=listed([one.account for one in losing]),
        )
        yield Concern("correction", text)


def _mergers(facts: _Run) -> Iterator[Concern]:
    """A merger is shown until somebody else has approved a payment to the account kept."""
    connection, paid = facts.connection, facts.names
    seen = set(connection.scalars(select(AcceptedConcern.table.c.mark)))
    for merger in read(connection, AccountMerger):
        mark = f"merger/{merger.entry}/{merger.account}"
        kept = facts.kept.get(merger.account, "")
        if kept in paid and mark not in seen:
            act, insureds = act_numbered(connection, merger.entry), tables.insureds.c
            name = select(insureds.name).where(insureds.account == merger.account)
            text = message(
                "{who} merged account {merged} ({merged_name}) into {kept} ({kept_name}), so its "
                "money goes there. Check that they are the same insured.",
                who=act.who,
                merged=merger.account,
                merged_name=connection.scalar(name) or "",
                kept=kept,
                kept_name=paid[kept],
            )
            yield Concern(mark, text, act.logins)


def _renamed(facts: _Run) -> Iterator[Concern]:
    paid, run = facts.names, facts.run
    for account, name in names_changed_since(facts.connection, run.number, run.entry).items():
        text = message(
            "Account {account} was renamed from {before} to {after} after this run was prepared.",
            account=account,
            before=name,
            after=paid[account],
        )
        yield Concern(f"renamed/{account}", text)


def _barred(facts: _Run) -> Iterator[Concern]:
    query = select(claims.c.account).where(
        claims.c.crop_year == facts.run.crop_year, claims.c.outcome == ClaimOutcome.BARRED.value
    )
    barred = {facts.kept.get(one, one) for one in facts.connection.scalars(query)}
    paid = [one for one in facts.payouts if one.account in barred]
    if paid and facts.run.purpose in _CLAIMED:
        accounts = sorted({one.account for one in paid})
        text = plural_message(
            "This run pays {amount} to {count} account whose claim was barred under s32(2) "
            "({accounts}).",
            "This run pays {amount} to {count} accounts whose claims were barred under s32(2) "
            "({accounts}).",
            len(accounts),
            amount=rs(sum(one.amount for one in paid)),
            accounts=listed(accounts),
        )
        yield Concern("barred", text)


def _shared_bank_accounts(facts: _Run) -> Iterator[Concern]:
    """Look at the whole register, so that paying the insureds in separate runs hides nothing."""
    insureds, heirs = tables.insureds.c, tables.succession.heirs.c
    holders = defaultdict[str, dict[str, str]](dict)
    for one in (insureds, heirs):
        query = select(one.bank_account, one.account, one.name).where(one.bank_account != "")
        for number, account, name in fetch(facts.connection, query):
            holders[compact(number)].setdefault(facts.kept.get(account) or account, name)
    for number in sorted({compact(one.payee) for one in facts.payouts if one.is_direct}):
        if len(holders[number]) > 1:
            text = message(
                "Bank account {bank_account} is on record for several insureds: {insureds}.",
                bank_account=number,
                insureds=listed([f"{name} ({at})" for at, name in sorted(holders[number].items())]),
            )
            yield Concern(f"shared/{number}", text)
