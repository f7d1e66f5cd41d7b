"""The commands `ledger` and `accounts`."""

from datetime import date
from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session, progress_bar, say, say_table, warn
from sifdesk.language import _


def _day(context: click.Context, option: click.Parameter, text: str | None) -> date | None:
    """Read a date as the window does."""
    from sifdesk.language.numbers import Unreadable
    from sifdesk.office.core.columns import date_column
    from sifdesk.sheets.read.cells import read_cell

    try:
        return (
            None if text is None else date.fromisoformat(str(read_cell(date_column("", ""), text)))
        )
    except Unreadable as error:
        raise click.BadParameter(f"expected {error}") from error


@click.command()
@click.option(
    "--out", metavar="FILE", required=True, type=PATH, help="The file to write: CSV or .beancount."
)
@click.option("--to", "last", metavar="DATE", callback=_day, help="Stop at the end of this day.")
@click.option("--codes", is_flag=True, help="Write the journal under the general ledger's codes.")
@click.option("--from", "first", metavar="DATE", callback=_day, help="With --codes, the first day.")
@click.pass_obj
def ledger(session: Session, out: Path, last: date | None, codes: bool, first: date | None) -> None:
    """Write the ledger as CSV, a row for each posting, or in Beancount's format."""
    from sifdesk.office.accounts.periods import Period
    from sifdesk.sheets.write.accounts import write_coded_journal
    from sifdesk.sheets.write.beancount import write_beancount
    from sifdesk.sheets.write.money import write_ledger

    is_beancount = out.suffix.lower() == ".beancount"
    if first and not codes:
        raise click.UsageError("--from goes with --codes")
    if codes and is_beancount:
        raise click.UsageError("--codes writes CSV or a workbook")
    if first and last and first > last:
        raise click.UsageError("--from cannot be after --to")
    with session.office() as office:
        if codes:
            write_coded_journal(office, Period(first or date.min, last or date.max), out)
        else:
            (write_beancount if is_beancount else write_ledger)(office, out, last)
    say(_("Saved as {file}", file=str(out)))


@click.command()
@click.option("--to", "last", metavar="DATE", required=True, callback=_day, help="The last day.")
@click.option(
    "--from", "first", metavar="DATE", callback=_day, help="The first day, if not a year earlier."
)
@click.option("--out", metavar="DIR", required=True, type=PATH, help="The folder to write to.")
@click.option("--pack", is_flag=True, help="Also write the auditor's pack, auditors-pack.zip.")
@click.pass_obj
def accounts(session: Session, last: date, first: date | None, out: Path, pack: bool) -> None:
    """Write the financial statements for the year to a day, as a PDF and a workbook."""
    from sifdesk.office.accounts import statements
    from sifdesk.office.accounts.periods import period_of
    from sifdesk.year_end import write_auditors_pack, write_statements

    period = period_of(first, last)
    with session.office() as office, progress_bar() as progress:
        found = statements.accounts_for(office, period)
        warnings = write_statements(office, found, out)
        if pack:
            warnings += write_auditors_pack(office, period, out / "auditors-pack.zip", progress)
    say(f"{period.title}. {found.standing}")
    rows = [
        (row.label, statements.in_brackets(now or 0), statements.in_brackets(before or 0))
        for row, now, before in found.headlines()
    ]
    say_table([("", *statements.column_titles(period)), *rows], (1, 2))
    for warning in dict.fromkeys(warnings):
        warn(warning)
    say(_("The statements are in {folder}", folder=str(out)))


COMMANDS = (ledger, accounts)
