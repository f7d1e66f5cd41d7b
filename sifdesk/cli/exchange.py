"""The `station` and `bundle` commands."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sifdesk.cli.common import PATH, Session, progress_bar, say, say_table
from sifdesk.language import _, current, ngettext

if TYPE_CHECKING:
    from sifdesk.store.tables.stations import DeclinedEdit
    from sifdesk.sync.status import StationStatus

_MOST_LISTED = 50
_INSPECTORS = click.option(
    "--inspector",
    "inspectors",
    metavar="LOGIN",
    multiple=True,
    help="An inspector who may sign in on the laptop. Repeat it for each one.",
)


@click.group()
def station() -> None:
    """Admit inspectors' laptops, and revoke them."""


@station.command()
@click.argument("name")
@click.option("--out", metavar="FILE", required=True, type=PATH, help="The request to write.")
@click.pass_obj
def request(session: Session, name: str, out: Path) -> None:
    """On a new laptop: make its keys and ask to join."""
    from sifdesk.sync.enrolment import checked_name, request_to_join

    checked_name(name)  # before a database is made
    with session.office(create=True) as office:
        key = request_to_join(office, name, out)
    say(_("Take {file} to the office. This laptop's fingerprint is {key}.", file=str(out), key=key))


@station.command("enrol")
@click.argument("file", type=PATH)
@click.option("--out", metavar="BUNDLE", required=True, type=PATH, help="The bundle to write.")
@click.option("--area", "areas", multiple=True, help="A factory area; by default, all of them.")
@_INSPECTORS
@click.pass_obj
def enrol_(
    session: Session, file: Path, out: Path, areas: tuple[str, ...], inspectors: tuple[str, ...]
) -> None:
    """At the office: admit a laptop and write its first bundle."""
    from sifdesk.sync.bundle.keys import fingerprint
    from sifdesk.sync.enrolment import enrol, read_request
    from sifdesk.sync.status import overview

    asked = read_request(file)
    with session.office() as office:
        count = enrol(office, asked, out, areas, inspectors)
        now = overview(office)
    key = fingerprint(asked.public_key)
    say(_("{name} is enrolled. Its fingerprint is {key}.", name=asked.name, key=key))
    say(_("The office's fingerprint is {key}.", key=now.fingerprint))
    _say_enrolment(next(one for one in now.stations if one.fingerprint == key))
    say(
        ngettext(
            "Bundle saved as {file}. It holds {count} record.",
            "Bundle saved as {file}. It holds {count} records.",
            file=str(out),
            count=count,
        )
    )


@station.command("change")
@click.argument("name")
@click.option("--area", "areas", multiple=True, help="A factory area. Repeat it for each one.")
@click.option("--all-areas", is_flag=True, help="Give the laptop the whole island.")
@_INSPECTORS
@click.pass_obj
def change_(
    session: Session,
    name: str,
    areas: tuple[str, ...],
    all_areas: bool,
    inspectors: tuple[str, ...],
) -> None:
    """At the office: change a laptop's inspectors or factory areas."""
    from sifdesk.sync.enrolment import change_laptop
    from sifdesk.sync.status import overview

    if (areas and all_areas) or not (areas or all_areas or inspectors):
        raise click.UsageError(_("Give --inspector, or one of --area and --all-areas."))
    with session.office() as office:
        change_laptop(
            office, name, areas=areas if areas or all_areas else None, inspectors=inspectors
        )
        known = {one.name.casefold(): one for one in overview(office).stations}
    _say_enrolment(known[name.strip().casefold()])
    say(_("This takes effect when the laptop imports its next bundle."))


def _say_enrolment(laptop: "StationStatus") -> None:
    say(_("Factory areas: {areas}.", areas=", ".join(laptop.areas) or _("All areas")))
    if laptop.users:
        names = ", ".join(f"{user.name} ({user.login})" for user in laptop.users)
        say(_("Who can sign in on it: {names}.", names=names))


@station.command("revoke")
@click.argument("name")
@click.pass_obj
def revoke_(session: Session, name: str) -> None:
    """At the office: refuse a lost laptop's bundles for good, and say what it held."""
    from sifdesk.sync.enrolment import revoke
    from sifdesk.sync.held import held_by, what_it_held, what_to_do

    with session.office() as office:
        revoke(office, name)
        held = held_by(office, name)
    say(_("The laptop {name} has been revoked.", name=name))
    say("\n".join(what_it_held(held)))
    say(_("What to do now"))
    for number, step in enumerate(what_to_do(held), 1):
        say(f"{number}. {step}")


@click.group()
def bundle() -> None:
    """Exchange work between the office and a laptop."""


@bundle.command()
@click.option("--to", metavar="NAME", required=True, help="A laptop's name, or office.")
@click.option("--out", metavar="FILE", required=True, type=PATH, help="The bundle to write.")
@click.pass_obj
def export(session: Session, to: str, out: Path) -> None:
    """Write all that the other station has not acknowledged."""
    from sifdesk.office.users.accounts import names_of_users
    from sifdesk.sync.conflicts import declined_changes
    from sifdesk.sync.send import export_bundle

    with session.office() as office:
        before = office.last_entry()
        count = export_bundle(office, to, out)
        _say_declined(declined_changes(office, before), names_of_users(office))
    say(
        ngettext(
            "Bundle saved as {file}. It holds {count} record.",
            "Bundle saved as {file}. It holds {count} records.",
            file=str(out),
            count=count,
        )
    )


@bundle.command("import")
@click.argument("file", type=PATH)
@click.option("--dry-run", is_flag=True, help="Show what it holds and store nothing.")
@click.pass_obj
def import_(session: Session, file: Path, dry_run: bool) -> None:
    """Merge a bundle into this database."""
    from sifdesk.office.users.accounts import names_of_users
    from sifdesk.sync import labels
    from sifdesk.sync.receive import import_bundle, preview_bundle

    with session.office() as office, progress_bar() as progress:
        # First, because a laptop's first bundle brings users, and reading then needs a sign-in.
        name_of = names_of_users(office)
        outcome = (preview_bundle if dry_run else import_bundle)(office, file, progress)
    say(_("Bundle from {name}", name=outcome.sender))
    if counts := labels.counts(outcome):
        rows = ((n.title, *map(current().number, (n.new, n.changed, n.gone))) for n in counts)
        say_table([(_("Records"), _("New"), _("Changed"), _("Withdrawn")), *rows], (1, 2, 3))
    for remark in labels.remarks(outcome):
        say(remark)
    _say_declined(outcome.declined, name_of)
    if dry_run:
        say(_("This was a dry run, so nothing was stored."))


@bundle.command()
@click.pass_obj
def conflicts(session: Session) -> None:
    """List the open conflicts, with both values."""
    from sifdesk.office.users.accounts import names_of_users
    from sifdesk.sync import labels
    from sifdesk.sync.conflicts import open_conflicts

    with session.office() as office:
        found, name_of = open_conflicts(office), names_of_users(office)
    for conflict in found:
        table, name = conflict.place.table_name, conflict.field
        column = f" ({labels.column_for(table, name).name})" if name else ""
        say(f"{labels.record_title(conflict)}, {labels.field_title(table, name)}{column}")
        say_table(
            [
                (
                    labels.value_as_in_books(table, name, edit.value),
                    labels.author_text(edit.by, name_of),
                )
                for edit in conflict.edits
            ]
        )
    if found:
        say(_("The first value is in force until a supervisor chooses, on the Exchange screen."))
    else:
        say(_("There are no open conflicts."))


def _say_declined(rows: list["DeclinedEdit"], name_of: Callable[[str], str]) -> None:
    from sifdesk.sync.labels import declined_by, declined_text

    for row in rows[:_MOST_LISTED]:
        say(_("Not accepted: {what} ({by})", what=declined_text(row), by=declined_by(row, name_of)))
    if len(rows) > _MOST_LISTED:
        say(_("The Exchange screen lists all {count}.", count=len(rows)))


COMMANDS = (station, bundle)
