"""The `ledger` command."""

from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session, say
from sifdesk.language import _


@click.command()
@click.option("--out", metavar="FILE", required=True, type=PATH, help="The CSV file to write.")
@click.pass_obj
def ledger(session: Session, out: Path) -> None:
    """Write the ledger as CSV, a row for each posting."""
    from sifdesk.sheets.write.money import write_ledger

    with session.office() as office:
        write_ledger(office, out)
    say(_("Saved as {file}", file=str(out)))


COMMANDS = (ledger,)
