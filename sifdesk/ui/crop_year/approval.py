"""The sixth step: the approver's brief, and the approval."""

from functools import partial

from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.letters.kinds.approvers_brief import approvers_brief, found_right, pauses
from sifdesk.letters.kinds.revised_notice import revised_notices
from sifdesk.office.assessment.stored import Year, correction_draft, must_be_assessed_again, year_of
from sifdesk.office.assessment.unconfirmed_fires import unconfirmed_warning
from sifdesk.office.core.columns import text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import approve, not_begun
from sifdesk.office.crop_year.brief import Briefing, briefing
from sifdesk.office.crop_year.send_back import send_back
from sifdesk.office.crop_year.status import Step, YearStatus
from sifdesk.ui.audit.approval_page import show_minutes
from sifdesk.ui.crop_year.brief import BriefTabs
from sifdesk.ui.crop_year.confirming import WaitingForSecondPerson
from sifdesk.ui.crop_year.correction import CorrectionPanel
from sifdesk.ui.crop_year.step import StepPage
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, confirm, row

_NOTE = text_column("note", N_("What needs to be checked"))


class ApprovalPage(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._crop_year = 0
        self._briefing: Briefing | None = None
        self.approve_button = self.button_for(Right.APPROVE, _("Approve…"), self._ask, "primary")
        self.back_button = self.button_for(Right.APPROVE, _("Send back…"), self._send_back)
        self.brief_button = button(_("Print the brief…"), self._print)
        self.minutes_button = button(
            _("Page for the minutes…"), lambda: show_minutes(context, self._crop_year)
        )
        self.revised_button = self.button_for(
            Right.ISSUE_LETTERS, _("Revised notices…"), self._revised
        )
        self.tabs, self.correction = BriefTabs(context), CorrectionPanel(context)
        self.checks = self.tabs.checks
        self.tabs.insertTab(0, self.correction, _("Correction"))
        self.tabs.setTabVisible(0, False)
        printing = (self.revised_button, self.minutes_button, self.brief_button)
        self.top = row(self.banner, *printing, self.back_button, self.approve_button)
        self.top.setStretchFactor(self.banner, 1)
        self.pauses, self.fires = Banner(), Banner()
        self.waiting = WaitingForSecondPerson(context)
        warnings = (self.pauses, self.fires, self.waiting)
        layout = column(self.top, *warnings, self.tabs, STRETCH)
        layout.setStretchFactor(self.tabs, 1_000)
        self.setLayout(layout)

    def show_status(self, status: YearStatus) -> None:
        year, correcting = status.year, status.approved and status.changed
        if year is None or status.crop_year != self._crop_year:
            self._briefing = None
            for part in (self.banner, self.pauses, self.waiting, self.tabs, self.back_button):
                part.hide()
        self._crop_year = status.crop_year
        unconfirmed = partial(unconfirmed_warning, self.office, status.crop_year)
        self.context.load(self.fires, unconfirmed, lambda text: self.fires.say(text, "warning"))
        may_approve = status.is_done(Step.CHECKS) and not not_begun(status.crop_year)
        self.approve_button.setVisible(not status.approved)
        self.approve_button.setEnabled(may_approve and not self._is_own(year))
        self.brief_button.setVisible(status.approved or status.is_done(Step.DRAFT))
        self.minutes_button.setVisible(status.approved)
        self.revised_button.setVisible(bool(year and year.draft.version > 1))
        if correcting != self.tabs.isTabVisible(0):
            self.tabs.setTabVisible(0, correcting)
            self.tabs.setCurrentWidget(self.correction if correcting else self.tabs.summary)
        if year and correcting:
            self.correction.show_year(year.draft)
        self.context.load(self, partial(self._find, status), partial(self._show, status))

    def _find(self, status: YearStatus) -> tuple[Year, Briefing] | None:
        """Return the year to be signed, which may be a correction, and its brief."""
        year, office = status.year, self.office
        if year and status.approved and status.changed:
            with office.reading() as connection:
                draft = correction_draft(connection, status.crop_year)
                if draft and not must_be_assessed_again(connection, draft):
                    year = year_of(connection, draft).for_approver(office.login)
        return (year, briefing(office, year)) if year else None

    def _show(self, status: YearStatus, found: tuple[Year, Briefing] | None) -> None:
        if found is None:
            self.banner.say(_("There is no draft to approve. Assess the year first."), "warning")
            return
        year, self._briefing = found
        draft, brief = year.draft, self._briefing.brief
        concerns, is_stale = pauses(brief), status.changed and not status.approved
        text, role = self._standing(year, is_stale=is_stale)
        if not (role or concerns or status.changed):
            text, role = f"{text} {found_right()}", "good"
        self.banner.say(text, role or "warning")
        in_deficit = any(line.after < 0 for line in brief.funds)
        self.pauses.say(" ".join(concerns), "error" if in_deficit else "warning")
        self.back_button.setVisible(not (draft.approved or is_stale))
        self.waiting.show_checks(draft.crop_year, [] if draft.approved else year.checks)
        self.checks.show_checks(year.checks)
        self.tabs.show_brief(self._briefing)
        self.tabs.show()

    def _standing(self, year: Year, *, is_stale: bool) -> tuple[str, str]:
        """Return where the year stands, with the banner's role if something is in the way."""
        if is_stale:
            return year.draft.change_warning, "warning"
        if year.draft.approved:
            return f"{year.draft.title}.", ""
        if refusal := not_begun(year.draft.crop_year):
            return refusal, "error"
        if count := len(year.open_checks):
            text = ngettext(
                "{count} open check blocks the approval.",
                "{count} open checks block the approval.",
                count,
            )
            return text, "error"
        ready = ngettext(
            "The draft for {count} account is ready for approval.",
            "The draft for {count} accounts is ready for approval.",
            year.accounts,
        )
        who = "" if self.context.may(Right.APPROVE) else _("A supervisor must approve it.")
        if self._is_own(year) and not who:
            who = _(
                "You prepared this draft, so you cannot approve it. Ask another supervisor, "
                "or send it back for a clerk to assess again."
            )
        return f"{ready} {who}".strip(), ""

    def _is_own(self, year: Year | None) -> bool:
        return bool(year and year.draft.prepared.who == self.office.login)

    def _print(self) -> None:
        if shown := self._briefing:
            title = _("Brief for the approval of crop year {year}", year=self._crop_year)
            show_letters(self.context, title, lambda: [approvers_brief(shown)])

    def _send_back(self) -> None:
        if shown := self._briefing:
            ask(
                self.context,
                _("Send the draft back"),
                [_NOTE],
                lambda note: send_back(self.office, shown.draft, note),
                intro=_(
                    "Whoever prepares the year sees your note on Today. This draft can then no "
                    "longer be approved: the year must be assessed again."
                ),
                verb=_("Send back"),
            )

    def _revised(self) -> None:
        year = self._crop_year
        title = _("Revised notices of crop year {year}", year=year)
        show_letters(self.context, title, lambda: revised_notices(self.office, year))

    def _ask(self) -> None:
        year, context = self._crop_year, self.context
        question = _(
            "Approve crop year {year}? Its amounts, inputs and rates are then frozen, and it sets "
            "next year's rankings.",
            year=year,
        )
        confirm(
            self,
            "\n\n".join([question, *(pauses(self._briefing.brief) if self._briefing else ())]),
            _("Approve"),
            lambda: context.run(
                _("Approving {year}", year=year),
                lambda progress: approve(context.office, year, None, progress),
                lambda done: context.tell(_("Crop year {year} is approved.", year=year)),
            ),
        )
