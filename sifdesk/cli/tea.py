"""The tea desk on the command line."""

from pathlib import Path

import click

from sifdesk.cli.common import PATH


@click.group()
def tea() -> None:
    """Insurance under India's Tea Tariff."""


@tea.command("quote")
@click.argument("file", type=PATH)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, not the working.")
def quote_file(file: Path, as_json: bool) -> None:
    """Rates the proposal in a TOML file. Needs no database."""
    from sifdesk.cli.tea_quote import say_json, say_working
    from sifdesk.office.core.clock import today
    from sifdesk.office.tea.labels import refusing
    from sifdesk.office.tea.shipped_rates import rates_on
    from sifdesk.sheets.read.tea_proposals import read_proposal
    from sifdesk.tea.quote import quote

    proposal = read_proposal(file)
    with refusing(str(file)):
        rated = quote(proposal, rates_on(proposal["start"] or today()))
    (say_json if as_json else say_working)(proposal, rated)


COMMANDS: tuple[click.Command, ...] = (tea,)
