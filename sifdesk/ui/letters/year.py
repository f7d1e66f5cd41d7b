"""A crop year's statements and notices, for one account or as a batch."""

from pathlib import Path
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.letters.kinds.assessment import KINDS
from sifdesk.letters.year_batch import Written, write_letters, year_run
from sifdesk.office.assessment.stored import last_assessed_year
from sifdesk.office.books.definitions import CROP_YEAR, ENLARGED_AREA
from sifdesk.office.core.columns import choice_column, optional
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.preview import show_run

_KIND = choice_column("kind", N_("Kind"), KINDS)
_HOW = choice_column(
    "how",
    N_("Write as"),
    {"one": N_("One PDF, to preview and print"), "each": N_("A PDF for each insured")},
)


class _BatchRequest(NamedTuple):
    crop_year: int
    kind: str
    enlarged_area: str | None
    how: str


def preview_letters(
    context: AppContext,
    crop_year: int,
    kind: str,
    account: str | None = None,
    area: str | None = None,
) -> None:
    """Open a year's letters of one kind for printing, as one PDF."""
    show_run(
        context,
        f"{_(KINDS[kind])} {crop_year}",
        lambda progress: year_run(context.office, crop_year, [kind], account, area, progress),
    )


def save_letters(context: AppContext, crop_year: int, kind: str, area: str | None = None) -> None:
    """Ask for a folder, and issue a year's letters of one kind into it, a PDF for each."""
    if folder := file_dialogs.folder(context.window, _("Save the letters in")):
        context.run(
            f"{_(KINDS[kind])} {crop_year}",
            lambda progress: write_letters(
                context.office, crop_year, folder, [kind], area=area, progress=progress
            ),
            lambda written: _report(context, folder, written),
        )


def ask_for_batch(context: AppContext) -> None:
    """Ask which letters to print as a batch, and start it."""

    def start(asked: _BatchRequest) -> None:
        if asked.how == "one":
            preview_letters(context, asked.crop_year, asked.kind, area=asked.enlarged_area)
        else:
            save_letters(context, asked.crop_year, asked.kind, asked.enlarged_area)

    dialog = ask(
        context,
        _("New batch"),
        (CROP_YEAR, _KIND, optional(ENLARGED_AREA), _HOW),
        _BatchRequest,
        {"crop_year": last_assessed_year(context.office), "how": "one"},
        intro=_("Leave the area empty for the whole island. The letters are sorted for posting."),
        verb=_("Start"),
    )
    dialog.saved.connect(start)


def _report(context: AppContext, folder: Path, written: Written) -> None:
    context.tell(
        ngettext(
            "{count} letter was written to {folder}.",
            "{count} letters were written to {folder}.",
            written.letters,
            folder=str(folder),
        )
    )
    if written.warnings:
        context.report(Refused("\n".join(written.warnings)))
