"""Reading the ledger: statements, the trial balance, debts by age, and the runs."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import partial

from sqlalchemy import Select, case, func, select

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import GENERAL_PREMIUM, HEADS, INSUREDS, LEDGER_ACCOUNTS, Item
from sifdesk.office.assessment.stored import Draft, approvals_of, approved_version
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey, Listing, containing, with_names
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import approved_years
from sifdesk.office.money.cached_totals import running_sums
from sifdesk.office.money.ledger import thawed
from sifdesk.store import tables
from sifdesk.store.records import Condition
from sifdesk.store.rows import Record, Row, fetch, find, records, with_key
from sifdesk.store.tables.money import ledger_entries, payment_runs, payments, postings

_E, _P, _I = ledger_entries.c, postings.c, tables.insureds.c


def _read(office: Office, query: Select[*Row]) -> list[Record]:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return records(connection, query)


def sides(amount: int) -> Record:
    return {"debit": amount if amount > 0 else None, "credit": -amount if amount < 0 else None}


def all_postings(office: Office) -> Iterator[Row]:
    """(entry, day, ledger account, account, amount, head, crop year, description)."""
    office.require(Right.SEE_AMOUNTS)
    columns = (_P.ledger_account, _P.account, _P.amount, _P.head, _P.crop_year, _E.description)
    query = select(_E.number, _E.day, *columns).where(_E.number == _P.number)
    with office.reading() as connection:
        yield from fetch(connection, query.order_by(_P.number, _P.line))


def trial_balance(office: Office, day: date | None = None) -> list[Record]:
    office.require(Right.SEE_AMOUNTS)

    def add_up(among: Condition) -> dict[str, int]:
        query = select(_P.ledger_account, func.sum(_P.amount)).where(among)
        return {n: int(sum_) for n, sum_ in fetch(connection, query.group_by(_P.ledger_account))}

    amounts: Mapping[str, int]
    with office.reading() as connection:
        if day:
            amounts = add_up(_P.number.in_(select(_E.number).where(_E.day <= day.isoformat())))
        else:
            amounts = running_sums(office, connection, "trial balance", add_up)
    return [{"ledger_account": name, **sides(amounts.get(name, 0))} for name in LEDGER_ACCOUNTS]


def statement(office: Office, ledger_account: str, account: str = "") -> list[Record]:
    """Oldest first, with the `balance` after each line, as a debit."""
    entry = (_E.number, _E.day, _E.kind, _E.source, _E.origin, _E.description, _E.entry)
    query = (
        select(*entry, _P.account, _P.head, _P.crop_year, _P.amount, _P.working)
        .where(_E.number == _P.number, _P.account == account, _P.ledger_account == ledger_account)
        .order_by(_E.day, _E.number, _P.line)
    )
    lines, balance = _read(office, query), 0
    for line in lines:
        balance += line["amount"]
        line.update(sides(line["amount"]), balance=balance)
    return lines


def insured_statement(office: Office, account: str) -> list[Record]:
    return statement(office, INSUREDS, account)


def item_name(line: Record) -> Message | str:
    return Item(line["crop_year"], line["head"]).name if line["head"] in HEADS else ""


def particulars(line: Record) -> Message | str:
    said, item = thawed(line["description"]), item_name(line)
    if item and line["kind"] == "assessment":
        said = message("Assessed") if line["source"].endswith("/1") else message("Corrected")
    elif item and line["kind"] == "payment":
        run = line["origin"].partition("/")[2]
        paid, set_off = N_("Payment run {number}"), N_("Deducted in payment run {number}")
        said = message(paid if line["amount"] > 0 else set_off, number=run)
    return message("{entry}: {item}", entry=said, item=item) if item and item != said else said


def balances(office: Office) -> Listing:
    office.require(Right.SEE_AMOUNTS)
    total = select(func.coalesce(func.sum(_P.amount), 0)).where(_P.account == _I.account)
    query = select(_I.account, _I.name, total.scalar_subquery().label("balance"))
    return Listing(office, query, [_I.account], containing(_I.folded, _I.account))


def entries(office: Office, *kinds: str, origin: str = "", number: int = 0) -> list[Record]:
    """Newest first, each with the `amount` of its debits and whether it is `reversed`."""
    query = _entries()
    query = query.where(_E.kind.in_(kinds)) if kinds else query
    query = query.where(_E.origin == origin) if origin else query
    query = query.where(_E.number == number) if number else query
    return _read(office, query.order_by(_E.number.desc()))


def _entries() -> Select[*Row]:
    debits = select(func.sum(_P.amount)).where(_P.number == _E.number, _P.amount > 0)
    later = ledger_entries.alias()
    undone = select(later.c.number).where(later.c.origin == _E.origin, later.c.kind == "reversal")
    return select(
        ledger_entries,
        debits.scalar_subquery().label("amount"),
        (undone.exists() & (_E.kind != "reversal")).label("reversed"),
    )


def money_in(office: Office) -> Sequence[Record]:
    """Remittances and receipts, newest first. A receipt has the `payer`'s account and name."""
    office.require(Right.SEE_AMOUNTS)
    query = select(_E.number).where(_E.kind.in_(["remittance", "receipt"]))
    with office.reading() as connection:
        numbers = list(connection.scalars(query.order_by(_E.number.desc())))
    return ByKey(numbers, partial(_with_payers, office))


def _with_payers(office: Office, numbers: Sequence[int]) -> list[Record]:
    found = _read(office, _entries().where(_E.number.in_(numbers)).order_by(_E.number.desc()))
    receipts = [entry["number"] for entry in found if entry["kind"] == "receipt"]
    query = select(_P.number, _I.account, _I.name).distinct()
    query = query.where(_P.account == _I.account, _P.number.in_(receipts))
    payers = {row["number"]: f"{row['name']} ({row['account']})" for row in _read(office, query)}
    return [entry | {"payer": payers.get(entry["number"])} for entry in found]


def lines_of_entries(office: Office, *numbers: int) -> Listing:
    office.require(Right.SEE_AMOUNTS)
    listing = with_names(office, postings, "account", _P.number.in_(numbers), text=["account"])
    debit = case((_P.amount > 0, _P.amount)).label("debit")
    credit = case((_P.amount < 0, -_P.amount)).label("credit")
    query = listing.query.add_columns(debit, credit)
    return Listing(office, query, listing.order, listing.matches)


def runs(office: Office, number: int = 0) -> list[Record]:
    """Newest first, each with its `total`, and how many it pays and how many it holds back."""
    own, held = payments.c.run == payment_runs.c.number, payments.c.held != ""
    figures = {
        "total": select(func.sum(payments.c.amount)).where(own),
        "paying": select(func.count()).where(own, ~held),
        "holding": select(func.count()).where(own, held),
    }
    query = select(payment_runs, *(q.scalar_subquery().label(n) for n, q in figures.items()))
    query = query.where(payment_runs.c.number == number) if number else query
    return _read(office, query.order_by(payment_runs.c.number.desc()))


def payments_of(office: Office, run: int) -> Listing:
    office.require(Right.SEE_AMOUNTS)
    return with_names(office, payments, "account", payments.c.run == run, text=["account"])


def payment(office: Office, run: int, account: str) -> Record:
    listing = with_names(office, payments, "account", *with_key(payments, (run, account)))
    return _read(office, listing.query)[0]


def assessment_behind(office: Office, line: Record) -> Draft | None:
    """The version of a crop year that posted this line, if the line's account is in it."""
    if line["kind"] != "assessment":
        return None
    year = line["crop_year"]
    with office.reading() as connection:
        approval = next(a for a in approvals_of(connection, year) if a["entry"] == line["entry"])
        draft = approved_version(connection, year, approval["version"])
        is_in = find(connection, tables.assessed_accounts, *draft.key, line["account"])
    return draft if is_in else None


def latest_year(office: Office) -> int | None:
    with office.reading() as connection:
        return max(approved_years(connection), default=None)


def years_charged(office: Office) -> list[int]:
    """The crop years that have premiums or an estimate in the ledger, latest first."""
    query = select(_P.crop_year).where(_P.account == "", _P.head == GENERAL_PREMIUM).distinct()
    return sorted((row["crop_year"] for row in _read(office, query)), reverse=True)
