"""Writes off what insureds owe, once a second person has approved."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import message, plural_message
from sifdesk.law.money.accounts import WRITE_OFF, Item, fund_behind
from sifdesk.law.money.settling import allocate
from sifdesk.law.quantities import Cents
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money.balances import debts_by_account
from sifdesk.office.money.checks import require_amount, require_insured
from sifdesk.office.money.ledger import (
    LedgerLine,
    insured_line,
    next_number,
    post,
    posted_by,
    require_open,
)
from sifdesk.office.money.merged_accounts import move_merged_balances
from sifdesk.office.money.waiting import Waiting, lines_in, put_to_second_person, terms_of
from sifdesk.store.journal import Change
from sifdesk.store.tables.money import EntryKind, Part, postings
from sifdesk.store.tables.paying import ApprovalRequest, RequestKind


class _Terms(NamedTuple):
    day: date
    authority: str


def write_off(
    office: Office,
    accounts: Collection[str],
    day: date,
    authority: str,
    *,
    head: str | None = None,
    crop_year: int | None = None,
    amount: Cents | None = None,
) -> Waiting | None:
    """Ask for these insureds' debts to be written off. With no users, they are written off at once.

    `head` and `crop_year` choose among the debts. `amount` is the most for each insured, taken
    from the oldest debts first.
    """
    with office.changing(Right.KEEP_LEDGER, "write off", " ".join(accounts)[:200]) as change:
        connection = change.connection
        require_open(connection, check_date("day", day))
        terms = _Terms(day, require_text("authority", authority))
        if amount is not None:
            require_amount("amount", amount)
        move_merged_balances(change)
        heads, lines = [head] if head else None, []
        for account in sorted(set(accounts)):
            require_insured(connection, account)
            now, then = (
                debts_by_account(connection, heads, crop_year, account, among).get(account, {})
                for among in ((), [posted_by(day)])
            )
            owed = {item: min(debt, then[item]) for item, debt in now.items() if item in then}
            total = sum(owed.values())
            if amount and amount > total and len(accounts) == 1:
                most = current().rupees(total)
                refuse_field("amount", _("At most {most} can be written off.", most=most))
            lines += [
                insured_line(account, item, -part, Part.SETTLED)
                for item, part in allocate(amount or total, owed).items()
            ]
        if not lines:
            raise Refused(_("No debt of that kind from that day or earlier is still unpaid."))
        what = plural_message(
            "Write-off of what {count} insured owes ({authority})",
            "Write-off of what {count} insureds owe ({authority})",
            len({line.account for line in lines}),
            authority=terms.authority,
        )
        why = message("Every write-off is approved by a second person.")
        total = -sum(line.amount for line in lines)
        waiting = put_to_second_person(
            office, change, RequestKind.WRITE_OFF, what, why, total, terms, lines=lines
        )
        if not waiting:
            _post(change, terms, lines)
        return waiting


def post_write_off(change: Change, request: ApprovalRequest) -> None:
    """Post a write-off that has been approved, unless one of the debts has fallen meanwhile."""
    lines = lines_in(request)
    move_merged_balances(change)
    among = [postings.c.account.in_({line.account for line in lines})]
    owed = debts_by_account(change.connection, among=among)
    for line in lines:
        if owed.get(line.account, {}).get(Item(line.crop_year, line.head), 0) < -line.amount:
            raise Refused(
                _(
                    "Account {account} now owes less than was to be written off. Refuse this "
                    "write-off, so that it can be prepared again.",
                    account=line.account,
                )
            )
    _post(change, terms_of(request, _Terms), lines)


def _post(change: Change, terms: _Terms, lines: Sequence[LedgerLine]) -> None:
    """Post an entry for each insured, so that one can be reversed without the others."""
    for account in sorted({line.account for line in lines}):
        own = [line for line in lines if line.account == account]
        charges = [LedgerLine(fund_behind(x.head), -x.amount, "", WRITE_OFF) for x in own]
        post(
            change,
            f"write-off/{next_number(change.connection)}",
            terms.day,
            message("Debt of account {account} written off", account=account),
            [*own, *charges],
            kind=EntryKind.WRITE_OFF,
            authority=terms.authority,
        )
