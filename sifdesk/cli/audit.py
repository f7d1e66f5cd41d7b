"""verify and recover."""

import click

from sifdesk.cli.common import Session, progress_bar, say
from sifdesk.errors import Refused
from sifdesk.language import _

_FAULTS_NAMED = 200


@click.command("verify")
@click.option("--seal", metavar="SEAL", help="Also check a seal typed from an approval page.")
@click.option("--cache", is_flag=True, help="Also work out every cached result again.")
@click.pass_obj
def verify_command(session: Session, seal: str | None, cache: bool) -> None:
    """Check the database against its journal."""
    from sifdesk.office.audit.verify import verify

    with session.office() as office, progress_bar() as progress:
        verdict = verify(office, seal, progress, rework_cache=cache)
    if verdict.faults:
        raise Refused("\n".join([*verdict.faults[:_FAULTS_NAMED], verdict.summary]))
    say(verdict.summary)


@click.command()
@click.argument("administrator")
@click.pass_obj
def recover(session: Session, administrator: str) -> None:
    """Set an administrator's lost password, with the recovery key."""
    from sifdesk.office.core.office import Office
    from sifdesk.office.users import passwords

    with Office(session.location) as office:
        key = click.prompt(_("Recovery key"), err=True)
        password = click.prompt(
            _("New password"), hide_input=True, confirmation_prompt=True, err=True
        )
        fresh = passwords.recover(office, administrator, key, password)
    say(_("The password is set. The recovery key is now {key}; keep it safe.", key=fresh))


COMMANDS = (verify_command, recover)
