"""Works out who a payment run pays, how much, and by which route (sections 26, 28 and 30)."""

import json
from collections.abc import Iterator
from typing import Final, NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import (
    ADVANCE,
    BENEFITS,
    COMPENSATION,
    FIRE_COMPENSATION,
    GENERAL_PREMIUM,
    HEADS,
    REFINER_CLAIM,
    Item,
)
from sifdesk.law.money.limits import most_to_advance
from sifdesk.law.money.settling import OWED, AdviceLine, Standing, debts, instalment, refund
from sifdesk.law.quantities import Cents
from sifdesk.law.reductions import NEGLECT
from sifdesk.office.assessment.stored import current_draft
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money.balances import approved_years, open_items, rs
from sifdesk.office.money.cultivated_land import lands_of
from sifdesk.office.money.expected_postings import assessed, rate_in_force
from sifdesk.office.money.measures import PROVISIONAL, measures_of
from sifdesk.office.money.merged_accounts import accounts_of, survivors
from sifdesk.office.money.withholding import decided_since, withheld_accounts
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.rows import Record, as_json, fetch, find
from sifdesk.store.tables.money import payment_runs, payments

REFUND: Final = "refund"
PURPOSES = {name: HEADS[name] for name in (*BENEFITS, ADVANCE)} | {REFUND: N_("Refund")}
DIRECT: Final = "direct"
ROUTES = {"syndicate": N_("Syndicate"), "broker": N_("Broker"), DIRECT: N_("Own bank account")}
HELD = {
    "withheld": N_("Withheld by the Board"),
    "decided": N_("A decision of the Board is not yet in the approved year"),
    "no-payee": N_("No bank account or broker on record"),
}
# What can be withheld, and the decisions that take it away.
_CUTS = (DecisionKind.FORFEITURE, *NEGLECT, DecisionKind.CONTROLLING_INTEREST)
_BARRED_BY: dict[str, tuple[DecisionKind, ...]] = {
    COMPENSATION: _CUTS,
    ADVANCE: _CUTS,
    FIRE_COMPENSATION: (DecisionKind.FORFEITURE,),
    REFINER_CLAIM: (),
}


class Payment(NamedTuple):
    """As it is stored."""

    account: str
    amount: Cents
    route: str
    payee: str
    held: str
    lines: str


def advice_lines(stored: str) -> list[AdviceLine]:
    return [AdviceLine(kind, Item(*item), amount) for kind, item, amount in json.loads(stored)]


def plan(connection: Connection, run: Record) -> list[Payment]:
    """From the ledger as it stands, so that the same run is never worth paying twice."""
    insureds, stopped = tables.insureds.c, _stopped(connection, run)
    query = select(insureds.account, insureds.paid_through, insureds.bank_account, insureds.broker)
    routes = {account: rest for account, *rest in fetch(connection, query)}
    planned = []
    for account, lines in _lines(connection, run):
        if lines:
            chosen, bank_account, broker = routes[account]
            route = chosen or "syndicate"
            payee = {DIRECT: bank_account, "broker": broker}.get(route) or ""
            amount = sum(line.amount for line in lines)
            lacking = amount and route != "syndicate" and not payee
            held = stopped.get(account, "no-payee" if lacking else "")
            planned.append(
                Payment(account, 0 if held else amount, route, payee, held, as_json(lines))
            )
    return planned


def _stopped(connection: Connection, run: Record) -> dict[str, str]:
    """Why each account is held back by a decision. A merger releases nothing."""
    purpose, year = run["purpose"], run["crop_year"]
    if purpose not in _BARRED_BY:
        return {}
    draft = current_draft(connection, year)
    taken_in = draft.as_of if draft and draft.approved else 0
    kinds = _BARRED_BY[purpose] if taken_in else (DecisionKind.FORFEITURE,)
    why = dict.fromkeys(decided_since(connection, year, kinds, taken_in), "decided")
    why |= dict.fromkeys(withheld_accounts(connection, year), "withheld")
    kept = survivors(connection)
    return {kept.get(account, account): held for account, held in why.items()}


def _lines(connection: Connection, run: Record) -> Iterator[tuple[str, list[AdviceLine]]]:
    purpose, only = run["purpose"], run["account"]
    if purpose == ADVANCE:
        _check_advance(connection, run)
        yield only, [AdviceLine(OWED, Item(run["crop_year"], ADVANCE), run["advance"])]
        return
    approved = approved_years(connection)
    # Section 24(5) keeps an estimate's excess for next year, unless the insured asks for it.
    estimated = [m["crop_year"] for m in measures_of(connection) if m["kind"] == PROVISIONAL]
    kept = [] if only else [Item(year, GENERAL_PREMIUM) for year in estimated]
    for account, items in open_items(connection, only).items():
        owed = debts(items, approved) if run["set_off"] else {}
        if purpose == REFUND:
            yield account, refund(items, kept, owed)
        else:
            yield account, instalment(Item(run["crop_year"], purpose), items, run["percent"], owed)


def _check_advance(connection: Connection, run: Record) -> None:
    account, year, loss = run["account"], run["crop_year"], run["loss"]
    if kept := survivors(connection).get(account):
        why = _("Account {account} was merged into {kept}.", account=account, kept=kept)
        refuse_field("account", why)
    own = accounts_of(connection, account)
    if not any(_is_eligible(connection, one, year) for one in own):
        refuse_field("account", _("No event year is declared for this insured (s30(1))."))
    runs = payment_runs.c
    earlier = select(func.sum(payments.c.amount)).where(
        runs.number == payments.c.run,
        runs.purpose == ADVANCE,
        runs.crop_year == year,
        runs.paid_on.is_not(None),
        payments.c.account.in_(own),
        payments.c.returned_on.is_(None),
    )
    limits = []
    draft = current_draft(connection, year)
    if draft and draft.approved:
        granted = assessed(connection, draft, COMPENSATION)
        loss = min(loss, sum(granted.get(one, 0) for one in own))
        items = open_items(connection, account)[account]
        still = (
            items.get(Item(year, name), Standing()).balance for name in (COMPENSATION, ADVANCE)
        )
        limits.append(-sum(still))
    ceiling = most_to_advance(loss, rate_in_force(connection, "advance_limit", year))
    most = min([ceiling - int(connection.scalar(earlier) or 0), *limits])
    if run["advance"] > most:
        why = _("At most {most} more may be advanced (s30(2)).", most=rs(max(most, 0)))
        refuse_field("advance", why)


def _is_eligible(connection: Connection, account: str, year: int) -> bool:
    """By the assessment if there is one; before that, by a declaration for the insured's area."""
    if draft := current_draft(connection, year):
        result = find(connection, tables.assessed_accounts, *draft.key, account)
        return bool(result and result["in_event_year"])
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
