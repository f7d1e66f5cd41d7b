"""Works out who a payment run pays, how much, and by which route (sections 26, 28 and 30)."""

import json
from collections.abc import Iterator
from typing import Final, NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import (
    ADVANCE,
    BENEFITS,
    COMPENSATION,
    FIRE_COMPENSATION,
    GENERAL_PREMIUM,
    HEADS,
    Item,
)
from sifdesk.law.money.limits import most_to_advance
from sifdesk.law.money.settling import OWED, AdviceLine, Standing, debts, instalment, refund
from sifdesk.law.quantities import Cents
from sifdesk.office.batches import refuse_field
from sifdesk.office.decisions.withholding import withheld_accounts
from sifdesk.office.drafts import current_draft
from sifdesk.office.money.balances import approved_years, open_items, rs
from sifdesk.office.money.lands import lands_of
from sifdesk.office.money.measures import PROVISIONAL, measures_of
from sifdesk.office.money.merged import survivors
from sifdesk.office.money.year_lines import assessed, rate_in_force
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
    "no-payee": N_("No bank account or broker on record"),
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
    insureds, withheld = tables.insureds.c, set[str]()
    if run["purpose"] in (COMPENSATION, FIRE_COMPENSATION, ADVANCE):
        kept = survivors(connection)  # a merger must not release what is withheld
        withheld = {kept.get(one, one) for one in withheld_accounts(connection, run["crop_year"])}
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
            held = "withheld" if account in withheld else "no-payee" if lacking else ""
            planned.append(
                Payment(account, 0 if held else amount, route, payee, held, as_json(lines))
            )
    return planned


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
        if purpose == REFUND:
            yield account, refund(items, kept)
        else:
            owed = debts(items, approved) if run["set_off"] else {}
            yield account, instalment(Item(run["crop_year"], purpose), items, run["percent"], owed)


def _check_advance(connection: Connection, run: Record) -> None:
    account, year, loss = run["account"], run["crop_year"], run["loss"]
    if not _is_eligible(connection, account, year):
        refuse_field("account", _("No event year is declared for this insured (s30(1))."))
    runs = payment_runs.c
    earlier = select(func.sum(payments.c.amount)).where(
        runs.number == payments.c.run,
        runs.purpose == ADVANCE,
        runs.crop_year == year,
        runs.paid_on.is_not(None),
        payments.c.account == account,
        payments.c.returned_on.is_(None),
    )
    limits = []
    draft = current_draft(connection, year)
    if draft and draft.approved:
        loss = min(loss, assessed(connection, draft, COMPENSATION).get(account, 0))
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
