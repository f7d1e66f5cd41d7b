"""The five holdings, with their ledger read straight from the tables."""

from datetime import date
from decimal import Decimal

from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.clock import today
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.money import payment_runs, run_lists
from sifdesk.office.money.payment_plan import advice_lines
from sifdesk.store.tables.money import Purpose
from tests.helpers import FIVE_HOLDINGS, csv_rows, run_sql

MILL, ESTATE, MARIE, ANIL, IQBAL = "0000100", "0000200", "0000301", "0000302", "0000303"
DAY = date(2024, 6, 3)
GENERAL, FIRE = "general-insurance-account", "fire-insurance-account"


def rs(text):
    return int(Decimal(str(text)) * 100)


def approved(office, *years):
    for year in years or (2023,):
        assess(office, year)
        approve(office, year, "Seen")
    return office


def sql(office, query, *values):
    for at in range(len(values)):
        query = query.replace("?", f":v{at}", 1)
    rows = run_sql(office, query, **{f"v{at}": value for at, value in enumerate(values)})
    return list(map(tuple, rows))


def balances(office):
    found = sql(office, "select account, sum(amount) from postings where account != '' group by 1")
    return {account: amount for account, amount in found if amount}


def debit(office, ledger_account):
    query = "select coalesce(sum(amount), 0) from postings where ledger_account = ?"
    return sql(office, query, ledger_account)[0][0]


def under(office, head, year=2023):
    query = "select account, sum(amount) from postings where account != '' and head = ? "
    found = sql(office, query + "and crop_year = ? group by 1", head, year)
    return {account: amount for account, amount in found if amount}


def net(rows):
    """Of the rows of accounts.csv: premiums and late fee, less both compensations."""
    totals = {}
    for row in rows:
        charges = (
            rs(row["general_premium_rs"]) + rs(row["fire_premium_rs"]) + rs(row["late_fee_rs"])
        )
        granted = rs(row["compensation_rs"]) + rs(row["fire_compensation_rs"])
        totals[row["account"]] = totals.get(row["account"], 0) + charges - granted
    return totals


def expected(*years):
    files = (FIVE_HOLDINGS / "expected" / str(year) / "accounts.csv" for year in years)
    return net(row for file in files for row in csv_rows(file))


def pay(office, purpose=Purpose.COMPENSATION, year=2023, **terms):
    number = payment_runs.prepare_run(office, purpose, year, **terms)
    payment_runs.approve_run(office, number, today(), "Seen")
    return number


def advance(office, account, amount, loss):
    number = payment_runs.prepare_advance(office, account, 2023, rs(amount), rs(loss), "Minute 4")
    payment_runs.approve_run(office, number, today(), "Seen")
    return number


def sent(office, number):
    return {p.account: p.amount for p in run_lists.payments_of(office, number).page(0, None)}


def advice(office, number, account):
    lines = advice_lines(run_lists.payment(office, number, account).lines)
    return [(line.kind, line.item.head, line.amount) for line in lines]
