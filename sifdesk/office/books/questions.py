"""The questions that a file can raise, each with the flag and the choices that settle it.

Every command that reads a file has the flag of each question in QUESTIONS, and every preview
offers its choices. The command line imports this module as it starts, so keep it light.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from sifdesk.law.messages import N_


@dataclass(frozen=True, eq=False)
class Question:
    """A doubt about a file that only a person can settle."""

    flag: str  # without its dashes
    label: str  # the question itself
    choices: Mapping[str, str]  # each value of the flag, with its label in the window


HIDDEN_ROWS = Question(
    "hidden-rows",
    N_("Should hidden rows be read?"),
    {"read": N_("Read the hidden rows too"), "skip": N_("Leave the hidden rows out")},
)
NUMBER_FORMATS = Question(
    "number-formats",
    N_("Which is right where a cell shows another unit or scale?"),
    {
        "shown": N_("Take what the cell shows, and convert it"),
        "stored": N_("Take the number behind it, in the column's unit"),
    },
)
DATE_CELLS = Question(
    "date-cells",
    N_("Did a spreadsheet swap the day and the month?"),
    {"swapped": N_("Swap the day and the month back"), "stored": N_("Keep the dates as they are")},
)

QUESTIONS = (
    HIDDEN_ROWS,
    NUMBER_FORMATS,
    DATE_CELLS,
)
