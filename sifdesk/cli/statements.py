"""The `bank show` and `bank import` commands."""

import json
from dataclasses import replace
from pathlib import Path

import click

from sifdesk.cli.bank import bank
from sifdesk.cli.common import PATH, Session, say, say_table
from sifdesk.cli.reading import choices_given, reading_flags
from sifdesk.language import _
from sifdesk.law.quantities import plain

_JSON = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")


@bank.command()
@click.argument("file", type=PATH)
@_JSON
@reading_flags
def show(file: Path, as_json: bool) -> None:
    """Read a statement in camt.053, MT940 or a spreadsheet, and store nothing."""
    from sifdesk.office.bank.statement_files import figure
    from sifdesk.office.core.validation import BadRows
    from sifdesk.sheets.read.bank.statements import read_statements

    reading = read_statements([file], choices_given())
    if reading.problems:
        raise BadRows(reading.in_own_words(reading.problems))
    notices, lines = [*map(str, reading.faults), *reading.notices], reading.lines
    if as_json:
        sums = {"money_in": plain(reading.money_in, 2), "money_out": plain(reading.money_out, 2)}
        click.echo(json.dumps({"lines": len(lines), **sums, "notices": notices}, indent=2))
        return
    rows = [(str(x.day), figure(x.amount), x.reference[:35], x.details[:80]) for x in lines]
    totals = [(_("Money in"), reading.money_in), (_("Money out"), reading.money_out)]
    rows += [(title, figure(amount), "", "") for title, amount in totals]
    say_table([(_("Date"), _("Amount"), _("Reference"), _("Description")), *rows], (1,))
    for notice in notices:
        say(_("Notice: {notice}", notice=notice))


@bank.command("import")
@click.argument("file", type=PATH)
@click.option(
    "--account", metavar="NAME", required=True, help="The Board's account that it belongs to."
)
@click.option("--layout", metavar="NAME", help="Read the file in a layout saved in the window.")
@_JSON
@reading_flags
@click.pass_obj
def import_(session: Session, file: Path, account: str, layout: str | None, as_json: bool) -> None:
    """Store a statement, and match the lines that are certain."""
    from sifdesk.office.bank.importing import import_statements
    from sifdesk.office.bank.statement_files import STATEMENT
    from sifdesk.office.imports.mill_layouts import layout_named
    from sifdesk.sheets.read.bank.statements import read_statements

    choices = choices_given()
    with session.office() as office:
        if layout:
            choices = replace(choices, layout=layout_named(office, layout, [STATEMENT.name]))
        reading = read_statements([file], choices)
        done = import_statements(office, reading, account)
    if as_json:
        click.echo(json.dumps({**done._asdict(), "notices": reading.notices}, indent=2))
        return
    for notice in reading.notices:
        say(_("Notice: {notice}", notice=notice))
    say(str(done))


COMMANDS = ()  # they belong to the `bank` group
