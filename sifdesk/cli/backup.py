"""backup and restore."""

from contextlib import ExitStack
from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session, say
from sifdesk.cli.dropped import dropped
from sifdesk.language import _


@click.command()
@click.argument("file", type=PATH)
@click.pass_obj
def backup(session: Session, file: Path) -> None:
    """Write a whole copy of the database; others may go on working."""
    from sifdesk.office.maintenance.backups import back_up, describe_backup

    with session.office() as office:
        _path, holds = back_up(office, file)
    say(_("The backup {file} is written and checked.", file=str(file)))
    say(describe_backup(holds))


@click.command("restore")
@click.argument("file", type=PATH)
@click.option("--dry-run", is_flag=True, help="Only say what it would drop.")
@click.pass_obj
def restore_command(session: Session, file: Path, dry_run: bool) -> None:
    """Restore a backup, keeping a copy of what it replaces."""
    from sifdesk.office.maintenance import backups, restore

    with ExitStack() as stack:
        place = session.location
        office = stack.enter_context(session.office()) if restore.can_be_opened(place) else None
        would = restore.preview(office, file) if office else restore.preview_lost(place, file)
        for line in would.loss.before(in_full=True):
            say(line)
        if dry_run:
            say(backups.describe_backup(would.holds))
            say(_("Nothing was restored, since this is a dry run."))
            return
        restored = restore.restore(office, file) if office else restore.restore_lost(place, file)
    say(_("Restored from {file}.", file=str(file)))
    say(backups.describe_backup(restored.holds))
    if restored.replaced:
        say(
            _(
                "The records from before the restore are kept as {file}.",
                file=str(restored.replaced),
            )
        )
    if restored.loss.waiting:
        for line in restored.loss.after():
            say(line)
        say(_("Go through them in Money > After the restore, or with sifdesk dropped list."))


COMMANDS = (backup, restore_command, dropped)
