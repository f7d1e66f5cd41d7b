"""The `plots` commands."""

from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session, progress_bar, say
from sifdesk.language import _, ngettext


@click.group()
def plots() -> None:
    """The boundaries of holdings."""


@plots.command("import")
@click.argument("file", type=PATH)
@click.option("--holding-field", metavar="NAME", help="The field with the holding's number.")
@click.option("--projection", metavar="CODE", help="Such as EPSG:3337, in place of the file's own.")
@click.option("--swap-axes", is_flag=True, help="The file has latitude before longitude.")
@click.option("--skip-faulty", is_flag=True, help="Leave out faulty features, and store the rest.")
@click.pass_obj
def import_plots(
    session: Session,
    file: Path,
    holding_field: str | None,
    projection: str | None,
    swap_axes: bool,
    skip_faulty: bool,
) -> None:
    """Import a survey: GeoJSON, KML, KMZ or a zipped shapefile."""
    from sifdesk.office.land.survey import Choices, Outcome, fault_text, import_survey, read_survey

    with session.office() as office, progress_bar() as progress:
        survey = read_survey(office, file, Choices(holding_field, projection, swap_axes), progress)
        import_survey(office, survey, skip_faulty=skip_faulty)
    for row in survey.having(Outcome.FAULTY):
        say(_("Left out: {fault}", fault=fault_text(survey, row)))
    for notice in survey.notices:
        say(notice)
    say(survey.counts)


@plots.command("export")
@click.option("--out", metavar="FILE", required=True, type=PATH, help="A .geojson or .kml file.")
@click.pass_obj
def export(session: Session, out: Path) -> None:
    """Write every holding's plot, for QGIS or Google Earth."""
    from sifdesk.office.land.export import export_plots

    with session.office() as office:
        count = export_plots(office, out)
    say(
        ngettext("{count} plot is in {file}.", "{count} plots are in {file}.", count, file=str(out))
    )


COMMANDS: tuple[click.Command, ...] = (plots,)
