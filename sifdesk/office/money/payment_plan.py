"""Works out who a payment run pays, how much, and by which route (sections 26, 28 and 30)."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.decisions import DecisionKind, kinds_that_cut_compensation
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import (
    ADVANCE,
    COMPENSATION,
    GENERAL_PREMIUM,
    HEADS,
    Item,
)
from sifdesk.law.money.limits import most_to_advance
from sifdesk.law.money.settling import (
    AdviceLine,
    ItemTotals,
    LineKind,
    allocate,
    debts,
    instalment,
    refund,
)
from sifdesk.law.quantities import Cents
from sifdesk.office.assessment.stored import current_draft
from sifdesk.office.books.forfeitures import forfeited_accounts, forfeited_message
from sifdesk.office.books.identifiers import compact
from sifdesk.office.books.succession import Stage, successions
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.balances import approved_years, open_items, rs
from sifdesk.office.money.bounced_accounts import bounced_accounts
from sifdesk.office.money.checks import required
from sifdesk.office.money.cultivated_land import lands_of
from sifdesk.office.money.expected_postings import assessed_amounts, rate_in_force
from sifdesk.office.money.heir_shares import share_payment
from sifdesk.office.money.measures import measures_of
from sifdesk.office.money.merged_accounts import accounts_of, surviving_accounts
from sifdesk.office.money.withholding import decided_since, withheld_accounts
from sifdesk.office.rates.in_force import has_todays_reading
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.records import get
from sifdesk.store.rows import as_json, fetch
from sifdesk.store.tables.assessment import AssessedAccount
from sifdesk.store.tables.choices import PaidThrough
from sifdesk.store.tables.money import (
    HoldReason,
    MeasureKind,
    Payment,
    PaymentRun,
    Purpose,
    payment_runs,
    payments,
)
from sifdesk.store.tables.succession import HeirPayment

PURPOSES = {one: N_("Refund") if one == Purpose.REFUND else HEADS[one] for one in Purpose}
ROUTES = {
    PaidThrough.SYNDICATE: N_("Syndicate"),
    PaidThrough.BROKER: N_("Broker"),
    PaidThrough.DIRECT: N_("Own bank account"),
}
HOLD_REASONS = {
    HoldReason.WITHHELD: N_("Withheld by the Board"),
    HoldReason.DECIDED: N_("A decision of the Board is not yet in the approved year"),
    HoldReason.NO_PAYEE: N_("No bank account or broker on record"),
    HoldReason.BOUNCED: N_("A payment came back from this bank account"),
    HoldReason.NO_HEIRS: N_("The insured has died; the heirs or their document are not recorded"),
    HoldReason.HEIRS_NOT_APPROVED: N_("The heirs are waiting for a supervisor's approval"),
}
_HELD_AT = {
    Stage.NO_HEIRS: HoldReason.NO_HEIRS,
    Stage.NO_DOCUMENT: HoldReason.NO_HEIRS,
    Stage.NOT_APPROVED: HoldReason.HEIRS_NOT_APPROVED,
    Stage.PAYABLE: HoldReason.NONE,
}
# What can be withheld, and the decisions that take it away.
_CUTS = tuple(kinds_that_cut_compensation())
_BARRED_BY: dict[Purpose, tuple[DecisionKind, ...]] = {
    Purpose.COMPENSATION: _CUTS,
    Purpose.ADVANCE: _CUTS,
    Purpose.FIRE_COMPENSATION: (DecisionKind.FORFEITURE,),
    Purpose.REFINER_CLAIM: (),
}


def run_name(run: PaymentRun) -> Message:
    purpose = message(PURPOSES[run.purpose])
    return message("Payment run {number}: {purpose}", number=run.number, purpose=purpose)


def advice_lines(stored: str) -> list[AdviceLine]:
    """Return the lines of a payment advice from the JSON in `Payment.lines`."""
    return [
        AdviceLine(LineKind(kind), Item(*item), amount) for kind, item, amount in json.loads(stored)
    ]


def owed_in(lines: Iterable[AdviceLine]) -> Counter[Item]:
    """Return what an advice pays of each item, before any debt is set off."""
    owed = Counter[Item]()
    for line in lines:
        if line.kind in (LineKind.OWED, LineKind.HELD):
            owed[line.item] += line.amount
    return owed


class Plan(NamedTuple):
    payments: list[Payment]
    shares: list[HeirPayment]  # of the payments for insureds who have died


def plan(connection: Connection, run: PaymentRun) -> list[Payment]:
    return plan_with_shares(connection, run).payments


def plan_with_shares(connection: Connection, run: PaymentRun) -> Plan:
    """Work out a run's payments from the ledger as it stands, so that nothing is paid twice."""
    insureds, held_back = tables.insureds.c, _held_by_decisions(connection, run)
    query = select(insureds.account, insureds.paid_through, insureds.bank_account, insureds.broker)
    routes = {account: rest for account, *rest in fetch(connection, query)}
    dead, bounced, planned = successions(connection), bounced_accounts(connection), Plan([], [])
    for account, lines in _lines(connection, run):
        if not lines:
            continue
        chosen, bank_account, broker = routes[account]
        route = PaidThrough(chosen) if chosen else PaidThrough.SYNDICATE
        payee = {PaidThrough.DIRECT: bank_account, PaidThrough.BROKER: broker}.get(route) or ""
        amount = sum(line.amount for line in lines)
        lacks_payee = amount and route != PaidThrough.SYNDICATE and not payee
        held = HoldReason.NO_PAYEE if lacks_payee else HoldReason.NONE
        if amount and route == PaidThrough.DIRECT and compact(bank_account) in bounced:
            held = HoldReason.BOUNCED
        if succession := dead.get(account):  # the shares say where each part goes
            heirs, held = succession.payees, _HELD_AT[succession.stage]
            has_bank = any(heir.bank_account for heir in heirs)
            route = PaidThrough.DIRECT if has_bank else PaidThrough.SYNDICATE
            payee = "" if held else succession.paid_to
        held = held_back.get(account, held)
        if succession and not held:
            shares = share_payment(connection, run, amount, succession, bounced)
            kept = sum(share.held for share in shares)
            if kept and kept == amount:
                held = HoldReason.BOUNCED
            else:
                parts = allocate(kept, owed_in(lines)).items()
                lines.extend(AdviceLine(LineKind.HELD, item, -part) for item, part in parts)
                amount -= kept
                planned.shares.extend(shares)
        planned.payments.append(
            Payment(
                run=run.number,
                account=account,
                amount=0 if held else amount,
                route=route,
                payee=payee,
                held=held,
                lines=as_json(lines),
            )
        )
    return planned


def _held_by_decisions(connection: Connection, run: PaymentRun) -> dict[str, HoldReason]:
    """Return why each account is held back by a decision. A merger releases nothing."""
    purpose, year = run.purpose, run.crop_year
    kept, forfeited = surviving_accounts(connection), forfeited_accounts(connection, year)
    if purpose == Purpose.TRANSPORT:
        return {kept.get(account, account): HoldReason.DECIDED for account in forfeited}
    if purpose not in _BARRED_BY:
        return {}
    draft = current_draft(connection, year)
    approved_as_of = draft.as_of if draft and draft.approved else 0
    kinds = _BARRED_BY[purpose] if approved_as_of else (DecisionKind.FORFEITURE,)
    why = dict.fromkeys(decided_since(connection, year, kinds, approved_as_of), HoldReason.DECIDED)
    if draft and draft.approved and has_todays_reading(draft.rules):
        forfeited -= forfeited_accounts(connection, year, draft.as_of)  # they have nothing in it
    why |= dict.fromkeys(forfeited, HoldReason.DECIDED)
    why |= dict.fromkeys(withheld_accounts(connection, year), HoldReason.WITHHELD)
    return {kept.get(account, account): reason for account, reason in why.items()}


def _lines(connection: Connection, run: PaymentRun) -> Iterator[tuple[str, list[AdviceLine]]]:
    purpose, only = run.purpose, run.account
    if purpose == Purpose.ADVANCE:
        account, advance = required("account", only), required("advance", run.advance)
        _check_advance(connection, account, run.crop_year, advance, required("loss", run.loss))
        yield account, [AdviceLine(LineKind.OWED, Item(run.crop_year, ADVANCE), advance)]
        return
    approved = approved_years(connection)
    # Section 24(5) keeps an estimate's excess for next year, unless the insured asks for it.
    estimated = [m.crop_year for m in measures_of(connection) if m.kind == MeasureKind.PROVISIONAL]
    kept = [] if only else [Item(year, GENERAL_PREMIUM) for year in estimated]
    for account, items in open_items(connection, only).items():
        owed = debts(items, approved) if run.set_off else {}
        if purpose == Purpose.REFUND:
            yield account, refund(items, kept, owed)
        else:
            yield account, instalment(Item(run.crop_year, purpose), items, run.percent, owed)


def _check_advance(
    connection: Connection, account: str, year: int, advance: Cents, loss: Cents
) -> None:
    """Refuse an advance that section 30 does not allow, counting the earlier ones."""
    if kept := surviving_accounts(connection).get(account):
        why = _("Account {account} was merged into {kept}.", account=account, kept=kept)
        refuse_field("account", why)
    own = accounts_of(connection, account)
    if forfeited_accounts(connection, year).intersection(own):
        refuse_field("account", forfeited_message(account, year))
    if not any(_is_eligible(connection, one, year) for one in own):
        refuse_field("account", _("No event year is declared for this insured (s30(1))."))
    runs = payment_runs.c
    earlier = select(func.sum(payments.c.amount)).where(
        runs.number == payments.c.run,
        runs.purpose == Purpose.ADVANCE,
        runs.crop_year == year,
        runs.paid_on.is_not(None),
        payments.c.account.in_(own),
        payments.c.returned_on.is_(None),
    )
    limits = []
    draft = current_draft(connection, year)
    if draft and draft.approved:
        granted = assessed_amounts(connection, draft, COMPENSATION)
        loss = min(loss, sum(granted.get(one, 0) for one in own))
        items = open_items(connection, account)[account]
        balances = (
            items.get(Item(year, name), ItemTotals()).balance for name in (COMPENSATION, ADVANCE)
        )
        limits.append(-sum(balances))
    ceiling = most_to_advance(loss, rate_in_force(connection, "advance_limit", year))
    most = min([ceiling - int(connection.scalar(earlier) or 0), *limits])
    if advance > most:
        why = _("At most {most} more may be advanced (s30(2)).", most=rs(max(most, 0)))
        refuse_field("advance", why)


def _is_eligible(connection: Connection, account: str, year: int) -> bool:
    """Tell whether the insured is in an event year.

    The assessment decides if there is one. Before that, a declaration for the insured's area does.
    """
    if draft := current_draft(connection, year):
        result = get(connection, AssessedAccount, *draft.key, account)
        return bool(result and result.in_event_year)
    declarations, as_of = tables.declarations.c, head(connection)
    query = select(declarations.enlarged_area).where(declarations.crop_year == year)
    declared = set(connection.scalars(query))
    mills = tables.factory_returns.c
    milled = select(mills.enlarged_area).where(
        mills.crop_year == year, mills.miller_account == account
    )
    places = set(map(fold, connection.scalars(milled)))
    for land in lands_of(connection, year, as_of):
        if account in (land.account, land.owner_account):
            places |= land.places
    return any(fold(area) in places for area in declared)
