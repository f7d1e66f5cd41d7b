"""The commands for work in the field."""

import json
from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session, crop_year, say, warn
from sifdesk.errors import Refused
from sifdesk.language import _


@click.command()
@click.argument("file", type=PATH)
@click.option("--pick", type=int, metavar="N", help="Which outline, where there is a choice.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def outline(file: Path, pick: int | None, as_json: bool) -> None:
    """Give the area that a GPS file encloses.

    It reads GPX, KML, KMZ and GeoJSON, and needs no database.
    """
    from sifdesk.law.quantities import Measure, Quantity, plain
    from sifdesk.office.fires.outline_files import read_outline

    reading = read_outline(file)
    if reading.questions and pick is None:
        choices = (
            f"  {number}. " + _("{field}: {now}", field=name, now=Quantity(area, Measure.HECTARES))
            for number, (name, _shape, area) in enumerate(reading.outlines, 1)
        )
        cause = f"{file.name}: {' '.join(reading.questions)} " + _("Choose with --pick N:")
        raise Refused("\n".join([cause, *choices]))
    chosen, notices = reading.pick(pick), [*reading.notices, *reading.questions]
    if as_json:
        click.echo(json.dumps({"area_ha": plain(chosen.area, 4), "notices": notices}))
        return
    say(_("{field}: {now}", field=chosen.name, now=Quantity(chosen.area, Measure.HECTARES)))
    for notice in notices:
        warn(notice)


@click.group()
def visits() -> None:
    """Routine visits."""


@visits.command()
@click.argument("year", type=crop_year)
@click.option("--count", type=click.IntRange(1), required=True, help="How many holdings.")
@click.option("--seed", type=int, required=True, help="The number for the random draw.")
@click.option("--out", type=PATH, required=True, metavar="FILE", help="The CSV file to write.")
@click.pass_obj
def plan(session: Session, year: int, count: int, seed: int, out: Path) -> None:
    """Propose holdings to visit, at random and by risk. It stores nothing."""
    from sifdesk.office.visits.choosing import draw, reason_for
    from sifdesk.sheets.formats.csv_writer import write_csv

    with session.office() as office:
        choices = draw(office, year, count, seed).choices
    rows = ((one.land.holding, one.land.account, reason_for(one.risks)) for one in choices)
    write_csv(out, ("holding", "account", "reason"), rows)
    by_lot = sum(one.risks.by_lot for one in choices)
    say(
        _(
            "This round has {lot} drawn at random and {risk} chosen by risk. Nothing is "
            "stored yet.",
            lot=by_lot,
            risk=len(choices) - by_lot,
        )
    )
    if len(choices) < count:
        warn(_("There are no more holdings to choose from."))


COMMANDS = (outline, visits)
