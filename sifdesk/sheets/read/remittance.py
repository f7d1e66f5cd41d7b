"""Reading the Syndicate's remittance."""

from pathlib import Path

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.books.incoming import BAD, ParsedImport
from sifdesk.office.core.columns import Book, Column, Kind
from sifdesk.office.core.validation import BadRows, Problem
from sifdesk.office.money.collections import ACCOUNT
from sifdesk.office.money.remittances import Remitted
from sifdesk.sheets.read.books import TOTAL_LABEL, read_book
from sifdesk.store.tables.money import RemittanceLine

_AMOUNT = Column("amount_rs", N_("Amount"), Kind.NUMBER, "amount", measure=Measure.RUPEES)
_NAME = Column("name", N_("Name"), Kind.TEXT, optional=True)
# The table has two keys, which makes the first two columns the ones that a file must have.
_REMITTANCE = Book(RemittanceLine, N_("Remittance from the Syndicate"), (ACCOUNT, _AMOUNT, _NAME))


def read_remittance(path: Path, encoding: str | None = None) -> ParsedImport:
    """Read a remittance's file.

    Only its encoding can be in doubt: it has no dates, and rupees never have three decimals.
    """
    return read_book(_REMITTANCE, [path], encoding=encoding, tidy=_tidy_heading)


def remitted_rows(reading: ParsedImport) -> list[Remitted]:
    """Return the rows of a remittance, or raise BadRows with every problem in the file.

    A row of totals is left out, or all the money would be banked twice.
    """
    rows, totals = [], set()
    for batch in reading.batches:
        accounts, amounts = batch.cells[ACCOUNT], batch.cells[_AMOUNT]
        names = batch.cells.get(_NAME, [""] * len(accounts))
        for row, account, name, amount in zip(batch.rows, accounts, names, amounts, strict=True):
            if TOTAL_LABEL.match(str(name if account is BAD else account)):
                totals.add(row)
            else:
                rows.append(Remitted(row or 0, account, name or "", amount))
    problems = [problem for problem in reading.problems if problem.row not in totals]
    for batch in reading.batches[1:]:
        why = _("expected one sheet with the columns account and amount_rs")
        problems.append(Problem(batch.file, None, "", None, why))
    if problems:
        raise BadRows(problems)
    return rows


def _tidy_heading(cell: object) -> object:
    """Take the heading "Account number" to mean the account."""
    return ACCOUNT.name if str(cell).strip().lower() == "account number" else cell
