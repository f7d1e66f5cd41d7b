"""The demo's bank statement, with a few lines left to settle."""

from datetime import timedelta

from sifdesk.law.quantities import RUPEE
from sifdesk.office.bank.importing import import_statements
from sifdesk.office.bank.reconciliation import worksheet
from sifdesk.office.bank.statement_files import FileLine, Statement, StatementReading
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office


def add_to(office: Office) -> None:
    """Import a statement that shows this month's items, a charge, interest and a stray credit."""
    day, books = today(), worksheet(office).standing
    start = day - timedelta(20)
    opening = sum(item.amount for item in books.items if item.day < start)
    lines = [
        FileLine(start, -575 * RUPEE, "", "Monthly service fee"),
        FileLine(day - timedelta(9), 12_400 * RUPEE, "FT0042", "Transfer received"),
        FileLine(day - timedelta(2), 612_480 * RUPEE, "", "Credit interest"),
        *(FileLine(day, x.amount, "", "Transfer") for x in books.items if start <= x.day <= day),
    ]
    closing = opening + sum(line.amount for line in lines)
    reading = StatementReading(statements=[Statement("statement.xml", lines, opening, closing)])
    for account in books.accounts[:1]:
        import_statements(office, reading, account.name)
