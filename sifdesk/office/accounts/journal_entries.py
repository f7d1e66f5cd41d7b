"""Journal entries of several lines, which a second person approves before they are posted."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import message
from sifdesk.law.money import accounts as ledger
from sifdesk.law.money.accounts import BANK, FUNDS, LEDGER_ACCOUNTS
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.office.accounts.heads import REINSURANCE_PREMIUM, all_heads
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money.board_accounts import board_account as account_called
from sifdesk.office.money.board_accounts import name_account
from sifdesk.office.money.ledger import LedgerLine, next_number, post, posted_by, require_open
from sifdesk.office.money.manual_entries import balance_of
from sifdesk.office.money.waiting import Waiting, lines_in, put_to_second_person, terms_of
from sifdesk.store.journal import Change
from sifdesk.store.tables.money import EntryKind, ledger_entries, postings
from sifdesk.store.tables.paying import ApprovalRequest, RequestKind

# The assets and liabilities that a line may name. An insured's balance changes only by its source.
BALANCE_SHEET = (
    BANK,
    ledger.OTHER_DEBTORS,
    ledger.OTHER_CREDITORS,
    ledger.INVESTMENTS,
    ledger.LOANS_GRANTED,
    ledger.BORROWINGS,
)
_RESTRICTED = (ledger.RESERVE, ledger.REINSURANCE)  # sections 20(2) and 20A(3)
_NEVER_NEGATIVE = {ledger.INVESTMENTS: 1, ledger.LOANS_GRANTED: 1, ledger.BORROWINGS: -1}


class JournalLine(NamedTuple):
    """A line as the accountant types it."""

    place: str  # the key of a head of income or expense, or one of BALANCE_SHEET
    fund: str
    amount: Cents  # a debit; below nil, a credit


class Voucher(NamedTuple):
    """The particulars of a journal entry, which are stored while it waits."""

    day: date
    narrative: str
    authority: str
    board_account: str = ""  # of the Board, for the lines on the bank
    belongs_to: str = "journal"  # or a record of the registers, such as "investment/3"


def places_to_post(office: Office) -> dict[str, str]:
    """Return the name of each place that a line may name."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        heads = {h.key: h.name for h in all_heads(connection).values() if h.may_be_typed}
    return heads | {name: _(LEDGER_ACCOUNTS[name]) for name in BALANCE_SHEET}


def make_journal_entry(
    office: Office,
    lines: Sequence[JournalLine],
    day: date,
    narrative: str,
    authority: str,
    board_account: str | None = None,
) -> int | Waiting:
    """Put an entry before a second person. In an office with no users, post it at once."""
    with office.changing(Right.KEEP_LEDGER, "journal voucher", narrative) as change:
        heads, posted = all_heads(change.connection), []
        for number, (place, fund, amount) in enumerate(lines, 1):
            is_head = place in heads and heads[place].may_be_typed
            if not (is_head or place in BALANCE_SHEET) or fund not in FUNDS or not amount:
                raise Refused(
                    _("Line {number} needs a head or account, a fund and an amount.", number=number)
                )
            if is_head:
                posted.append(LedgerLine(fund, amount, head=place))
            else:
                posted.append(LedgerLine(place, amount, head="" if place == BANK else fund))
        if len(lines) < 2:
            raise Refused(_("A journal entry needs at least two lines."))
        if imbalance := out_of_balance(lines):
            raise Refused(imbalance)
        return submit(
            office, change, Voucher(day, narrative, authority, board_account or ""), posted
        )


def out_of_balance(lines: Sequence[JournalLine]) -> str:
    """Return a sentence that says how the lines fail to balance, or "" if they balance.

    Each fund must balance by itself, because the Act limits what may move between funds.
    """
    rupees = current().rupees
    if difference := sum(line.amount for line in lines):
        return _("The debits and the credits differ by {amount}.", amount=rupees(abs(difference)))
    for fund in FUNDS:
        if difference := sum(line.amount for line in lines if line.fund == fund):
            return _(
                "The lines of the {fund} differ by {amount}. Each fund must balance by itself. To "
                "move money between funds, record a transfer in Money > Ledger.",
                fund=_(LEDGER_ACCOUNTS[fund]),
                amount=rupees(abs(difference)),
            )
    return ""


def submit(
    office: Office, change: Change, voucher: Voucher, lines: Sequence[LedgerLine]
) -> int | Waiting:
    """Check a voucher, and put it before a second person or else post it."""
    connection, named = change.connection, voucher.board_account
    require_open(connection, check_date("day", voucher.day))
    voucher = voucher._replace(
        narrative=require_text("narrative", voucher.narrative),
        authority=require_text("authority", voucher.authority),
        board_account=account_called(connection, named).name if named else "",
    )
    _check_limits(connection, lines)
    waiting = put_to_second_person(
        office,
        change,
        RequestKind.JOURNAL,
        message(
            "Journal entry of {day}: {narrative} ({authority})",
            day=Quantity(voucher.day.isoformat(), Measure.DATE),
            narrative=voucher.narrative,
            authority=voucher.authority,
        ),
        message("Every journal entry is approved by a second person."),
        sum(max(line.amount, 0) for line in lines),
        voucher,
        lines=lines,
    )
    return waiting or _post(change, voucher, lines)


def post_journal_entry(change: Change, request: ApprovalRequest) -> None:
    """Post an entry that has been approved, if the ledger still allows it."""
    voucher, lines = terms_of(request, Voucher), lines_in(request)
    _check_limits(change.connection, lines)
    _post(change, voucher, lines)


def posted_for(
    connection: Connection, record: str, day: date | None = None
) -> Counter[tuple[str, str]]:
    """Return the debits of a register's record, by ledger account and head."""
    entries = select(ledger_entries.c.number).where(ledger_entries.c.origin.like(f"{record}/%"))
    place = (postings.c.ledger_account, postings.c.head)
    query = select(*place, func.sum(postings.c.amount))
    query = query.where(postings.c.number.in_(entries), posted_by(day))
    found = connection.execute(query.group_by(*place))
    return Counter({(name, head): int(amount) for name, head, amount in found})


def _post(change: Change, voucher: Voucher, lines: Sequence[LedgerLine]) -> int:
    number = next_number(change.connection)
    post(
        change,
        f"{voucher.belongs_to}/{number}",
        voucher.day,
        message("{text}", text=voucher.narrative),
        lines,
        kind=EntryKind.JOURNAL,
        authority=voucher.authority,
    )
    if voucher.board_account:
        name_account(change, number, voucher.board_account)
    return number


def _check_limits(connection: Connection, lines: Sequence[LedgerLine]) -> None:
    """Refuse what sections 20 and 20A forbid, and taking more from an account than it holds."""
    debits: Counter[str] = Counter()
    for line in lines:
        debits[line.ledger_account] += line.amount
    # Capital that is lost is no drawing on a fund.
    invested = debits[ledger.INVESTMENTS] + debits[ledger.LOANS_GRANTED]
    written_down = max(-invested, 0) if debits[BANK] >= 0 else 0
    for fund in _RESTRICTED:
        others = (x for x in lines if x.ledger_account == fund and x.head != REINSURANCE_PREMIUM)
        if sum(line.amount for line in others) > written_down:
            name = _(LEDGER_ACCOUNTS[fund])
            raise Refused(_("The {fund} may pay only reinsurance premiums (s20, s20A).", fund=name))
    for name, side in (_NEVER_NEGATIVE | dict.fromkeys(_RESTRICTED, -1)).items():
        held = max(side * balance_of(connection, name), 0)
        if -side * debits[name] > held:
            refuse_field("amount", too_much(_(LEDGER_ACCOUNTS[name]), held))


def too_much(name: str, held: Cents) -> str:
    return _("{name} holds only {amount}.", name=name, amount=current().rupees(held))
