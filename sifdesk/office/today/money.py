"""The tasks about money that Today lists."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import Connection, func, select

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import message
from sifdesk.law.money.accounts import (
    BENEFITS,
    CONSOLIDATED_FUND,
    LEDGER_ACCOUNTS,
    SYNDICATE,
    Item,
)
from sifdesk.law.money.settling import PREMIUMS
from sifdesk.office.bank.statement_files import lines_waiting
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import rs
from sifdesk.office.money.cached_totals import running_sums
from sifdesk.office.money.collections import last_day_to_remit
from sifdesk.office.money.expected_postings import SPECIAL_DUTY
from sifdesk.office.money.ledger import fund_positions
from sifdesk.office.money.manual_entries import balance_of
from sifdesk.office.money.merged_accounts import balances_on_merged_accounts
from sifdesk.office.money.payment_plan import run_name
from sifdesk.office.money.payment_runs import runs_awaiting_approval
from sifdesk.office.money.remittances import unmatched_money
from sifdesk.office.money.waiting import waiting_requests
from sifdesk.office.today.task import Task
from sifdesk.store.records import Condition, read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.bank import bank_lines
from sifdesk.store.tables.money import PaymentRun, RunState, payment_runs, postings

_P = postings.c
_NOT_ALL_SENT = (RunState.APPROVED, RunState.PART_SENT)


def tasks(office: Office) -> Iterator[Task]:
    """Yield the runs to approve, and whatever is still to be collected, paid or matched."""
    if not office.may(Right.SEE_AMOUNTS):
        return
    with office.reading() as connection:
        waiting = runs_awaiting_approval(connection)
        unsent = read(connection, PaymentRun, payment_runs.c.state.in_(_NOT_ALL_SENT))
        requests = waiting_requests(connection)
        found = list(_ledger_tasks(office, connection))
        merged = len(balances_on_merged_accounts(connection))
    if merged:
        text = ngettext(
            "{count} merged account has a balance to carry over.",
            "{count} merged accounts have a balance to carry over.",
            merged,
        )
        yield Task(_("Money"), text, ("money", "insureds"), right=Right.KEEP_LEDGER)
    for run in waiting:
        text = _("{run} is waiting for approval.", run=run_name(run))
        yield Task(_("Money"), text, ("money", "paying"), right=Right.APPROVE_PAYMENTS)
    for run in unsent:
        text = _("{run} is approved, and has not been sent.", run=run_name(run))
        if run.state == RunState.PART_SENT:
            text = _("{run} has been sent only in part.", run=run_name(run))
        yield Task(_("Money"), text, ("money", "paying"), run.paid_on, Right.KEEP_LEDGER)
    if requests:
        text = ngettext(
            "{count} entry is waiting for a second person's approval.",
            "{count} entries are waiting for a second person's approval.",
            len(requests),
        )
        yield Task(_("Money"), text, ("money", "approvals"), right=Right.APPROVE_PAYMENTS)
    yield from found


def _ledger_tasks(office: Office, connection: Connection) -> Iterator[Task]:
    def task(text: str, page: str, deadline: date | None = None) -> Task:
        return Task(_("Money"), text, ("money", page), deadline, Right.KEEP_LEDGER)

    if count := connection.scalar(select(func.count()).where(bank_lines.c.match.is_(None))):
        yield task(lines_waiting(count), "bank")
    unsettled = _unsettled(connection)
    premiums: dict[int, int] = {}
    for (year, head), amount in sorted(unsettled.items()):
        if not amount:
            continue
        if head in PREMIUMS:
            premiums[year] = premiums.get(year, 0) + amount
        else:
            owed = message(
                "{item}: {amount} is still to be paid.",
                item=Item(year, head).name,
                amount=rs(-amount),
            )
            yield task(current().say(owed), "paying")
    for year, amount in premiums.items():
        text = _(
            "{amount} of the premiums of crop year {year} is still to be collected.",
            year=year,
            amount=rs(amount),
        )
        yield task(text, "collecting", last_day_to_remit(office, year))

    for fund, credit in fund_positions(connection).items():
        if credit < 0:
            name, short = _(LEDGER_ACCOUNTS[fund]), rs(-credit)
            yield task(
                _(
                    "The liabilities of the {fund} exceed its balance by {amount}.",
                    fund=name,
                    amount=short,
                ),
                "ledger",
            )
    if amount := unmatched_money(connection):
        yield task(
            _("{amount} from the Syndicate has not been matched to an insured.", amount=rs(amount)),
            "collecting",
        )
    if (amount := balance_of(connection, CONSOLIDATED_FUND)) > 0:
        yield task(
            _("{amount} is to be claimed from the Consolidated Fund.", amount=rs(amount)),
            "measures",
        )
    if (amount := balance_of(connection, SYNDICATE, SPECIAL_DUTY)) > 0:
        yield task(
            _("{amount} of special duty is still to be collected.", amount=rs(amount)), "collecting"
        )


@running_sums
def _unsettled(connection: Connection, among: Condition) -> dict[Item, int]:
    """Return the premiums that are owed to the Board, and the benefits that it owes."""
    place = (_P.account, _P.crop_year, _P.head)
    each = select(*place, func.sum(_P.amount).label("amount")).where(among, _P.account != "")
    items = each.group_by(*place).subquery().c
    unsettled = (items.head.in_(PREMIUMS) & (items.amount > 0)) | (
        items.head.in_(BENEFITS) & (items.amount < 0)
    )
    totals = select(items.crop_year, items.head, func.sum(items.amount)).where(unsettled)
    found = fetch(connection, totals.group_by(items.crop_year, items.head))
    return {Item(year, head): int(amount) for year, head, amount in found}
