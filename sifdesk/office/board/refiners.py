"""Section 33A: a refiner's contract. Its terms, not the Act, give its premiums and claims."""

from datetime import date
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_, message
from sifdesk.law.money.accounts import GENERAL, REFINER_CLAIM, REFINER_PREMIUM, Item
from sifdesk.law.quantities import Cents
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.board.records import add, insured, numbered, one_of, past_day, require_text
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.money import ledger
from sifdesk.store.rows import Record, records
from sifdesk.store.tables.decisions import refiner_amounts, refiner_contracts

AMOUNT_KINDS = {REFINER_PREMIUM: N_("Refiner's premium"), REFINER_CLAIM: N_("Refiner's claim")}


class Contract(NamedTuple):
    account: str
    shareholding_certificate: str
    shareholding_certified_on: date
    syndicate_certificate: str
    syndicate_certified_on: date
    starts_on: date
    ends_on: date
    terms: str


def record_contract(office: Office, contract: Contract, number: int | None = None) -> int:
    """Section 33A(1): no contract without both certificates. A `number` amends that contract."""
    with office.changing(Right.APPROVE, "contract", contract.account) as change:
        connection, columns = change.connection, refiner_contracts.c
        if insured(connection, "account", contract.account)["kind"] != "refiner":
            refuse_field("account", _("This account is not a refiner's."))
        row = {
            name: value.isoformat() if isinstance(value, date) else require_text(name, value)
            for name, value in contract._asdict().items()
        }
        for name in ("shareholding_certified_on", "syndicate_certified_on"):
            past_day(name, getattr(contract, name))
        if contract.ends_on < contract.starts_on:
            day = current().date(contract.starts_on)
            refuse_field("ends_on", _("This cannot be before {day}.", day=day))
        overlapping = select(columns.number).where(
            columns.account == contract.account,
            columns.number != (number or 0),
            columns.starts_on <= row["ends_on"],
            columns.ends_on >= row["starts_on"],
        )
        if other := connection.scalar(overlapping.limit(1)):
            refuse_field(
                "starts_on", _("Contract {number} covers part of this time.", number=other)
            )
        if number is None:
            return add(change, refiner_contracts, **row)
        if numbered(connection, refiner_contracts, number)["account"] != contract.account:
            refuse_field("account", _("A contract cannot pass to another refiner."))
        change.put(refiner_contracts, number=number, **row)
        return number


def post_amount(
    office: Office, contract: int, crop_year: int, kind: str, amount: Cents, basis: str
) -> int:
    """`basis` is the working under the contract's terms, which the ledger's line shows."""
    with office.changing(_right(kind), "post", f"contract {contract}") as change:
        terms, columns = numbered(change.connection, refiner_contracts, contract), refiner_amounts.c
        first, last = (crop_year_of(date.fromisoformat(terms[f])) for f in ("starts_on", "ends_on"))
        if not first <= crop_year <= last:
            why = _("The contract covers crop years {first} to {last}.", first=first, last=last)
            refuse_field("crop_year", why)
        if amount <= 0:
            refuse_field("amount", _("Give an amount above nil."))
        row = {
            "contract": contract,
            "crop_year": crop_year,
            "kind": one_of("kind", kind, AMOUNT_KINDS),
            "amount": amount,
            "basis": require_text("basis", basis),
        }
        same = select(columns.number).where(*(columns[name] == row[name] for name in row))
        if change.connection.scalar(same.where(columns.reversed_on.is_(None)).limit(1)):
            refuse_field("amount", _("This very amount is posted already."))
        day = clock.today()
        number = add(change, refiner_amounts, due_on=day.isoformat(), **row)
        item, owed = Item(crop_year, kind), amount if kind == REFINER_PREMIUM else -amount
        working = message("Contract {number}: {basis}", number=contract, basis=basis.strip())
        own = [ledger.insured(terms["account"], item, owed, working=working)]
        lines = [*own, ledger.against(GENERAL, own, kind, crop_year)]
        ledger.post_difference(change, _origin(number), day, item.name, lines, authority="s33A")
        return number


def reverse_amount(office: Office, number: int, reason: str) -> None:
    with office.reading() as connection:
        right = _right(numbered(connection, refiner_amounts, number)["kind"])
    with office.changing(right, "reverse", _origin(number)) as change:
        row, day = numbered(change.connection, refiner_amounts, number), clock.today()
        if row["reversed_on"]:
            raise Refused(_("This amount is reversed already."))
        said = message("Reversed: {what}", what=Item(row["crop_year"], row["kind"]).name)
        why = require_text("reason", reason)
        ledger.post_difference(change, _origin(number), day, said, [], authority=why)
        change.put(refiner_amounts, number=number, reversed_on=day.isoformat())


def amounts_of(office: Office, contract: int) -> list[Record]:
    office.require(Right.SEE_AMOUNTS)
    query = select(refiner_amounts).where(refiner_amounts.c.contract == contract)
    with office.reading() as connection:
        return records(connection, query.order_by(refiner_amounts.c.number))


def _right(kind: str) -> Right:
    """Admitting a claim is a decision of the Board; charging a premium is bookkeeping."""
    return Right.APPROVE if kind == REFINER_CLAIM else Right.KEEP_LEDGER


def _origin(number: int) -> str:
    return f"refiner/{number}"
