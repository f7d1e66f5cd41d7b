"""Reads the Syndicate's remittance."""

from collections.abc import Sequence
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.office.books.incoming import Batch, ParsedImport
from sifdesk.office.books.questions import REPEATED_ACCOUNTS
from sifdesk.office.money.collections import ACCOUNT
from sifdesk.office.money.remittance_files import AMOUNT, REMITTANCE
from sifdesk.sheets.read.tables import AS_SAVED, ReadingChoices, read_table


def read_remittance(
    paths: Sequence[Path], choices: ReadingChoices = AS_SAVED, progress: Progress = no_progress
) -> ParsedImport:
    """Read a remittance, which may run over several sheets."""
    reading = read_table(REMITTANCE, paths, choices, progress)
    reading.batches[:] = [batch for batch in reading.batches if batch.rows] or reading.batches[:1]
    if len(reading.batches) > 1:
        sums = (f"{batch.file} ({AMOUNT.shown(_sum_of(batch))})" for batch in reading.batches)
        reading.warn(_("These sheets are added together: {sheets}.", sheets=", ".join(sums)))
    _ask_about_repeated_accounts(reading)
    return reading


def _sum_of(batch: Batch) -> int:
    return sum(amount for amount in batch.cells[AMOUNT] if isinstance(amount, int))


def _ask_about_repeated_accounts(reading: ParsedImport) -> None:
    """Ask about an account that is paid twice, which may be a row that was copied by mistake."""
    first: dict[str, tuple[str, int | None]] = {}
    for batch in reading.batches:
        for row, account, amount in zip(
            batch.rows, batch.cells[ACCOUNT], batch.cells[AMOUNT], strict=True
        ):
            if isinstance(account, str) and isinstance(amount, int) and amount > 0:
                file, earlier = first.setdefault(account, (batch.file, row))
                if (file, earlier) != (batch.file, row):
                    cause = _(
                        "Account {account} is on row {row} of {file} too. If one of the rows is a "
                        "mistake, set it aside.",
                        account=account,
                        row=earlier or 0,
                        file=file,
                    )
                    reading.ask(REPEATED_ACCOUNTS, cause, batch.file, row, ACCOUNT.name)
