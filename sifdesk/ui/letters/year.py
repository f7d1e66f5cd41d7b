"""A crop year's statements and notices, for one account or as a batch."""

from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.letters.kinds.assessment import KINDS
from sifdesk.letters.year_batch import Written, write_letters, year_run
from sifdesk.office.assessment.stored import last_assessed_year
from sifdesk.office.books.definitions import CROP_YEAR, ENLARGED_AREA, optional
from sifdesk.office.core.columns import Column, Kind
from sifdesk.store.rows import Record
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.preview import show_run

_KIND = Column("kind", N_("Kind"), Kind.CHOICE, choices=KINDS)
_HOW = Column(
    "how",
    N_("As"),
    Kind.CHOICE,
    choices={"one": N_("One PDF, to preview and print"), "each": N_("A PDF for each insured")},
)


def preview_letters(
    context: AppContext,
    crop_year: int,
    kind: str,
    account: str | None = None,
    area: str | None = None,
) -> None:
    show_run(
        context,
        f"{_(KINDS[kind])} {crop_year}",
        lambda progress: year_run(context.office, crop_year, [kind], account, area, progress),
    )


def save_letters(context: AppContext, crop_year: int, kind: str, area: str | None = None) -> None:
    if folder := file_dialogs.folder(context.window, _("Save the letters in")):
        context.run(
            f"{_(KINDS[kind])} {crop_year}",
            lambda progress: write_letters(
                context.office, crop_year, folder, [kind], area=area, progress=progress
            ),
            lambda written: _report(context, folder, written),
        )


def ask_for_batch(context: AppContext) -> None:
    def start(values: Record) -> None:
        year, kind, area = values["crop_year"], values["kind"], values["enlarged_area"]
        if values["how"] == "one":
            preview_letters(context, year, kind, area=area)
        else:
            save_letters(context, year, kind, area)

    start_with = {"crop_year": last_assessed_year(context.office), "how": "one"}
    form = Form(context, (CROP_YEAR, _KIND, optional(ENLARGED_AREA), _HOW), start_with)
    intro = _("Leave the area empty for the whole island. The letters are sorted for posting.")
    dialog = FormDialog(
        context, _("New batch"), form, lambda values: values, intro=intro, verb=_("Start")
    )
    dialog.saved.connect(start)
    dialog.open()


def _report(context: AppContext, folder: Path, written: Written) -> None:
    context.tell(
        _("Letters written to {folder}: {count}", folder=str(folder), count=written.letters)
    )
    if written.warnings:
        context.report(Refused("\n".join(written.warnings)))
