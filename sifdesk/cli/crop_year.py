"""assess, approve, explain and letters."""

from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session, crop_year, kept_until_exit, progress_bar, say, warn
from sifdesk.language import _, ngettext

_YEAR = click.argument("year", type=crop_year)


@click.command("assess")
@_YEAR
@click.option(
    "--out", metavar="DIR", type=PATH, help="Write the results there as CSV, and brief.pdf."
)
@click.pass_obj
def assess_command(session: Session, year: int, out: Path | None) -> None:
    """Draft a crop year's assessment, or an approved year's correction, and print its summary."""
    from sifdesk.cli.reports import say_correction, say_year
    from sifdesk.office.assessment.approver_notes import approver_notes
    from sifdesk.office.assessment.assess import assess
    from sifdesk.office.assessment.unconfirmed_fires import unconfirmed_warning
    from sifdesk.sheets.write.books import write_results

    with session.office() as office:
        with progress_bar() as progress:
            result = assess(office, year, progress, kept_until_exit())
        if out:
            from sifdesk.letters.kinds.brief_file import write_brief

            write_results(office, result, out)
            for lacking in write_brief(office, result, out):
                warn(_("Warning: {warning}", warning=lacking))
        say_year(result)
        say_correction(office, year)
        for note in approver_notes(office, year):
            say(note)
        if warning := unconfirmed_warning(office, year):
            warn(_("Warning: {warning}", warning=warning))


@click.command("approve")
@_YEAR
@click.option("--accept", metavar="REASON", help="Accept the open checks, for this reason.")
@click.pass_obj
def approve_command(session: Session, year: int, accept: str | None) -> None:
    """Make the draft or the correction final, and post it to the ledger."""
    from sifdesk.cli.reports import say_totals
    from sifdesk.office.assessment.unconfirmed_fires import unconfirmed_warning
    from sifdesk.office.crop_year.approve import approve

    with session.office() as office, progress_bar() as progress:
        if warning := unconfirmed_warning(office, year):
            warn(_("Warning: {warning}", warning=warning))
        result = approve(office, year, accept, progress)
    say(_("Crop year {year} is approved.", year=year))
    if result.draft.version > 1:
        say(
            _(
                "Version {version} is in force, and the differences are posted.",
                version=result.draft.version,
            )
        )
    say_totals(result)


@click.command()
@_YEAR
@click.argument("account")
@click.pass_obj
def explain(session: Session, year: int, account: str) -> None:
    """Print the working of every amount of one account."""
    from sifdesk.cli.working import say_working, warn_if_changed
    from sifdesk.office.assessment.explain import draft_of

    with session.office() as office:
        draft = draft_of(office, year)
        say_working(office, draft, account)
        warn_if_changed(office, draft)


@click.command()
@_YEAR
@click.option("--out", metavar="DIR", required=True, type=PATH, help="The folder to write to.")
@click.option(
    "--kind", metavar="KIND", help="premium-statement, compensation-notice or revised-notice."
)
@click.option("--account", metavar="ACCOUNT", help="Only this account's letters.")
@click.option("--area", metavar="AREA", help="Only those of this enlarged or factory area.")
@click.option("--one-file", is_flag=True, help="One PDF for each kind, not for each letter.")
@click.pass_obj
def letters(
    session: Session,
    year: int,
    out: Path,
    kind: str | None,
    account: str | None,
    area: str | None,
    one_file: bool,
) -> None:
    """Write the year's letters as PDFs."""
    from sifdesk.cli.working import warn_if_changed
    from sifdesk.letters.kinds.assessment import KINDS
    from sifdesk.letters.kinds.revised_notice import REVISED_NOTICE
    from sifdesk.letters.year_batch import write_letters
    from sifdesk.office.assessment.explain import draft_of

    known = (*KINDS, REVISED_NOTICE)
    if kind is not None and kind not in known:
        raise click.BadParameter(f"expected one of {', '.join(known)}", param_hint="--kind")
    kinds = [kind] if kind else list(KINDS)
    with session.office() as office:
        with progress_bar() as progress:
            written = write_letters(
                office, year, out, kinds, account, area=area, one_file=one_file, progress=progress
            )
        warn_if_changed(office, draft_of(office, year))
    for warning in written.warnings:
        warn(_("Warning: {warning}", warning=warning))
    say(
        ngettext(
            "{count} letter was written to {folder}",
            "{count} letters were written to {folder}",
            folder=str(out),
            count=written.letters,
        )
    )


COMMANDS = (assess_command, approve_command, explain, letters)
