"""A crop year's statements and notices, for one account or as a batch."""

from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.letters.assessment_letters import KINDS
from sifdesk.letters.batch import Written, write_letters, year_run
from sifdesk.office.books import CROP_YEAR, ENLARGED_AREA, optional
from sifdesk.office.columns import Column, Kind
from sifdesk.office.drafts import last_assessed_year
from sifdesk.store.rows import Record
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit import choosing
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
    desk: Desk, crop_year: int, kind: str, account: str | None = None, area: str | None = None
) -> None:
    show_run(
        desk,
        f"{_(KINDS[kind])} {crop_year}",
        lambda progress: year_run(desk.office, crop_year, [kind], account, area, progress),
    )


def save_letters(desk: Desk, crop_year: int, kind: str, area: str | None = None) -> None:
    if folder := choosing.folder(desk.window, _("Save the letters in")):
        desk.run(
            f"{_(KINDS[kind])} {crop_year}",
            lambda progress: write_letters(
                desk.office, crop_year, folder, [kind], area=area, progress=progress
            ),
            lambda written: _report(desk, folder, written),
        )


def ask_for_batch(desk: Desk) -> None:
    def start(values: Record) -> None:
        year, kind, area = values["crop_year"], values["kind"], values["enlarged_area"]
        if values["how"] == "one":
            preview_letters(desk, year, kind, area=area)
        else:
            save_letters(desk, year, kind, area)

    start_with = {"crop_year": last_assessed_year(desk.office), "how": "one"}
    form = Form(desk, (CROP_YEAR, _KIND, optional(ENLARGED_AREA), _HOW), start_with)
    intro = _("Leave the area empty for the whole island. The letters are sorted for posting.")
    dialog = FormDialog(
        desk, _("New batch"), form, lambda values: values, intro=intro, verb=_("Start")
    )
    dialog.saved.connect(start)
    dialog.open()


def _report(desk: Desk, folder: Path, written: Written) -> None:
    desk.tell(_("Letters written to {folder}: {count}", folder=str(folder), count=written.letters))
    if written.warnings:
        desk.report(Refused("\n".join(written.warnings)))
