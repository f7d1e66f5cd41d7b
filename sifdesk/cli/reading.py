"""The flags of every command that reads a table from a file."""

from collections.abc import Callable
from typing import TypeVar

import click

from sifdesk.office.books.questions import QUESTIONS

F = TypeVar("F", bound=Callable[..., object])


def question_flags(command: F) -> F:
    """Give a command the flag of each question. `answers_given` then returns their values."""

    def note(context: click.Context, option: click.Parameter, answer: str | None) -> None:
        if answer:
            context.meta.setdefault(__name__, {})[option.opts[0].removeprefix("--")] = answer

    for question in reversed(QUESTIONS):
        command = click.option(
            f"--{question.flag}",
            type=click.Choice(question.choices),
            help=question.label,
            expose_value=False,
            callback=note,
        )(command)
    return command


def answers_given() -> dict[str, str]:
    """Return the running command's answers, by flag."""
    return dict(click.get_current_context().meta.get(__name__, {}))
