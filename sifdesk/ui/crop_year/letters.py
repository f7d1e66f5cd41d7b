"""The last step: the year's letters."""

from dataclasses import replace
from datetime import date
from functools import partial

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.letters.kinds.assessment import COMPENSATION_NOTICE, KINDS, PREMIUM_STATEMENT
from sifdesk.letters.kinds.revised_notice import revised_notices
from sifdesk.office.core.columns import date_column, number_column
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.revisions import Revisions, revisions_of, set_least_for_a_letter
from sifdesk.office.crop_year.status import YearStatus
from sifdesk.office.money.payment_day import expected_payment_day, state_payment_day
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
        self._payment_day: date | None = None
        self._promise = label("", "muted")
        words = column(self._promise, hint, spacing=2)
        stating = self.button_for(Right.APPROVE, _("Set the date…"), self._state_payment_day)
        line = row(words, stating)
        line.setStretchFactor(words, 1)
        self.setLayout(column(self.banner, self._revised, *cards, line, STRETCH))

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
        self.context.load(self, partial(self._read, status.crop_year), self._show)

    def _read(self, crop_year: int) -> tuple[Revisions, date | None]:
        with self.office.reading() as connection:
            payment_day = expected_payment_day(connection, crop_year)
        return revisions_of(self.office, crop_year), payment_day

    def _show(self, found: tuple[Revisions, date | None]) -> None:
        revisions, self._payment_day = found
        self._show_revisions(revisions)
        if self._payment_day:
            text = N_("New compensation notices say that the Board expects to pay by {day}.")
            self._promise.setText(_(text, day=current().date(self._payment_day)))
        else:
            self._promise.setText(
                _("New compensation notices say that no date is fixed. A supervisor can set one.")
            )

    def _state_payment_day(self) -> None:
        ask(
            self.context,
            _("When planters are paid"),
            [replace(date_column("day", N_("The Board expects to pay by")), optional=True)],
            partial(state_payment_day, self.office, self._crop_year),
            {"day": self._payment_day},
            intro=_(
                "The date is printed on this crop year's compensation notices, and shown on each "
                "planter's page. Notices already issued do not change. Leave it empty if the "
                "Board has fixed no date."
            ),
        )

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
                "letter is sent once the changes add up to this amount. The amount applies to "
                "every crop year. Enter 0 to send a letter for every change."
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
