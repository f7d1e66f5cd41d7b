"""The `dropped` commands, by which a supervisor goes through what a restore dropped."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from sifdesk.cli.common import Session, say, say_table
from sifdesk.errors import Refused
from sifdesk.language import _, current

if TYPE_CHECKING:
    from sifdesk.office.core.office import Office

_PURPOSES = (
    "compensation",
    "fire_compensation",
    "transport_allowance",
    "assistance",
    "refiner_claim",
    "advance",
    "refund",
)
_numbers = click.argument("numbers", metavar="NUMBER...", nargs=-1, required=True, type=int)


@click.group()
def dropped() -> None:
    """Go through what a restore dropped, to lift the hold on payments."""


@contextmanager
def _answering(session: Session) -> Iterator["Office"]:
    """Open the office for an answer, and then say whether payments are still held."""
    from sifdesk.office.core.validation import BadRows
    from sifdesk.office.maintenance.loss import hold_in_words, waiting_work

    with session.office() as office:
        try:
            yield office
        except BadRows as refusal:  # which names a form's field, where a command has none
            raise Refused(refusal.problems[0].fault) from refusal
        with office.reading() as connection:
            say(hold_in_words(waiting_work(connection)))


@dropped.command("list")
@click.pass_obj
def list_dropped(session: Session) -> None:
    """List it, with the statement's lines that the ledger lacks."""
    from sifdesk.office.after_restore.answers import OUTCOMES, dropped_list
    from sifdesk.office.after_restore.statement import unexplained_lines
    from sifdesk.office.maintenance.loss import described

    words = current()
    with _answering(session) as office:
        rows = [
            (str(one.number), words.date(one.day), _(OUTCOMES[one.outcome]), described(one))
            for one in dropped_list(office)
        ]
        say_table(rows, (0,))
        if lines := unexplained_lines(office):
            say(_("On the bank's statement, but not in the ledger"))
            shown = [
                (str(x.number), words.date(x.day), words.rupees(x.amount), x.reference, x.details)
                for x in lines
            ]
            say_table(shown, (0, 2))


@dropped.command()
@_numbers
@click.pass_obj
def record(session: Session, numbers: tuple[int, ...]) -> None:
    """Record these again: the bank paid the run, or the money was received."""
    from sifdesk.office.after_restore.answers import record_again

    with _answering(session) as office:
        record_again(office, numbers)


@dropped.command("leave-out")
@_numbers
@click.option("--reason", metavar="TEXT", required=True, help="How you know.")
@click.pass_obj
def leave_out(session: Session, numbers: tuple[int, ...], reason: str) -> None:
    """Say that a run was never sent, or that a receipt or an entry was a mistake."""
    from sifdesk.office.after_restore import answers

    with _answering(session) as office:
        answers.leave_out(office, numbers, reason)


@dropped.command()
@_numbers
@click.option("--remark", metavar="TEXT", help="What you checked.")
@click.pass_obj
def checked(session: Session, numbers: tuple[int, ...], remark: str | None) -> None:
    """Mark approvals, letters or the bank's statement as checked."""
    from sifdesk.office.after_restore.answers import mark_checked

    with _answering(session) as office:
        mark_checked(office, numbers, remark)


@dropped.command()
@_numbers
@click.pass_obj
def reopen(session: Session, numbers: tuple[int, ...]) -> None:
    """Take back leave-out or checked."""
    from sifdesk.office.after_restore import answers

    with _answering(session) as office:
        answers.reopen(office, numbers)


@dropped.command()
@click.argument("run", metavar="RUN_OR_LINE...", nargs=-1, required=True)
@click.option("--for", "purpose", required=True, type=click.Choice(_PURPOSES), help="What it paid.")
@click.option("--year", type=click.IntRange(1900, 2200), metavar="YEAR", help="The crop year.")
@click.option("--percent", type=click.IntRange(1, 100), default=100, help="For an instalment.")
@click.option("--no-set-off", is_flag=True, help="The run did not deduct debts.")
@click.pass_obj
def paid(
    session: Session,
    run: tuple[str, ...],
    purpose: str,
    year: int | None,
    percent: int,
    no_set_off: bool,
) -> None:
    """Record a run that the statement shows, by its reference (PR/4) or its lines' numbers."""
    from sifdesk.office.after_restore import statement
    from sifdesk.store.tables.money import Purpose

    with _answering(session) as office:
        lines, numbers = statement.unexplained_lines(office), set[int]()
        for name in run:
            named = {x.number for x in lines if name in (str(x.number), statement.run_named(x))}
            if not named:
                raise Refused(_("The list has no line {number}.", number=name))
            numbers |= named
        number = statement.record_paid_lines(
            office, numbers, Purpose(purpose), year, percent=percent * 100, set_off=not no_set_off
        )
        say(_("The payments are recorded as run {number}.", number=number))
