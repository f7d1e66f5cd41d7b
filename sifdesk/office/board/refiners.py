"""Section 33A: a refiner's contract. Its premiums and claims are typed in or worked out."""

from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.missing import MissingFigures
from sifdesk.law.money.accounts import GENERAL, Item
from sifdesk.law.quantities import Cents, Kilograms
from sifdesk.law.refiner import RefinerTerms, Worked, refiner_claim, refiner_premium
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.board.records import (
    find_insured,
    find_numbered,
    next_number,
    require_choice,
)
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field, require_text
from sifdesk.office.money import ledger
from sifdesk.office.rates.in_force import rates_from, rules_in_force
from sifdesk.store.records import read
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.decisions import (
    RefinerAmount,
    RefinerAmountKind,
    RefinerContract,
    refiner_amounts,
    refiner_contracts,
)

AMOUNT_KINDS = {
    RefinerAmountKind.PREMIUM: N_("Refiner's premium"),
    RefinerAmountKind.CLAIM: N_("Refiner's claim"),
}


@dataclass(frozen=True, kw_only=True)
class NamedContract(RefinerContract):
    name: str  # of the refiner


class Contract(NamedTuple):
    """A contract as it is typed, before it has a number."""

    account: str
    shareholding_certificate: str
    shareholding_certified_on: date
    syndicate_certificate: str
    syndicate_certified_on: date
    starts_on: date
    ends_on: date
    terms: str


def record_contract(office: Office, contract: Contract, number: int | None = None) -> int:
    """Record a new contract, or amend the one with this `number`, and return its number.

    Section 33A(1) allows no contract without both certificates.
    """
    with office.changing(Right.APPROVE, "contract", contract.account) as change:
        connection, columns = change.connection, refiner_contracts.c
        if find_insured(connection, "account", contract.account).kind != InsuredKind.REFINER:
            refuse_field("account", _("This account is not a refiner's."))
        record = RefinerContract(
            number=number or next_number(connection, RefinerContract),
            account=contract.account,
            shareholding_certificate=require_text(
                "shareholding_certificate", contract.shareholding_certificate
            ),
            syndicate_certificate=require_text(
                "syndicate_certificate", contract.syndicate_certificate
            ),
            terms=require_text("terms", contract.terms),
            shareholding_certified_on=check_date(
                "shareholding_certified_on", contract.shareholding_certified_on
            ),
            syndicate_certified_on=check_date(
                "syndicate_certified_on", contract.syndicate_certified_on
            ),
            starts_on=contract.starts_on,
            ends_on=contract.ends_on,
        )
        if contract.ends_on < contract.starts_on:
            day = current().date(contract.starts_on)
            refuse_field("ends_on", _("This cannot be before {day}.", day=day))
        overlapping = select(columns.number).where(
            columns.account == contract.account,
            columns.number != record.number,
            columns.starts_on <= contract.ends_on,
            columns.ends_on >= contract.starts_on,
        )
        if other := connection.scalar(overlapping.limit(1)):
            refuse_field(
                "starts_on", _("Contract {number} covers part of this time.", number=other)
            )
        if number and find_numbered(connection, RefinerContract, number).account != record.account:
            refuse_field("account", _("A contract cannot pass to another refiner."))
        change.save(record)
        return record.number


def work_out_amount(
    office: Office, crop_year: int, terms: RefinerTerms, accrued: Kilograms | None = None
) -> Worked:
    """Work out a premium by the Second Schedule or, given the sugar accrued, a claim."""
    office.require(Right.SEE_AMOUNTS)
    try:
        with office.reading() as connection:
            rates = rates_from(rules_in_force(connection, crop_year), crop_year)
        lowest, highest = rates.lowest_ranking, rates.highest_ranking
        if not lowest.value <= terms.ranking <= highest.value:
            why = _(
                "A ranking lies between {lowest} and {highest}.",
                lowest=lowest.quantity,
                highest=highest.quantity,
            )
            refuse_field("ranking", why)
        if accrued is None:
            return refiner_premium(terms, rates)
        claim = refiner_claim(terms, accrued, rates)
    except MissingFigures as lacking:
        text = _("This is missing: {what}. Enter it in Settings.", what=lacking.missing[0].what)
        raise Refused(text) from None
    if claim is None:
        why = _(
            "No claim arises, because the sugar accrued is more than {percent} of the insurable "
            "sugar (s25). If the contract says otherwise, type the amount in.",
            percent=rates.event_threshold.quantity,
        )
        refuse_field("accrued", why)
    return claim


def post_amount(
    office: Office,
    contract: int,
    crop_year: int,
    kind: RefinerAmountKind,
    amount: Cents,
    basis: str | Message,
) -> int:
    """Charge a premium or admit a claim, post it to the ledger, and return its number.

    `basis` is the working under the contract's terms, which the ledger's line shows.
    """
    with office.changing(_right(kind), "post", f"contract {contract}") as change:
        terms, columns = (
            find_numbered(change.connection, RefinerContract, contract),
            refiner_amounts.c,
        )
        first, last = crop_year_of(terms.starts_on), crop_year_of(terms.ends_on)
        if not first <= crop_year <= last:
            why = _("The contract covers crop years {first} to {last}.", first=first, last=last)
            refuse_field("crop_year", why)
        if amount <= 0:
            refuse_field("amount", _("Enter an amount above zero."))
        number, day = next_number(change.connection, RefinerAmount), clock.today()
        record = RefinerAmount(
            number=number,
            contract=contract,
            crop_year=crop_year,
            kind=require_choice("kind", kind, AMOUNT_KINDS),
            amount=amount,
            due_on=day,
            basis=require_text("basis", current().say(basis)),
        )
        same = select(columns.number).where(
            columns.contract == contract,
            columns.crop_year == crop_year,
            columns.kind == str(kind),
            columns.amount == amount,
            columns.basis == record.basis,
            columns.reversed_on.is_(None),
        )
        if change.connection.scalar(same.limit(1)):
            refuse_field("amount", _("The same amount has already been posted."))
        change.add(record)
        head = str(kind)
        item, owed = Item(crop_year, head), amount if kind == RefinerAmountKind.PREMIUM else -amount
        told = record.basis if isinstance(basis, str) else basis
        working = message("Contract {number}: {basis}", number=contract, basis=told)
        own = [ledger.insured_line(terms.account, item, owed, working=working)]
        lines = [*own, ledger.balancing_line(GENERAL, own, head, crop_year)]
        ledger.post_difference(change, _origin(number), day, item.name, lines, authority="s33A")
        return number


def reverse_amount(office: Office, number: int, reason: str) -> None:
    """Reverse a premium or a claim in the ledger, and mark it as reversed."""
    with office.reading() as connection:
        right = _right(find_numbered(connection, RefinerAmount, number).kind)
    with office.changing(right, "reverse", _origin(number)) as change:
        record, day = find_numbered(change.connection, RefinerAmount, number), clock.today()
        if record.reversed_on:
            raise Refused(_("This amount has already been reversed."))
        title = message("Reversed: {what}", what=Item(record.crop_year, record.kind.value).name)
        why = require_text("reason", reason)
        ledger.post_difference(change, _origin(number), day, title, [], authority=why)
        change.save(replace(record, reversed_on=day))


def amounts_of(office: Office, contract: int) -> list[RefinerAmount]:
    """List the premiums and claims under a contract, oldest first."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return read(connection, RefinerAmount, refiner_amounts.c.contract == contract)


def _right(kind: RefinerAmountKind) -> Right:
    """Return the right needed: a claim is for the Board to admit, and a premium is bookkeeping."""
    return Right.APPROVE if kind == RefinerAmountKind.CLAIM else Right.KEEP_LEDGER


def _origin(number: int) -> str:
    return f"refiner/{number}"
