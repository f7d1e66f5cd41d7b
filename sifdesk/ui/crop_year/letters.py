"""The last step: the year's letters."""

from functools import partial

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.letters.assessment_letters import COMPENSATION_NOTICE, KINDS, PREMIUM_STATEMENT
from sifdesk.letters.batch import Written, write_letters
from sifdesk.office.rights import Right
from sifdesk.office.year_status import YearStatus, note_letters_written
from sifdesk.ui.crop_year.step import StepPage
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit import choosing
from sifdesk.ui.kit.preview import Preview
from sifdesk.ui.kit.widgets import STRETCH, card, column, label, row


def preview_letters(desk: Desk, crop_year: int, kind: str, account: str | None = None) -> None:
    title, folder = f"{_(KINDS[kind])} {crop_year}", desk.scratch_folder()

    def show(written: Written) -> None:
        if not written.files:
            desk.tell(_("No such letter is due for this crop year."))
            return
        preview = Preview(desk, title, written.files[0], written.warnings)
        if account is None:
            preview.issued.connect(lambda: _note(desk, crop_year))
        preview.show()

    desk.run(
        title,
        lambda progress: write_letters(
            desk.office, crop_year, folder, [kind], account, one_file=not account, progress=progress
        ),
        show,
    )


def _note(desk: Desk, crop_year: int) -> None:
    desk.run(_("Noting the letters"), lambda progress: note_letters_written(desk.office, crop_year))


class LettersPage(StepPage):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._crop_year = 0
        self.preview_buttons, self.save_buttons, cards = {}, {}, []
        descriptions = {
            PREMIUM_STATEMENT: _("To every account assessed: its premiums and any late fee."),
            COMPENSATION_NOTICE: _(
                "To every account in a declared area or with a compensated fire."
            ),
        }
        for kind, description in descriptions.items():
            self.preview_buttons[kind] = self.button_for(
                Right.ISSUE_LETTERS,
                _("Preview and print"),
                partial(self._preview, kind),
                "primary",
            )
            self.save_buttons[kind] = self.button_for(
                Right.ISSUE_LETTERS,
                _("Save a PDF for each…"),
                partial(self._save, kind),
            )
            words = column(label(_(KINDS[kind]), "heading"), label(description, "muted"), spacing=2)
            line = row(words, self.save_buttons[kind], self.preview_buttons[kind], margin=14)
            line.setStretchFactor(words, 1)
            cards.append(card(line))
        hint = label(_("One planter's letter is on that planter's page."), "muted")
        self.setLayout(column(self.banner, *cards, hint, STRETCH))

    def show_status(self, status: YearStatus) -> None:
        self._crop_year = status.crop_year
        if status.year is None:
            self.banner.say(_("There are no letters yet. Assess the year first."), "warning")
        elif status.approved:
            self.banner.say(_("Each letter is in its reader's language, English or French."))
        else:
            self.banner.say(
                _("The year is not approved, so its letters are marked DRAFT."), "warning"
            )
        for one in (*self.preview_buttons.values(), *self.save_buttons.values()):
            one.setEnabled(status.year is not None)

    def _preview(self, kind: str) -> None:
        preview_letters(self.desk, self._crop_year, kind)

    def _save(self, kind: str) -> None:
        folder, year = choosing.folder(self, _("Save the letters in")), self._crop_year
        if not folder:
            return

        def done(written: Written) -> None:
            text = _(
                "Letters written to {folder}: {count}", folder=str(folder), count=written.letters
            )
            self.desk.tell(text)
            if written.warnings:
                self.desk.report(Refused("\n".join(written.warnings)))
            _note(self.desk, year)

        self.desk.run(
            f"{_(KINDS[kind])} {year}",
            lambda progress: write_letters(self.office, year, folder, [kind], progress=progress),
            done,
        )
