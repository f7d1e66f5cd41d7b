"""The last step: the year's letters."""

from functools import partial

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.letters.kinds.assessment import COMPENSATION_NOTICE, KINDS, PREMIUM_STATEMENT
from sifdesk.letters.kinds.revised_notice import revised_notices
from sifdesk.office.core.columns import number_column
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.revisions import Revisions, revisions_of, set_least_for_a_letter
from sifdesk.office.crop_year.status import YearStatus
from sifdesk.ui.crop_year.step import StepPage
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.widgets import STRETCH, card, column, label, row
from sifdesk.ui.letters.year import preview_letters, save_letters


class LettersPage(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._crop_year = 0
        self.preview_buttons, self.save_buttons, cards = {}, {}, []
        descriptions = {
            PREMIUM_STATEMENT: _(
                "Every assessed account gets this letter, with its premiums and any late fee."
            ),
            COMPENSATION_NOTICE: _(
                "Every account in a declared area, or with a compensated fire, gets this letter."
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
            _(
                "To print one planter's letter, open that planter's page. To print one area's"
                " letters, go to Letters."
            ),
            "muted",
        )
        self._due = label("", "muted")
        self.revised_button = self.button_for(
            Right.ISSUE_LETTERS, _("Revised notices…"), self._preview_revised, "primary"
        )
        words = column(label(_("Revised notice"), "heading"), self._due, spacing=2)
        self._least = 0
        small = self.button_for(Right.APPROVE, _("Small corrections…"), self._set_least)
        line = row(words, small, self.revised_button, margin=14)
        line.setStretchFactor(words, 1)
        self._revised = card(line)
        self.setLayout(column(self.banner, self._revised, *cards, hint, STRETCH))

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
        self._revised.hide()
        due = partial(revisions_of, self.office, status.crop_year)
        self.context.load(self, due, self._show_revisions)

    def _show_revisions(self, found: Revisions) -> None:
        self._least, lines = found.least, []
        self._revised.setVisible(bool(found.due or found.carried))
        self.revised_button.setEnabled(bool(found.due))
        if found.due:
            lines.append(
                ngettext(
                    "To {count} account whose amounts have changed since its last letter.",
                    "To {count} accounts whose amounts have changed since their last letters.",
                    len(found.due),
                )
            )
        if found.carried:
            lines.append(
                ngettext(
                    "{count} change under {amount} is carried on the account with no letter.",
                    "{count} changes under {amount} are carried on the accounts with no letter.",
                    len(found.carried),
                    amount=current().rupees(found.least),
                )
            )
        self._due.setText(" ".join(lines))

    def _set_least(self) -> None:
        ask(
            self.context,
            _("Small corrections"),
            [number_column("amount", N_("No letter for a change under"), Measure.RUPEES)],
            partial(set_least_for_a_letter, self.office),
            {"amount": self._least},
            intro=_(
                "A smaller correction is still posted, and shows on the statement of account. A "
                "letter is sent once the changes add up to this amount. It holds for every crop "
                "year, and 0 sends every letter."
            ),
        )

    def _preview_revised(self) -> None:
        year = self._crop_year
        title = _("Revised notices of crop year {year}", year=year)
        show_letters(self.context, title, lambda: revised_notices(self.office, year))

    def _preview(self, kind: str) -> None:
        preview_letters(self.context, self._crop_year, kind)

    def _save(self, kind: str) -> None:
        save_letters(self.context, self._crop_year, kind)
