"""estimate."""

from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session, crop_year, say, say_table
from sifdesk.language import _, current
from sifdesk.language.folding import fold
from sifdesk.language.numbers import Unreadable, typed_number
from sifdesk.law.quantities import BasisPoints, Measure, Quantity


def _harvests(given: tuple[str, ...]) -> dict[str, BasisPoints]:
    """Read each [AREA=]PCT. One without an area goes under the empty name."""
    found: dict[str, BasisPoints] = {}
    for text in given:
        area, _equals, figure = (part.strip() for part in text.rpartition("="))
        if fold(area) in map(fold, found):
            raise click.BadParameter(f"{area or 'PCT'} is given twice", param_hint="--harvest")
        try:
            found[area] = typed_number(figure, Measure.PERCENT, 2)
        except Unreadable as error:
            raise click.BadParameter(f"{text}: expected {error}", param_hint="--harvest") from error
    return found


@click.command("estimate")
@click.argument("year", type=crop_year)
@click.argument("more", nargs=-1, metavar="")
@click.option(
    "--harvest",
    metavar="[AREA=]PCT…",
    multiple=True,
    required=True,
    help="An enlarged area's expected harvest. Without an area, that of every other area.",
)
@click.option("--out", metavar="DIR", type=PATH, help="Write the results there as CSV.")
@click.option("--save", metavar="NOTE", help="Save the estimate, with this note.")
@click.option(
    "--with-unrenewed",
    is_flag=True,
    help="Also count last year's holdings that are not renewed yet. It cannot be saved.",
)
@click.pass_obj
def estimate_command(
    session: Session,
    year: int,
    more: tuple[str, ...],
    harvest: tuple[str, ...],
    out: Path | None,
    save: str | None,
    with_unrenewed: bool,
) -> None:
    """Estimate a crop year from the register, before its harvest is in."""
    from sifdesk.law.money.accounts import LEDGER_ACCOUNTS
    from sifdesk.law.records import CLASS_NAMES
    from sifdesk.office.outlook.saved import save_estimate
    from sifdesk.office.outlook.season import estimator
    from sifdesk.office.outlook.season_words import answer, cautions
    from sifdesk.sheets.write.books import write_amounts

    if with_unrenewed and save is not None:
        raise click.UsageError("--save is for the register as it is, without --with-unrenewed.")
    harvests = _harvests((*harvest, *more))
    with session.office() as office:
        source = estimator(office, year, with_unrenewed=with_unrenewed)
        estimate = source.books.estimate(harvests)
        if out:
            write_amounts(estimate.units, estimate.accounts, estimate.event_tests, out)
        number = None if save is None else save_estimate(office, year, harvests, save)
    outcome, words = source.outcome(harvests, estimate), current()

    def rupees(*amounts: int) -> list[str]:
        return [words.rupees(amount, always_cents=True) for amount in amounts]

    say(_("Crop year {year}: an estimate, not an assessment", year=year))
    say(" ".join(answer(outcome, words.rupees)) + "\n")
    rows = [[_("Area"), _("Class"), _("Harvest"), _("Premiums"), _("Compensation")]]
    for row in outcome.rows:
        expected = words.say(Quantity(outcome.harvests[row.enlarged_area], Measure.PERCENT))
        place = [row.enlarged_area, _(CLASS_NAMES[row.insured_class])]
        rows.append([*place, expected, *rupees(row.premium, row.compensation)])
    rows.append([_("Total"), "", "", *rupees(outcome.total.premium, outcome.total.compensation)])
    say_table(rows, (2, 3, 4))
    say()
    rows = [[_("Fund"), _("Before this season"), _("Afterwards")]]
    for line in outcome.funds.values():
        rows.append([_(LEDGER_ACCOUNTS[line.fund]), *rupees(line.before, line.after)])
    say_table(rows, (1, 2))
    for caution in cautions(source, outcome):
        say(_("Note: {note}", note=caution))
    if number:
        say(_("Saved as estimate {number}.", number=number))


COMMANDS = (estimate_command,)
