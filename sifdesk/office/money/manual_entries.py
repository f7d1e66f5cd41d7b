"""Entries that an accountant types in (sections 16 to 20A and 39A), and reversals."""

from datetime import date
from typing import Literal, NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_, message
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
from sifdesk.law.quantities import Cents
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.assessment.stored import current_draft
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money.balances import (
    rs,
    take_back_credits,
)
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
    stored_message,
)
from sifdesk.office.money.merged_accounts import move_merged_balances, surviving_accounts
from sifdesk.store.journal import Change
from sifdesk.store.records import get
from sifdesk.store.tables.money import EntryKind, LedgerEntry, ledger_entries, postings


class Movement(NamedTuple):
    """A kind of manual entry, with the two ledger accounts that it moves money between."""

    label: str
    debit: str  # empty for the fund that the accountant chooses
    credit: str
    funds: tuple[str, ...] = ()  # those that may be chosen
    drawn_on: Literal["", "debit", "credit"] = ""  # that side cannot give more than it holds
    asks: Literal["", "crop_year", "liabilities"] = ""  # a further field of the form


_TWO, _THREE = (GENERAL, FIRE), (GENERAL, FIRE, BULK_SUGAR)
_ALL = (*_THREE, RESERVE, REINSURANCE)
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
REVERSIBLE = (EntryKind.MANUAL, EntryKind.RECEIPT, EntryKind.REMITTANCE)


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
) -> int:
    """Post one of the `MOVEMENTS` within the limits of the Act, and return its number."""
    rule = MOVEMENTS[movement]
    with office.changing(Right.KEEP_LEDGER, "ledger entry", movement) as change:
        require_amount("amount", amount)
        check_date("day", day)
        authority = require_text("authority", authority)
        if rule.funds and fund not in rule.funds:
            refuse_field("fund", _("The Act does not allow this fund here."))
        year = required("crop_year", crop_year) if rule.asks == "crop_year" else 0
        reserved = required("liabilities", liabilities) if rule.asks == "liabilities" else 0
        debit, credit = rule.debit or fund or "", rule.credit or fund or ""
        connection = change.connection
        limits = _limits(connection, movement, year, day)
        if rule.drawn_on == "debit":
            limits.append(-balance_of(connection, debit) - reserved)
        elif rule.drawn_on:
            limits.append(balance_of(connection, credit))
        if limits and amount > min(limits):
            most = rs(max(min(limits), 0))
            refuse_field("amount", _("The Act and the account allow at most {most}.", most=most))
        number = next_number(connection)
        lines = [
            LedgerLine(debit, amount, "", movement, year),
            LedgerLine(credit, -amount, "", movement, year),
        ]
        description = message(rule.label)
        post(
            change,
            f"plain/{number}",
            day,
            description,
            lines,
            kind=EntryKind.MANUAL,
            authority=authority,
        )
    return number


def reverse_entry(office: Office, number: int, reason: str) -> None:
    """Post the opposite of an entry, and of any later matching of a remittance's rows."""
    with office.changing(Right.KEEP_LEDGER, "reverse", str(number)) as change:
        entry = get(change.connection, LedgerEntry, number)
        if not entry or entry.kind not in REVERSIBLE:
            raise Refused(
                _(
                    "This entry follows its source. Correct the crop year, withdraw the measure "
                    "or record the payment as returned."
                )
            )
        if is_reversed(change.connection, number):
            raise Refused(_("It has been reversed already."))
        _reverse(change, entry, reason)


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


def _reverse(change: Change, entry: LedgerEntry, reason: str) -> None:
    number, origin = entry.number, entry.origin
    related = select(ledger_entries.c.number).where(ledger_entries.c.origin == origin)
    posted = lines_of(change.connection, list(change.connection.scalars(related)))
    post(
        change,
        f"reversal/{number}",
        today(),
        message(
            "Reversal of entry {number}: {what}",
            number=number,
            what=stored_message(entry.description),
        ),
        [line._replace(amount=-line.amount) for line in posted],
        kind=EntryKind.REVERSAL,
        origin=origin,
        authority=require_text("reason", reason),
    )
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
