"""The registers of investments (s17, s18A) and of reinsurance treaties (s20A).

Their money moves by journal entries, so a second person approves it and it can be reversed.
"""

from collections import Counter
from dataclasses import replace
from datetime import date
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.money import accounts as ledger
from sifdesk.law.money.accounts import BANK, FUNDS, GENERAL, INVESTMENTS, LOANS_GRANTED
from sifdesk.law.quantities import Cents
from sifdesk.office.accounts.analysis import OUT_AND_IN
from sifdesk.office.accounts.heads import OTHER_INCOME, RECOVERY, REINSURANCE_PREMIUM
from sifdesk.office.accounts.journal_entries import Voucher, posted_for, submit, too_much
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money.checks import require_amount
from sifdesk.office.money.ledger import LedgerLine
from sifdesk.office.money.manual_entries import balance_of
from sifdesk.office.money.statements import trial_balance
from sifdesk.office.money.waiting import Waiting
from sifdesk.store.records import get, read
from sifdesk.store.tables.accounts import Investment, Treaty

R = TypeVar("R", Investment, Treaty)
KINDS = {INVESTMENTS: N_("Investment (s17)"), LOANS_GRANTED: N_("Loan to the Syndicate (s18A)")}
PREMIUM_FUNDS = (ledger.REINSURANCE, ledger.RESERVE, ledger.BULK_SUGAR)


class HeldInvestment(NamedTuple):
    """An investment, with what the ledger holds of it and the income that it has brought."""

    investment: Investment
    held: Cents
    income: Cents


class TreatyInForce(NamedTuple):
    """A treaty, with what has been paid and recovered under it."""

    treaty: Treaty
    paid: Cents
    recovered: Cents


def register_investment(
    office: Office, new: Investment, board_account: str | None = None
) -> int | Waiting | None:
    """Add an investment under the next number, and pay for it unless it is posted already."""
    with office.changing(Right.KEEP_LEDGER, "register investment", new.name) as change:
        known = read(change.connection, Investment)
        new = replace(_checked_investment(new), number=len(known) + 1)
        if new.already_posted:
            if new.fund != GENERAL:
                why = _("What the ledger holds already belongs to the General Insurance Account.")
                refuse_field("fund", why)
            same = (one for one in known if one.ledger_account == new.ledger_account)
            free = balance_of(change.connection, new.ledger_account)
            free -= sum(held_of(change.connection, one).held for one in same)
            if new.amount > free:
                amount = current().rupees(max(free, 0))
                why = _("The ledger holds {amount} that is not in the register.", amount=amount)
                refuse_field("amount", why)
        change.add(new)
        if new.already_posted:
            return None
        head = OUT_AND_IN[new.ledger_account][0]
        lines = [
            LedgerLine(new.ledger_account, new.amount, head=head),
            LedgerLine(BANK, -new.amount),
        ]
        voucher = _voucher(
            new, new.made_on, f"{new.recommendation}; {new.authority}", board_account
        )
        return submit(office, change, voucher, lines)


def receive_from_investment(
    office: Office,
    number: int,
    day: date,
    authority: str,
    capital: Cents | None = None,
    income: Cents | None = None,
    loss: Cents | None = None,
    board_account: str | None = None,
) -> int | Waiting:
    """Record capital that came back, interest or a gain, or capital that is lost."""
    with office.changing(Right.KEEP_LEDGER, "journal voucher", f"investment/{number}") as change:
        one = _numbered(change.connection, Investment, number)
        check_date("day", day, one.made_on)
        capital, income, loss = capital or 0, income or 0, loss or 0
        if min(capital, income, loss) < 0 or not (capital or income or loss):
            refuse_field("capital", _("The amount must be more than zero."))
        if capital + loss > (held := held_of(change.connection, one).held):
            refuse_field("capital", too_much(one.name, held))
        lines = [
            LedgerLine(BANK, capital + income),
            LedgerLine(one.ledger_account, -capital - loss, head=OUT_AND_IN[one.ledger_account][1]),
            LedgerLine(one.fund, loss - income, head=OTHER_INCOME),
        ]
        voucher = _voucher(one, day, authority, board_account)
        return submit(office, change, voucher, [line for line in lines if line.amount])


def amend_investment(office: Office, amended: Investment) -> None:
    """Correct an investment's particulars. Its fund, kind, amount and date stay as posted."""
    with office.changing(Right.KEEP_LEDGER, "register investment", amended.name) as change:
        old = _numbered(change.connection, Investment, amended.number)
        kept = replace(
            amended,
            ledger_account=old.ledger_account,
            fund=old.fund,
            amount=old.amount,
            made_on=old.made_on,
            already_posted=old.already_posted,
        )
        change.save(_checked_investment(kept))


def save_treaty(office: Office, treaty: Treaty) -> int:
    """Correct a treaty, or add one whose number is 0. Return its number."""
    with office.changing(Right.KEEP_LEDGER, "register treaty", treaty.name) as change:
        require_text("name", treaty.name)
        require_text("reinsurer", treaty.reinsurer)
        require_text("authority", treaty.authority)
        require_amount("cover", treaty.cover)
        if treaty.ends_on < treaty.starts_on:
            refuse_field("ends_on", _("The first day cannot be after the last."))
        number = treaty.number or len(read(change.connection, Treaty)) + 1
        change.save(replace(treaty, number=number))
    return number


def pay_treaty_premium(
    office: Office,
    number: int,
    fund: str,
    amount: Cents,
    day: date,
    authority: str,
    board_account: str | None = None,
) -> int | Waiting:
    """Pay a treaty's premium, or part of it, from a fund that the Act allows."""
    with office.changing(Right.KEEP_LEDGER, "journal voucher", f"treaty/{number}") as change:
        treaty = _numbered(change.connection, Treaty, number)
        require_amount("amount", amount)
        if fund not in PREMIUM_FUNDS:
            refuse_field("fund", _("The Act does not allow this fund to be used for this."))
        if amount > (unpaid := treaty.premium - _in_force(change.connection, treaty).paid):
            left = current().rupees(max(unpaid, 0))
            refuse_field("amount", _("Only {amount} of the premium is unpaid.", amount=left))
        lines = [LedgerLine(fund, amount, head=REINSURANCE_PREMIUM), LedgerLine(BANK, -amount)]
        return submit(office, change, _voucher(treaty, day, authority, board_account), lines)


def recover_under_treaty(
    office: Office,
    number: int,
    amount: Cents,
    day: date,
    authority: str,
    board_account: str | None = None,
) -> int | Waiting:
    """Record money from the reinsurer, which goes to the Reinsurance Fund."""
    with office.changing(Right.KEEP_LEDGER, "journal voucher", f"treaty/{number}") as change:
        treaty = _numbered(change.connection, Treaty, number)
        require_amount("amount", amount)
        check_date("day", day, treaty.starts_on)
        lines = [LedgerLine(BANK, amount), LedgerLine(ledger.REINSURANCE, -amount, head=RECOVERY)]
        return submit(office, change, _voucher(treaty, day, authority, board_account), lines)


def investments(office: Office, day: date) -> tuple[list[HeldInvestment], Cents]:
    """Return the register as at a day, and what the ledger then held that is not in it."""
    in_ledger = sum(
        (line.debit or 0) - (line.credit or 0)
        for line in trial_balance(office, day)
        if line.ledger_account in KINDS
    )
    with office.reading() as connection:
        made = read(connection, Investment, Investment.table.c.made_on <= day)
        held = [held_of(connection, one, day) for one in made]
    return held, in_ledger - sum(one.held for one in held)


def treaties(office: Office, day: date | None = None) -> list[TreatyInForce]:
    """Return every treaty, with what had been paid and recovered by a day."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return [_in_force(connection, one, day) for one in read(connection, Treaty)]


def origin_of(record: Investment | Treaty) -> str:
    """Return the start of the origin of a record's ledger entries."""
    return f"{'treaty' if isinstance(record, Treaty) else 'investment'}/{record.number}"


def held_of(connection: Connection, one: Investment, day: date | None = None) -> HeldInvestment:
    debits: Counter[str] = Counter()
    for (name, _head), amount in posted_for(connection, origin_of(one), day).items():
        debits[name] += amount
    brought_in = one.amount if one.already_posted else 0
    return HeldInvestment(one, brought_in + debits[one.ledger_account], -debits[one.fund])


def _in_force(connection: Connection, treaty: Treaty, day: date | None = None) -> TreatyInForce:
    debits = posted_for(connection, origin_of(treaty), day)
    paid = sum(debits[fund, REINSURANCE_PREMIUM] for fund in PREMIUM_FUNDS)
    return TreatyInForce(treaty, paid, -debits[ledger.REINSURANCE, RECOVERY])


def _checked_investment(one: Investment) -> Investment:
    require_text("name", one.name)
    require_text("placed_with", one.placed_with)
    require_text("recommendation", one.recommendation)
    require_text("authority", one.authority)
    require_amount("amount", one.amount)
    check_date("made_on", one.made_on)
    if one.fund not in FUNDS or one.ledger_account not in KINDS:
        refuse_field("fund", _("The Act does not allow this fund to be used for this."))
    if one.matures_on and one.matures_on < one.made_on:
        refuse_field("matures_on", _("The first day cannot be after the last."))
    return one


def _numbered(connection: Connection, kind: type[R], number: int) -> R:
    if found := get(connection, kind, number):
        return found
    raise Refused(_("The register has no number {number}.", number=number))


def _voucher(
    record: Investment | Treaty, day: date, authority: str, board_account: str | None
) -> Voucher:
    party = record.reinsurer if isinstance(record, Treaty) else record.placed_with
    return Voucher(
        day, f"{record.name}, {party}", authority, board_account or "", origin_of(record)
    )
