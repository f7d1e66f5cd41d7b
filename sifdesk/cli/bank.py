"""The `bank` commands, of which `bank file` is here."""

from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session, say
from sifdesk.language import _
from sifdesk.language.dates import read_date


@click.group()
def bank() -> None:
    """Payment files for the bank, and its statements."""


@bank.command("file")
@click.argument("run", type=click.IntRange(1, 10**9))
@click.option("--from", "account", metavar="NAME", required=True, help="The Board's account.")
@click.option("--out", metavar="FILE", required=True, type=PATH, help="A .xml file is pain.001.")
@click.option("--layout", metavar="NAME", help="A bank's own layout, as saved in the window.")
@click.option("--value-date", metavar="DATE", help="In place of the approved date.")
@click.option("--change-account", is_flag=True, help="The run was to be paid from another account.")
@click.option(
    "--not-paid", is_flag=True, help="The run went on a list, which the bank did not pay."
)
@click.pass_obj
def bank_file(
    session: Session,
    run: int,
    account: str,
    out: Path,
    layout: str | None,
    value_date: str | None,
    change_account: bool,
    not_paid: bool,
) -> None:
    """Write an approved run's direct payments for the bank."""
    from sifdesk.errors import Refused
    from sifdesk.office.core.validation import BadRows
    from sifdesk.office.money.bank_files import write_bank_file

    try:
        day = read_date(value_date) if value_date else None
    except ValueError as error:
        raise click.BadParameter(f"expected {error}", param_hint="--value-date") from error
    with session.office() as office:
        try:
            written = write_bank_file(
                office,
                run,
                account,
                out,
                layout,
                day,
                change_account=change_account,
                not_paid=not_paid,
            )
        except BadRows as refusal:  # which names a form's field, where a command has none
            raise Refused(refusal.problems[0].fault) from refusal
    say(written.text)
    for notice in written.notices:
        say(_("Notice: {notice}", notice=notice))


COMMANDS: tuple[click.Command, ...] = (bank,)
