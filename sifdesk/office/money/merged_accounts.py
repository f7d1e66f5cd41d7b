"""A merged account's balance follows it to the account that was kept."""

from sqlalchemy import Connection, func, select

from sifdesk.law.messages import message
from sifdesk.law.money.accounts import Item
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.ledger import LedgerLine, insured_line, next_number, post
from sifdesk.store.journal import Change
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import account_mergers
from sifdesk.store.tables.money import EntryKind, Part, postings

_P = postings.c


def surviving_accounts(connection: Connection) -> dict[str, str]:
    """Return, for each merged account, the account that was finally kept."""
    query = select(account_mergers.c.account, account_mergers.c.merged_into)
    into: dict[str, str] = dict(fetch(connection, query))
    kept = dict(into)
    for _step in into:  # no chain is longer
        further = {account: into[next_] for account, next_ in kept.items() if next_ in into}
        if not further:
            break
        kept |= further
    return kept


def accounts_of(connection: Connection, account: str) -> list[str]:
    """Return an account, and those that were merged into it."""
    return [
        account,
        *(old for old, kept in surviving_accounts(connection).items() if kept == account),
    ]


def balances_on_merged_accounts(connection: Connection) -> dict[str, list[LedgerLine]]:
    """Return the balances that are still on merged accounts."""
    place = (_P.account, _P.crop_year, _P.head, _P.part)
    query = select(*place, func.sum(_P.amount)).group_by(*place).having(func.sum(_P.amount) != 0)
    query = query.where(_P.account.in_(select(account_mergers.c.account))).order_by(*place)
    found: dict[str, list[LedgerLine]] = {}
    for account, year, head, part, amount in fetch(connection, query):
        found.setdefault(account, []).append(
            insured_line(account, Item(year, head), int(amount), Part(part))
        )
    return found


def move_merged_balances(change: Change) -> None:
    """Move each merged account's balance to the account that was kept."""
    kept = surviving_accounts(change.connection)
    for account, balance in balances_on_merged_accounts(change.connection).items():
        lines = [line._replace(amount=-line.amount) for line in balance]
        lines += [line._replace(account=kept[account]) for line in balance]
        description = message(
            "Account {merged} merged into {kept}", merged=account, kept=kept[account]
        )
        post(
            change,
            f"merge/{next_number(change.connection)}",
            today(),
            description,
            lines,
            kind=EntryKind.MERGE,
        )


def carry_merged_balances(office: Office) -> None:
    """Move the balances of merged accounts now, without waiting for another posting."""
    with office.changing(Right.KEEP_LEDGER, "carry balances") as change:
        move_merged_balances(change)
