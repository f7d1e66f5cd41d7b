"""A bank account from which a payment came back is not paid again until somebody clears it."""

from collections import defaultdict
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import message
from sifdesk.office.books.identifiers import compact
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import require_text
from sifdesk.office.money.waiting import Waiting, put_to_second_person, terms_of
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.rows import fetch
from sifdesk.store.tables import insureds
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.money import payments
from sifdesk.store.tables.paying import ApprovalRequest, ClearedAccount, RequestKind
from sifdesk.store.tables.succession import heir_payments, heirs


class _Clearing(NamedTuple):
    bank_account: str
    reason: str


def bounced_accounts(connection: Connection) -> dict[str, int]:
    """Return the run from which each such account last sent a payment back, by compact number."""
    whole, part = payments.c, heir_payments.c
    is_shared = select(part.run).where(part.run == whole.run, part.account == whole.account)
    of_insureds = select(whole.entry, whole.run, whole.payee).where(
        whole.returned_on.is_not(None), whole.route == PaidThrough.DIRECT, ~is_shared.exists()
    )
    of_heirs = select(part.entry, part.run, part.bank_account).where(
        part.returned_on.is_not(None), part.bank_account != ""
    )
    cleared = {one.bank_account: one.entry for one in read(connection, ClearedAccount)}
    returns = sorted([*fetch(connection, of_insureds), *fetch(connection, of_heirs)])
    return {
        compact(number): run
        for entry, run, number in returns
        if entry > cleared.get(compact(number), 0)
    }


def held_bank_accounts(office: Office) -> dict[str, str]:
    """Return the holders' names of each such account that is still on record, by its number."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        bounced, names = bounced_accounts(connection), defaultdict[str, list[str]](list)
        for people in (insureds.c, heirs.c) if bounced else ():
            query = select(people.bank_account, people.name).where(people.bank_account != "")
            for number, name in fetch(connection, query):
                names[compact(number)].append(name)
    return {number: ", ".join(names[number]) for number in bounced if number in names}


def clear_account(office: Office, bank_account: str, reason: str) -> Waiting | None:
    """Let a bank account be paid again, once a second person agrees."""
    with office.changing(Right.KEEP_LEDGER, "clear bank account") as change:
        clearing = _Clearing(compact(bank_account), require_text("reason", reason))
        run = bounced_accounts(change.connection).get(clearing.bank_account)
        if not run:
            raise Refused(_("No payment to that bank account is held back."))
        what = message("Pay bank account {bank_account} again: {reason}", **clearing._asdict())
        why = message("A payment of run {number} came back from this bank account.", number=run)
        kind = RequestKind.BOUNCED_ACCOUNT
        waiting = put_to_second_person(office, change, kind, what, why, None, clearing)
        if not waiting:
            mark_cleared(change, *clearing)
    return waiting


def clear_as_requested(change: Change, request: ApprovalRequest) -> None:
    mark_cleared(change, *terms_of(request, _Clearing))


def mark_cleared(change: Change, bank_account: str, reason: str) -> None:
    """Record that the returns so far, with any in this change, say nothing against an account."""
    cleared, number = ClearedAccount.table.c, compact(bank_account)
    last = change.connection.scalar(
        select(func.max(cleared.number)).where(cleared.bank_account == number)
    )
    change.add(ClearedAccount(bank_account=number, number=(last or 0) + 1, reason=reason))
