"""backup and restore."""

from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session, say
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
@click.pass_obj
def restore_command(session: Session, file: Path) -> None:
    """Go back to a backup, keeping a copy of what it replaces."""
    from sifdesk.office.maintenance import backups
    from sifdesk.office.maintenance.restore import can_be_opened, restore, restore_lost

    if can_be_opened(session.location):
        with session.office() as office:
            restored = restore(office, file)
    else:
        restored = restore_lost(session.location, file)
    say(_("Restored from {file}.", file=str(file)))
    say(backups.describe_backup(restored.holds))
    if restored.replaced:
        say(
            _(
                "The records from before the restore are kept as {file}.",
                file=str(restored.replaced),
            )
        )


COMMANDS = (backup, restore_command)
