"""The flags of every command that reads a table from a file."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar

import click

from sifdesk.cli.common import say_table
from sifdesk.language import _
from sifdesk.language.numbers import COMMA, POINT
from sifdesk.office.books.questions import QUESTIONS

if TYPE_CHECKING:
    from sifdesk.office.books.change_set import Total
    from sifdesk.sheets.read.tables import ReadingChoices

F = TypeVar("F", bound=Callable[..., object])
_MARKS = {"point": POINT, "comma": COMMA}
_MONTH_FIRST = {"day-first": False, "month-first": True}
_FLAGS: tuple[tuple[str, Iterable[str], str], ...] = (
    ("decimal-mark", _MARKS, "Settles numbers such as 1,234."),
    ("date-order", _MONTH_FIRST, "Settles 04/09/2023."),
    ("encoding", ("windows-1252", "mac-roman", "cp850"), "For text that is not Unicode."),
    *((question.flag, question.choices, question.label) for question in QUESTIONS),
)


def reading_flags(command: F) -> F:
    """Give a command every flag that settles a doubt. `choices_given` returns their values."""

    def note(context: click.Context, option: click.Parameter, answer: str | None) -> None:
        if answer:
            context.meta.setdefault(__name__, {})[option.opts[0].removeprefix("--")] = answer

    for flag, choices, text in reversed(_FLAGS):
        command = click.option(
            f"--{flag}", type=click.Choice(choices), help=text, expose_value=False, callback=note
        )(command)
    return command


def choices_given() -> "ReadingChoices":
    """Return how the running command was told to read its files."""
    from sifdesk.sheets.read.tables import ReadingChoices

    given: dict[str, str] = click.get_current_context().meta.get(__name__, {})
    return ReadingChoices(
        mark=_MARKS.get(given.get("decimal-mark", "")),
        month_first=_MONTH_FIRST.get(given.get("date-order", "")),
        encoding=given.get("encoding"),
        answers=given,
    )


def say_totals(totals: "Sequence[Total]") -> None:
    """Print a preview's totals beside last year's."""
    rows = [(t.title, t.label, t.now_text, t.last_year_text, t.change_text) for t in totals]
    if rows:
        say_table([(_("Totals"), "", _("In the file"), _("Last year"), ""), *rows], (2, 3, 4))
