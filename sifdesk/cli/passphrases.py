"""Asks for a passphrase, on standard error, so that results stay as they are."""

import os
import sys

import click

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.store.keys import PASSPHRASE_VARIABLE, Locked


def ask_to_unlock(locked: Locked) -> str:
    """Ask for what neither the environment nor the keyring could give."""
    if _has_terminal():
        click.echo(str(locked), err=True)
    elif os.environ.get(PASSPHRASE_VARIABLE):
        wrong = _("The passphrase in {name} does not open it.", name=PASSPHRASE_VARIABLE)
        raise Refused(f"{locked} {wrong}")
    if typed := _typed(_("Passphrase") if locked.lock else _("Recovery key")):
        return typed
    raise Refused(f"{locked} {_no_terminal(PASSPHRASE_VARIABLE)}")


def passphrase_from(variable: str, prompt: str, *, twice: bool = False) -> str:
    if given := os.environ.get(variable) or _typed(prompt, twice=twice):
        return given
    raise Refused(_("This needs a passphrase.") + f" {_no_terminal(variable)}")


def _typed(prompt: str, *, twice: bool = False) -> str:
    """Ask at the terminal, or else take the next line that was piped in, if there is one."""
    if _has_terminal():
        return str(click.prompt(prompt, hide_input=True, confirmation_prompt=twice, err=True))
    return sys.stdin.readline().rstrip("\r\n") if sys.stdin else ""


def _has_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def _no_terminal(variable: str) -> str:
    return _("There is no terminal in which to ask for it, so put it in {name}.", name=variable)
