"""What must hold of the statements of any ledger, checked against sums taken straight from it."""

from decimal import Decimal

from sifdesk.law.money.accounts import FUNDS
from sifdesk.office.accounts.sources import sources_of
from sifdesk.office.accounts.statements import WHOLE_FUND, Statement, accounts_for
from tests.office.money.scene import sql


def figures(accounts, statement, fund=WHOLE_FUND):
    """In rupees, this year's and last year's, by label."""
    found = (one for one in accounts.figures(statement, fund) if one.row.terms)
    return {row.label: (Decimal(now) / 100, Decimal(before) / 100) for row, now, before in found}


def debit_on(office, ledger_account, day):
    query = (
        "select coalesce(sum(amount), 0) from postings p join ledger_entries e "
        "on e.number = p.number where ledger_account = ? and day <= ?"
    )
    return sql(office, query, ledger_account, day.isoformat())[0][0]


def assert_statements_hold(office, period):
    accounts = accounts_for(office, period)
    for fund in (WHOLE_FUND, *FUNDS):
        for one in (period, period.before):
            income, position, funds, cash = (
                {r.label: accounts.amount(r.terms, fund, one) for r in accounts.rows[statement]}
                for statement in Statement
            )
            own = FUNDS if fund == WHOLE_FUND else [fund]
            held = -sum(debit_on(office, name, one.last) for name in own)
            *changes, end = funds.values()
            assert position["Net assets"] == position["Total funds"] == sum(changes) == end == held
            assert funds["Surplus or (deficit)"] == income["Surplus or (deficit)"]
            *_flows, increase, start, brought_in, in_bank = cash.values()
            assert start + increase + brought_in == in_bank == position["Cash at bank"]
            assert min(position["Owed by insureds"], position["Owed to insureds"]) >= 0
            if fund == WHOLE_FUND:
                assert in_bank == debit_on(office, "bank", one.last)
                assert not cash["Transfers and set-offs between funds"]
                assert not position["Transfers between funds"]
    for statement in Statement:
        for row, now, _before in accounts.figures(statement):
            sources = sources_of(office, accounts, row, WHOLE_FUND, period) if now else []
            assert sum(source.amount for source in sources) == (now or 0), row.label
