"""Closes the ledger up to a day, and reopens it. `money.ledger.post` enforces the lock."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current, ngettext
from sifdesk.law.money.accounts import LEDGER_ACCOUNTS
from sifdesk.office.audit.verify import seal_of
from sifdesk.office.core.clock import local_day, today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.unusual import query_field
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.office.money.ledger import closed_to, fund_positions
from sifdesk.office.money.payment_runs import runs_awaiting_approval
from sifdesk.office.money.remittances import unmatched_money
from sifdesk.office.money.waiting import waiting_requests
from sifdesk.store.records import get, read
from sifdesk.store.tables.accounts import Closing
from sifdesk.store.tables.bank import bank_lines
from sifdesk.store.tables.core import JournalEntry


class ClosingLine(NamedTuple):
    """A closing, with who made it and the seal of the journal at that moment."""

    last_day: date
    closed_on: date
    closed_by: str
    seal: str
    reopened: str | None


def close_period(office: Office, last_day: date) -> None:
    """Lock the ledger up to and including a day that has passed."""
    with office.changing(Right.KEEP_LEDGER, "close period", last_day.isoformat()) as change:
        if last_day >= today():
            refuse_field("last_day", _("A period can be closed only after its last day."))
        if (closed := closed_to(change.connection)) and last_day <= closed:
            why = _("The accounts are already closed up to {last}.", last=current().date(closed))
            refuse_field("last_day", why)
        if remarks := loose_ends(change.connection, last_day):
            query_field("last_day", "\n".join(remarks))
        number = (change.connection.scalar(select(func.max(Closing.table.c.number))) or 0) + 1
        change.add(Closing(number=number, last_day=last_day, closed_at=change.entry))


def reopen_period(office: Office, reason: str) -> None:
    """Take back the latest closing. It needs a supervisor, and the reason is kept."""
    with office.changing(Right.APPROVE, "reopen period") as change:
        in_force = read(change.connection, Closing, Closing.table.c.reopened.is_(None))
        if not in_force:
            raise Refused(_("No period is closed."))
        change.save(replace(in_force[-1], reopened=require_text("reason", reason)))


def loose_ends(connection: Connection, last_day: date) -> list[str]:
    """Return what an accountant would want to settle before closing up to a day."""
    words = current()
    found = [
        _(
            "The {fund} is {amount} in deficit on that day.",
            fund=_(LEDGER_ACCOUNTS[fund]),
            amount=words.rupees(-amount),
        )
        for fund, amount in fund_positions(connection, last_day).items()
        if amount < 0
    ]
    if count := len(waiting_requests(connection)) + len(runs_awaiting_approval(connection)):
        found.append(
            ngettext(
                "{count} entry or payment run is still waiting for approval.",
                "{count} entries or payment runs are still waiting for approval.",
                count,
            )
        )
    if unmatched := unmatched_money(connection):
        amount = words.rupees(unmatched)
        found.append(
            _("{amount} from the Syndicate has not been matched to any insured.", amount=amount)
        )
    is_open = (bank_lines.c.match.is_(None), bank_lines.c.day <= last_day)
    if count := connection.scalar(select(func.count()).where(*is_open)) or 0:
        found.append(
            ngettext(
                "{count} bank line of the period is not matched yet.",
                "{count} bank lines of the period are not matched yet.",
                count,
            )
        )
    return found


def closings(office: Office) -> list[ClosingLine]:
    """Return every closing, latest first, with those that were reopened."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return [
            ClosingLine(
                one.last_day,
                local_day(entry.at),
                entry.who,
                seal_of(connection, one.closed_at),
                one.reopened,
            )
            for one in reversed(read(connection, Closing))
            if (entry := get(connection, JournalEntry, one.closed_at))
        ]
