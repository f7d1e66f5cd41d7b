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
    N_("A cell is displayed in another unit or scale. Which figure is right?"),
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
WRONG_TOTAL = Question(
    "wrong-total",
    N_("Should the rows be used, though the file's total differs?"),
    {"ignore": N_("Use the rows, and ignore the total")},
)
DOUBTFUL_ROWS = Question(
    "doubtful-rows",
    N_("Should the rows that may be totals be read as data?"),
    {"read": N_("Read them as data"), "skip": N_("Leave them out as totals")},
)
DEBITS = Question(
    "debits",
    N_("What should be done with the rows that may be debits?"),
    {
        "net": N_("Subtract the debits"),
        "read": N_("Read their amounts as credits"),
        "skip": N_("Leave those rows out"),
    },
)
REPEATED_ACCOUNTS = Question(
    "repeated-accounts",
    N_("Should the rows of one account be added up?"),
    {"add": N_("Add up each account's rows")},
)
UNUSED_ERRORS = Question(
    "unused-errors",
    N_("Should the rows be used, though a formula beside them has failed?"),
    {"ignore": N_("Use the rows, and ignore that column")},
)

QUESTIONS = (
    WRONG_TOTAL,
    DOUBTFUL_ROWS,
    DEBITS,
    REPEATED_ACCOUNTS,
    HIDDEN_ROWS,
    NUMBER_FORMATS,
    DATE_CELLS,
    UNUSED_ERRORS,
)
