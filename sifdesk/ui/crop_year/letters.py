"""The last step: the year's letters."""

from functools import partial

from sifdesk.language import _
from sifdesk.letters.kinds.assessment import COMPENSATION_NOTICE, KINDS, PREMIUM_STATEMENT
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import YearStatus
from sifdesk.ui.crop_year.step import StepPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import STRETCH, card, column, label, row
from sifdesk.ui.letters.year import preview_letters, save_letters


class LettersPage(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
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
            for one in (self.preview_buttons[kind], self.save_buttons[kind]):
                one.setAccessibleName(f"{_(KINDS[kind])}: {one.text()}")
            words = column(label(_(KINDS[kind]), "heading"), label(description, "muted"), spacing=2)
            line = row(words, self.save_buttons[kind], self.preview_buttons[kind], margin=14)
            line.setStretchFactor(words, 1)
            cards.append(card(line))
        hint = label(
            _("One planter's letter is on that planter's page; one area's, under Letters."), "muted"
        )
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
        preview_letters(self.context, self._crop_year, kind)

    def _save(self, kind: str) -> None:
        save_letters(self.context, self._crop_year, kind)
