"""Entries that an accountant types in (sections 16 to 20A and 39A), and reversals."""

from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from typing import Literal, NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import (
    BANK,
    BORROWINGS,
    BULK_SUGAR,
    COMPENSATION,
    CONSOLIDATED_FUND,
    FIRE,
    GENERAL,
    INVESTMENTS,
    LOANS_GRANTED,
    ON_ACCOUNT,
    REINSURANCE,
    RESERVE,
    SYNDICATE,
)
from sifdesk.law.money.limits import most_from_reserve
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.assessment.stored import current_draft
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.unusual import query_field
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money.balances import (
    rs,
    take_back_credits,
)
from sifdesk.office.money.board_accounts import board_account, name_account
from sifdesk.office.money.checks import require_amount, required
from sifdesk.office.money.expected_postings import (
    SPECIAL_DUTY,
    assessed_amounts,
    rate_in_force,
    sugar_total,
)
from sifdesk.office.money.ledger import (
    LedgerLine,
    entry_of,
    lines_of,
    next_number,
    post,
    require_open,
    stored_message,
)
from sifdesk.office.money.merged_accounts import move_merged_balances, surviving_accounts
from sifdesk.office.money.unusual_entries import both, why_too_large, why_too_old
from sifdesk.office.money.waiting import Waiting, put_to_second_person, terms_of
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.tables import journal
from sifdesk.store.tables.money import EntryKind, LedgerEntry, ledger_entries, postings
from sifdesk.store.tables.paying import ApprovalRequest, BankPosting, RequestKind


class Movement(NamedTuple):
    """A kind of manual entry, with the two ledger accounts that it moves money between."""

    label: str
    debit: str  # empty for the fund that the accountant chooses
    credit: str
    funds: tuple[str, ...] = ()  # those that may be chosen
    drawn_on: Literal["", "debit", "credit"] = ""  # that side cannot give more than it holds
    asks: Literal["", "crop_year", "liabilities", "to_account"] = ""  # a further field


_TWO, _THREE = (GENERAL, FIRE), (GENERAL, FIRE, BULK_SUGAR)
_ALL = (*_THREE, RESERVE, REINSURANCE)
BETWEEN_ACCOUNTS = "between_accounts"
# The keys are stored as the head of each posting.
MOVEMENTS = {
    "to_reserve": Movement(N_("Transfer to the Reserve Fund (s20(1))"), "", RESERVE, _TWO, "debit"),
    "from_reserve": Movement(
        N_("Drawing on the Reserve Fund for compensation (s20(2)(a))"),
        RESERVE,
        GENERAL,
        drawn_on="debit",
        asks="crop_year",
    ),
    "to_reinsurance": Movement(
        N_("Transfer to the Reinsurance Fund (s20A(1))"), "", REINSURANCE, _TWO, "debit"
    ),
    "from_reinsurance": Movement(
        N_("Claim met from the Reinsurance Fund (s20A(3))"), REINSURANCE, GENERAL, (), "debit"
    ),
    "to_bulk_sugar": Movement(
        N_("Transfer to the Bulk Sugar Insurance Account (s19(4))"),
        GENERAL,
        BULK_SUGAR,
        drawn_on="debit",
    ),
    "from_bulk_sugar": Movement(
        N_("Surplus of the Bulk Sugar Insurance Account (s39A(2))"),
        BULK_SUGAR,
        GENERAL,
        drawn_on="debit",
        asks="liabilities",
    ),
    BETWEEN_ACCOUNTS: Movement(
        N_("Transfer between the Board's bank accounts"), BANK, BANK, asks="to_account"
    ),
    "expense": Movement(N_("Administrative expense (s16)"), "", BANK, _THREE),
    "income": Movement(N_("Interest or other income"), BANK, "", _ALL),
    "opening": Movement(N_("Opening balance at the bank"), BANK, "", _ALL),
    "invested": Movement(N_("Investment made (s17)"), INVESTMENTS, BANK),
    "realised": Movement(N_("Investment realised (s17)"), BANK, INVESTMENTS, (), "credit"),
    "borrowed": Movement(N_("Loan taken (s18)"), BANK, BORROWINGS),
    "repaid": Movement(N_("Loan repaid (s18)"), BORROWINGS, BANK, (), "debit"),
    "lent": Movement(N_("Loan to the Syndicate (s18A)"), LOANS_GRANTED, BANK),
    "lent_back": Movement(
        N_("Loan repaid by the Syndicate (s18A)"), BANK, LOANS_GRANTED, (), "credit"
    ),
    "reinsurance_premium": Movement(
        N_("Reinsurance premium (s20(2)(b), s20A(3), s39A(1))"),
        "",
        BANK,
        (REINSURANCE, RESERVE, BULK_SUGAR),
        "debit",
    ),
    "reinsurance_claim": Movement(N_("Recovery from reinsurers (s20A)"), BANK, REINSURANCE),
    "bulk_sugar_premium": Movement(N_("Bulk sugar premium received (s19(4))"), BANK, BULK_SUGAR),
    "bulk_sugar_claim": Movement(N_("Bulk sugar claim paid (s39A(1))"), BULK_SUGAR, BANK),
    SPECIAL_DUTY: Movement(N_("Special duty received (s50(2))"), BANK, SYNDICATE, asks="crop_year"),
    "unmatched": Movement(N_("Unmatched money returned to the Syndicate"), SYNDICATE, BANK),
    "relief": Movement(
        N_("Received from the Consolidated Fund (s51(3))"), BANK, CONSOLIDATED_FUND, (), "credit"
    ),
}
REVERSIBLE = (
    EntryKind.MANUAL,
    EntryKind.JOURNAL,
    EntryKind.WRITE_OFF,
    EntryKind.RECEIPT,
    EntryKind.REMITTANCE,
)


class _Entry(NamedTuple):
    """A manual entry as it was typed."""

    movement: str
    amount: Cents
    day: date
    authority: str
    fund: str | None
    crop_year: int | None
    liabilities: Cents | None
    board_account: str | None
    to_account: str | None = None


class _Reversal(NamedTuple):
    number: int
    reason: str


def make_entry(
    office: Office,
    movement: str,
    amount: Cents,
    day: date,
    authority: str,
    *,
    fund: str | None = None,
    crop_year: int | None = None,
    liabilities: Cents | None = None,
    board_account: str | None = None,
    to_account: str | None = None,
) -> int | Waiting:
    """Post one of the `MOVEMENTS` within the limits of the Act, and return its number.

    A large or an old one goes to a second person instead.
    """
    entry = _Entry(
        movement, amount, day, authority, fund, crop_year, liabilities, board_account, to_account
    )
    with office.changing(Right.KEEP_LEDGER, "ledger entry", movement) as change:
        connection = change.connection
        lines = _checked_lines(connection, entry)
        large = why_too_large(connection, amount, _posted_alone_today(connection, movement))
        if why := both(large, why_too_old(day)):
            what = message(
                "{entry}, dated {day}: {authority}",
                entry=_description(entry),
                day=Quantity(day.isoformat(), Measure.DATE),
                authority=authority,
            )
            asked = (RequestKind.ENTRY, what, why, amount, entry, lines)
            if waiting := put_to_second_person(office, change, *asked):
                return waiting
            if not office.is_demo:
                query_field("amount" if large else "day", current().say(why))
        return _post_entry(change, entry, lines)


def post_requested_entry(change: Change, request: ApprovalRequest) -> None:
    entry = terms_of(request, _Entry)
    _post_entry(change, entry, _checked_lines(change.connection, entry))


def reverse_entry(office: Office, number: int, reason: str) -> Waiting | None:
    """Post the opposite of an entry, and of any later matching of a remittance's rows.

    A large one, or that of a journal entry, goes to a second person instead.
    """
    with office.changing(Right.KEEP_LEDGER, "reverse", str(number)) as change:
        entry, reason = _reversible(change.connection, number), require_text("reason", reason)
        amount = sum(max(line.amount, 0) for line in lines_of(change.connection, [number]))
        why = why_too_large(change.connection, amount)
        if entry.kind == EntryKind.JOURNAL:
            why = message("Every journal entry is approved by a second person.")
        if why:
            what = message("{what}: {reason}", what=_reversal_of(entry), reason=reason)
            asked = (RequestKind.REVERSAL, what, why, amount, _Reversal(number, reason))
            if waiting := put_to_second_person(office, change, *asked):
                return waiting
        post_reversal(change, entry, reason)
    return None


def post_requested_reversal(change: Change, request: ApprovalRequest) -> None:
    reversal = terms_of(request, _Reversal)
    post_reversal(change, _reversible(change.connection, reversal.number), reversal.reason)


def is_reversed(connection: Connection, number: int) -> bool:
    return entry_of(connection, f"reversal/{number}") is not None


def balance_of(
    connection: Connection, ledger_account: str, head: str = "", crop_year: int = 0
) -> Cents:
    """Return the debit balance of one of the Board's own ledger accounts."""
    posted = postings.c
    query = select(func.sum(posted.amount))
    query = query.where(posted.account == "", posted.ledger_account == ledger_account)
    query = query.where(posted.head == head) if head else query
    query = query.where(posted.crop_year == crop_year) if crop_year else query
    return int(connection.scalar(query) or 0)


def _checked_lines(connection: Connection, entry: _Entry) -> list[LedgerLine]:
    """Return an entry's two lines, or refuse what the Act or the balance does not allow."""
    movement, amount, fund = entry.movement, entry.amount, entry.fund
    rule = MOVEMENTS[movement]
    require_amount("amount", amount)
    require_open(connection, check_date("day", entry.day))
    require_text("authority", entry.authority)
    if rule.funds and fund not in rule.funds:
        refuse_field("fund", _("The Act does not allow this fund to be used for this."))
    year = required("crop_year", entry.crop_year) if rule.asks == "crop_year" else 0
    reserved = required("liabilities", entry.liabilities) if rule.asks == "liabilities" else 0
    if rule.asks == "to_account":
        _accounts_of_transfer(connection, entry)
    debit, credit = rule.debit or fund or "", rule.credit or fund or ""
    limits = _limits(connection, movement, year, entry.day)
    if rule.drawn_on == "debit":
        limits.append(-balance_of(connection, debit) - reserved)
    elif rule.drawn_on:
        limits.append(balance_of(connection, credit))
    if limits and amount > min(limits):
        most = rs(max(min(limits), 0))
        refuse_field(
            "amount",
            _(
                "At most {most} is allowed, given the Act's limit and what the account holds.",
                most=most,
            ),
        )
    return [
        LedgerLine(debit, amount, "", movement, year),
        LedgerLine(credit, -amount, "", movement, year),
    ]


def _description(entry: _Entry) -> Message:
    if entry.movement != BETWEEN_ACCOUNTS:
        return message(MOVEMENTS[entry.movement].label)
    paying, receiving = entry.board_account or "", entry.to_account or ""
    return message("Transfer from {paying} to {receiving}", paying=paying, receiving=receiving)


def _accounts_of_transfer(connection: Connection, entry: _Entry) -> tuple[str, str]:
    """Return the account that receives a transfer and the one that pays it."""
    paying, receiving = (
        board_account(connection, require_text(field, name or ""), field).name
        for field, name in (
            ("board_account", entry.board_account),
            ("to_account", entry.to_account),
        )
    )
    if paying == receiving:
        refuse_field("to_account", _("Choose a different account from the one that pays."))
    return receiving, paying


def _post_entry(change: Change, entry: _Entry, lines: list[LedgerLine]) -> int:
    number = next_number(change.connection)
    post(
        change,
        f"plain/{number}",
        entry.day,
        _description(entry),
        lines,
        kind=EntryKind.MANUAL,
        authority=entry.authority.strip(),
    )
    if entry.movement == BETWEEN_ACCOUNTS:
        for line, name in enumerate(_accounts_of_transfer(change.connection, entry), 1):
            name_account(change, number, name, line)
    elif entry.board_account:
        name_account(change, number, board_account(change.connection, entry.board_account).name)
    return number


def _posted_alone_today(connection: Connection, movement: str) -> Cents:
    """Return what was typed under a head in the last day, so that splitting gets round nothing."""
    acts, posted = journal.c, postings.c
    since = (datetime.now(UTC) - timedelta(days=1)).isoformat()
    typed = select(acts.entry).where(
        acts.action == "ledger entry", acts.subject == movement, acts.at >= since
    )
    query = select(func.sum(posted.amount)).where(
        posted.account == "", posted.amount > 0, posted.entry.in_(typed)
    )
    return int(connection.scalar(query) or 0)


def _reversible(connection: Connection, number: int) -> LedgerEntry:
    entry = get(connection, LedgerEntry, number)
    if not entry or entry.kind not in REVERSIBLE:
        raise Refused(
            _(
                "This entry was posted automatically, so it cannot be reversed here. Correct "
                "the crop year, withdraw the measure or record the payment as returned."
            )
        )
    if is_reversed(connection, number):
        raise Refused(_("This entry has already been reversed."))
    return entry


def _reversal_of(entry: LedgerEntry) -> Message:
    what = stored_message(entry.description)
    return message("Reversal of entry {number}: {what}", number=entry.number, what=what)


def post_reversal(change: Change, entry: LedgerEntry, reason: str) -> None:
    number, origin = entry.number, entry.origin
    related = select(ledger_entries.c.number).where(ledger_entries.c.origin == origin)
    posted = lines_of(change.connection, list(change.connection.scalars(related)))
    reversal = post(
        change,
        f"reversal/{number}",
        today(),
        _reversal_of(entry),
        [line._replace(amount=-line.amount) for line in posted],
        kind=EntryKind.REVERSAL,
        origin=origin,
        authority=require_text("reason", reason),
    )
    if reversal:
        named = read(change.connection, BankPosting, BankPosting.table.c.number == number)
        change.add(*(replace(one, number=reversal) for one in named))
    move_merged_balances(change)
    kept = surviving_accounts(change.connection)
    if ahead := {kept.get(x.account, x.account) for x in posted if x.head == ON_ACCOUNT}:
        take_back_credits(change, ahead, today())


def _limits(connection: Connection, movement: str, year: int, day: date) -> list[Cents]:
    """Return the most that the Act still allows, after the earlier entries of the same kind."""
    if movement == "to_bulk_sugar":
        most = rate_in_force(connection, "bulk_sugar_transfer_limit", crop_year_of(day))
        return [most - balance_of(connection, GENERAL, movement)]
    if movement == SPECIAL_DUTY:
        return [balance_of(connection, SYNDICATE, movement, year)]
    if movement == "unmatched":
        return [-balance_of(connection, SYNDICATE, movement)]
    if movement != "from_reserve":
        return []
    draft = current_draft(connection, year)
    if not (draft and draft.approved):
        refuse_field("crop_year", _("Crop year {year} is not approved.", year=year))
    most = most_from_reserve(
        sum(assessed_amounts(connection, draft, COMPENSATION).values()),
        sugar_total(connection, draft, "insurable_sugar"),
        sugar_total(connection, draft, "sugar_accrued"),
        rate_in_force(connection, "reserve_loss_threshold", year),
    )
    return [most - balance_of(connection, RESERVE, movement, year)]
