"""The `remittance` command."""

import json
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from sifdesk.cli.common import PATH, Session, crop_year, say
from sifdesk.cli.reading import choices_given, reading_flags, say_totals
from sifdesk.language import _
from sifdesk.language.dates import read_date
from sifdesk.law.quantities import plain


@click.command()
@click.argument("file", type=PATH)
@click.option("--dry-run", is_flag=True, help="Read the file and post nothing.")
@click.option("--year", metavar="YEAR", type=crop_year, help="The crop year that it pays for.")
@click.option("--reference", metavar="TEXT", help="The Syndicate's reference.")
@click.option("--received", metavar="DATE", help="The day it was received; by default, today.")
@click.option("--layout", metavar="NAME", help="Read the file in a layout saved in the window.")
@click.option("--not-a-repeat", metavar="REASON", help="Why it is not a repeat of a similar one.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@reading_flags
@click.pass_obj
def remittance(
    session: Session,
    file: Path,
    dry_run: bool,
    year: int | None,
    reference: str | None,
    received: str | None,
    layout: str | None,
    not_a_repeat: str | None,
    as_json: bool,
) -> None:
    """Read a remittance from the Syndicate, and post it."""
    from sifdesk.office.core.clock import today
    from sifdesk.office.core.office import Office, exists
    from sifdesk.office.core.validation import BadRows
    from sifdesk.office.imports.mill_layouts import layout_named
    from sifdesk.office.money import remittance_files as files
    from sifdesk.office.money.waiting import Waiting
    from sifdesk.sheets.read.remittance import read_remittance

    if not dry_run and (year is None or reference is None):
        raise click.UsageError("give --year and --reference, or --dry-run")
    try:
        day = read_date(received) if received else today()
    except ValueError as error:
        raise click.BadParameter(f"expected {error}", param_hint="--received") from error
    choices, number = choices_given(), None
    with ExitStack() as stack:
        has_records = not dry_run or layout or exists(session.location)
        if has_records:
            office = stack.enter_context(session.office())
        else:
            trial = Path(stack.enter_context(TemporaryDirectory())) / "trial.sifdesk"
            office = stack.enter_context(Office(str(trial), create=True))
        if layout:
            choices = replace(choices, layout=layout_named(office, layout, [files.REMITTANCE.name]))
        reading = read_remittance([file], choices)
        plan = files.preview_remittance(office, reading, year)
        if plan.problems and has_records:  # without them, only the file itself can be judged
            raise BadRows(plan.problems)
        if not dry_run:
            number = files.post_remittance(
                office, reading, year, day, reference or "", not_a_repeat
            )
    notices, rows = plan.notices if has_records else reading.notices, files.remitted_rows(reading)
    waiting = number.text if isinstance(number, Waiting) else ""
    if as_json:
        total = plain(sum(row.amount for row in rows), 2)
        result = {"total_rs": total, "rows": files.row_count(reading), "notices": notices}
        outcome = {"waiting": waiting} if waiting else {"entry": number} if number else {}
        click.echo(json.dumps(result | outcome, indent=2))
        return
    for notice in notices:
        say(_("Notice: {notice}", notice=notice))
    say_totals(plan.totals)
    if isinstance(number, int):
        say(_("Posted as entry {number}.", number=number))
    else:
        say(waiting or _("This was a dry run, so nothing was stored."))


COMMANDS = (remittance,)
