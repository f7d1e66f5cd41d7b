"""The commands for work in the field."""

import json
from pathlib import Path

import click

from sifdesk.cli.common import PATH, say, warn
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
            _("{field}: {now}", field=f"  {number}. {name}", now=Quantity(area, Measure.HECTARES))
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


COMMANDS = (outline,)
