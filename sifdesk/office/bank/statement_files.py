"""A bank statement as it was read from a file, whatever its format."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Final, NamedTuple

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Cents, Measure
from sifdesk.office.books.file_tables import FileTable
from sifdesk.office.books.incoming import Original, ParsedImport
from sifdesk.office.core.columns import Column, date_column, number_column, optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import Problem

RUPEES: Final = "MUR"
MOST: Final = 10**14


def _signed(name: str, label: str) -> Column:
    return optional(number_column(name, label, Measure.RUPEES, -MOST, MOST))


DAY = date_column("date", N_("Date"))
REFERENCE = optional(text_column("reference", N_("Reference")))
DETAILS = optional(text_column("description", N_("Description")))
REMARKS = optional(text_column("remarks", N_("Remarks")))
AMOUNT = _signed("amount", N_("Amount"))
DEBIT, CREDIT = _signed("debit", N_("Money out")), _signed("credit", N_("Money in"))
BALANCE = _signed("balance", N_("Balance"))
SIDE = optional(text_column("side", N_("Debit or credit")))
TYPE = optional(text_column("type", N_("Kind")))
CURRENCY = optional(text_column("currency", N_("Currency")))


def _with_units(*headings: str) -> list[str]:
    """Add each currency that a heading may name. Any but the rupee is then refused by name."""
    units = ("", "rs", RUPEES, "EUR", "USD", "GBP", "INR", "ZAR")
    return [f"{heading} {unit}" for heading in headings for unit in units]


STATEMENT = FileTable(
    "bank-statement",
    N_("Bank statement"),
    (DAY, REFERENCE, DETAILS, REMARKS, AMOUNT, DEBIT, CREDIT, BALANCE, SIDE, TYPE, CURRENCY),
    Right.KEEP_LEDGER,
    {
        DAY.name: (
            *("transaction date", "trans date", "txn date", "booking date", "posting date"),
            *("post date", "entry date", "day", "date d'opération", "date opération"),
            *("date de l'opération", "date comptable"),
        ),
        REFERENCE.name: (
            *("ref", "ref no", "reference no", "reference number", "your reference"),
            *("customer reference", "transaction reference", "payment reference", "end to end id"),
            "chq/ref no",
        ),
        DETAILS.name: (
            *("details", "particulars", "transaction details"),
            *("transaction description", "text", "libellé", "opération"),
        ),
        REMARKS.name: ("narrative", "narration", "memo", "notes"),
        AMOUNT.name: _with_units("amount", "transaction amount", "montant"),
        DEBIT.name: _with_units(
            *("debit", "debits", "debit amount", "dr", "withdrawal", "withdrawals"),
            *("withdrawal amount", "withdrawal amt", "debit amt", "paid out", "money out"),
        ),
        CREDIT.name: _with_units(
            *("credit", "credits", "credit amount", "cr", "deposit", "deposits"),
            *("deposit amount", "deposit amt", "credit amt", "paid in", "money in"),
        ),
        BALANCE.name: _with_units(
            "balance", "running balance", "ledger balance", "closing balance", "solde"
        ),
        SIDE.name: ("dr/cr", "cr/dr", "d/c", "c/d", "debit/credit", "credit/debit", "sens"),
        TYPE.name: ("transaction type",),
        CURRENCY.name: ("ccy", "devise"),
    },
    reads_debits=True,
    running_balance=BALANCE,
)


class FileLine(NamedTuple):
    """One movement of money in a statement's file."""

    day: date
    amount: Cents  # money in; below nil, money out
    reference: str
    details: str


@dataclass
class Statement:
    """One statement. A file may hold several, and a spreadsheet may give no balances."""

    file: str
    lines: list[FileLine]
    opening: Cents | None = None
    closing: Cents | None = None
    account: str = ""  # its number at the bank
    currencies: set[str] = field(default_factory=set)
    sequence: int | None = None  # the bank's number for it
    opened_on: date | None = None
    closed_on: date | None = None

    @property
    def first_day(self) -> date | None:
        return min((line.day for line in self.lines), default=self.opened_on or self.closed_on)

    @property
    def last_day(self) -> date | None:
        days = [*(line.day for line in self.lines), self.closed_on]
        return max(filter(None, days), default=self.opened_on)

    def faults(self) -> Iterator[str]:
        """Yield each reason why the statement cannot be imported into any account."""
        if foreign := sorted(self.currencies - {RUPEES}):
            yield _(
                "The statement's currency is {currency}, but the ledger is kept in Mauritian "
                "rupees (MUR).",
                currency=", ".join(foreign),
            )
        if self.opening is None or self.closing is None:
            return
        moved = sum(line.amount for line in self.lines)
        if self.opening + moved != self.closing:
            yield _(
                "The balances do not add up. The opening balance of {opening} and lines of {moved} "
                "make {expected}, but the closing balance is {closing}.",
                opening=figure(self.opening),
                moved=figure(moved),
                expected=figure(self.opening + moved),
                closing=figure(self.closing),
            )


def figure(amount: Cents) -> str:
    """Return an amount with no currency, since a statement may be in any."""
    return current().number(amount, 2)


@dataclass
class StatementReading(ParsedImport):
    """The statements in some files. `faults` stop an import, though the files could be read."""

    statements: list[Statement] = field(default_factory=list)
    faults: list[Problem] = field(default_factory=list)
    # Those in camt.053 or MT940, which unlike the `originals` have no cells to correct.
    bank_files: dict[str, Original] = field(default_factory=dict)

    @property
    def lines(self) -> list[FileLine]:
        return [line for statement in self.statements for line in statement.lines]

    @property
    def money_in(self) -> Cents:
        return sum(line.amount for line in self.lines if line.amount > 0)

    @property
    def money_out(self) -> Cents:
        return -sum(line.amount for line in self.lines if line.amount < 0)


def lines_waiting(count: int) -> str:
    return ngettext(
        "{count} bank line is waiting to be matched.",
        "{count} bank lines are waiting to be matched.",
        count,
    )
