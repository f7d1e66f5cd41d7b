"""Checks and posts a remittance that was read from a file."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import Connection, select

from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.books.change_set import Plan, Total
from sifdesk.office.books.file_tables import FileTable
from sifdesk.office.books.incoming import BAD, Batch, ParsedImport
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem
from sifdesk.office.money.collections import ACCOUNT
from sifdesk.office.money.manual_entries import is_reversed
from sifdesk.office.money.remittances import (
    Remitted,
    import_remittance,
    match_accounts,
)
from sifdesk.office.money.waiting import Waiting
from sifdesk.store.book_fields import LARGEST
from sifdesk.store.records import read
from sifdesk.store.tables.money import RemittanceLine, ledger_entries, remittance_rows

AMOUNT = Column(
    "amount_rs", N_("Amount"), Kind.NUMBER, "amount", measure=Measure.RUPEES, lowest=-LARGEST
)
_NAME = Column("name", N_("Name"), Kind.TEXT, optional=True)
REMITTANCE = FileTable(
    "remittance",
    N_("Remittance from the Syndicate"),
    (ACCOUNT, _NAME, AMOUNT),
    Right.KEEP_LEDGER,
    {
        ACCOUNT.name: ("account number", "a/c no", "a/c", "acc no", "n° compte", "no compte"),
        AMOUNT.name: (
            "amount (MUR)",
            "amount remitted",
            "montant (MUR)",
            "montant versé",
            "montant retenu",
        ),
    },
    nets_debits=True,
)


def remitted_rows(reading: ParsedImport) -> list[Remitted]:
    """Return the rows of a remittance, or raise BadRows with every problem in the file."""
    if reading.problems:
        raise BadRows(reading.in_own_words(reading.problems))
    return _readable_rows(reading)


def row_count(reading: ParsedImport) -> int:
    """Count the file's own rows, of which one account may have several."""
    return sum(len(batch.rows) for batch in reading.batches)


def _readable_rows(reading: ParsedImport) -> list[Remitted]:
    """Return a row for each account. The rows of later sheets are numbered on from the first's."""
    rows: dict[str, Remitted] = {}
    for batch, start in _numbered_sheets(reading):
        names = batch.cells.get(_NAME, [""] * len(batch.rows))
        lines = zip(batch.rows, batch.cells[ACCOUNT], names, batch.cells[AMOUNT], strict=True)
        for row, account, name, amount in lines:
            if BAD not in (account, name, amount):
                first = rows.get(account) or Remitted(start + (row or 0), account, name or "", 0)
                rows[account] = first._replace(amount=first.amount + amount)
    return list(rows.values())


def _numbered_sheets(reading: ParsedImport) -> Iterator[tuple[Batch, int]]:
    start = 0
    for batch in reading.batches:
        yield batch, start
        start += max(filter(None, batch.rows), default=0)


def _in_its_sheet(reading: ParsedImport, problem: Problem) -> Problem:
    if not (row := problem.row):
        return problem
    batch, start = [one for one in _numbered_sheets(reading) if one[1] < row][-1]
    return problem._replace(file=batch.file, row=row - start)


def _matched(connection: Connection, file: str, rows: list[Remitted]) -> dict[int, str | None]:
    """Return each row's account, or raise BadRows for debits that cannot be posted."""
    accounts = match_accounts(connection, file, rows)
    debits = [row for row in rows if row.amount < 0]
    stray = _("this account is not on record, so its debit cannot be charged to it")
    problems = [
        Problem(file, d.row, ACCOUNT.name, None, stray) for d in debits if not accounts[d.row]
    ]
    if debits and sum(row.amount for row in rows) <= 0:
        problems.append(Problem(file, None, "", None, _("the debits leave no money to receive")))
    if problems:
        raise BadRows(problems)
    return accounts


def preview_remittance(office: Office, reading: ParsedImport, crop_year: int | None) -> Plan:
    """Return what is wrong with a remittance, and its totals beside last year's."""
    office.require(Right.SEE_AMOUNTS)
    rows, problems, notices = _readable_rows(reading), list(reading.problems), list(reading.notices)
    file = reading.batches[0].file if reading.batches else ""
    with office.reading() as connection:
        try:
            unknown = list(_matched(connection, file, rows).values()).count(None)
        except BadRows as refusal:
            unknown = 0
            problems += [_in_its_sheet(reading, one) for one in refusal.problems]
        entries = ledger_entries.c
        of_last_year = entries.source.like(f"remittance/{(crop_year or 0) - 1}/%")
        numbers = connection.scalars(select(entries.number).where(of_last_year)).all()
        posted = [number for number in numbers if not is_reversed(connection, number)]
        lines = remittance_rows.c
        last = read(connection, RemittanceLine, lines.number.in_(posted), lines.row > 0)
    if unknown:
        notices.append(
            ngettext(
                "{count} row has an account that is not on record. Its money will wait to be "
                "matched.",
                "{count} rows have accounts that are not on record. Their money will wait to be "
                "matched.",
                unknown,
            )
        )
    title = _(REMITTANCE.title)
    totals = [
        Total(title, None, row_count(reading), len(last) if last else None),
        Total(
            title,
            AMOUNT,
            sum(row.amount for row in rows),
            sum(one.amount for one in last) if last else None,
        ),
    ]
    return Plan(
        [], reading.in_own_words(problems), notices, totals=totals, warnings=list(reading.warnings)
    )


def post_remittance(
    office: Office,
    reading: ParsedImport,
    crop_year: int | None,
    day: date,
    reference: str,
    not_a_repeat: str | None = None,
) -> int | Waiting:
    """Post a remittance with its file and the clerk's corrections, and return its number."""
    rows = remitted_rows(reading)
    file = reading.originals[reading.batches[0].file].file
    with office.reading() as connection:
        _matched(connection, file, rows)
    return import_remittance(office, file, rows, crop_year, day, reference, reading, not_a_repeat)
