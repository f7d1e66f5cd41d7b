"""Correcting an approved year: who gains and who loses, before it is signed."""

from typing import NamedTuple

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Cents, Measure
from sifdesk.office.assessment.assess import later_years_stand
from sifdesk.office.assessment.corrections import (
    Correction,
    Difference,
    alteration,
    correction_of,
    what_it_alters,
)
from sifdesk.office.assessment.stored import Draft, must_be_assessed_again
from sifdesk.office.assessment.unconfirmed_fires import unconfirmed_warning
from sifdesk.office.core.columns import text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.register.insured_summary import insureds_by_account
from sifdesk.ui.crop_year.checks import ChecksTable
from sifdesk.ui.crop_year.draft import start_assessing
from sifdesk.ui.kit.amounts import amount_headings
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import Banner, button, column, label, row
from sifdesk.ui.kit.working import show_working

_REASON = text_column("reason", N_("Reason for accepting the open checks"))


class _Line(NamedTuple):
    """What one account gains or loses, and the change in each of its amounts."""

    crop_year: int
    account: str
    name: str
    gains: Cents | None
    loses: Cents | None
    general_premium: Cents | None
    fire_premium: Cents | None
    late_fee: Cents | None
    compensation: Cents | None
    fire_compensation: Cents | None


_Found = tuple[str, Correction | None, list[_Line]]


class CorrectionPanel(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._crop_year = 0
        self._correction: Correction | None = None
        self.banner = Banner()
        self.draft_button = self.button_for(
            Right.ASSESS,
            _("Draft the correction"),
            lambda: start_assessing(context, self._crop_year),
            "primary",
        )
        self.approve_button = self.button_for(
            Right.APPROVE, _("Approve the correction…"), self._ask, "primary"
        )
        headings = [
            Heading("crop_year", _("Crop year")),
            Heading("account", _("Account")),
            Heading("name", _("Name"), stretch=True),
            figure("gains", _("Gains"), Measure.RUPEES),
            figure("loses", _("Loses"), Measure.RUPEES),
            *amount_headings(),
        ]
        self.table = Table(
            context, _("Who gains and who loses"), headings, _("No amount changes."), of=_Line
        )
        self.table.opened.connect(self._show_working)
        self.checks = ChecksTable(context, "")
        self.checks.setMaximumHeight(130)
        top = row(self.banner, self.draft_button, self.approve_button)
        top.setStretchFactor(self.banner, 1)
        heading = label(_("Who gains and who loses, and the change in each amount"), "heading")
        self._working = button(_("Show working"), self.table.open_current)
        tools = row(heading, self._working, button(_("Export…"), self.table.export))
        tools.setStretchFactor(heading, 1)
        self.setLayout(column(top, tools, self.table, self.checks))

    def show_year(self, in_force: Draft) -> None:
        self._crop_year = in_force.crop_year
        for waiting in (self.draft_button, self.approve_button, self.checks):
            waiting.hide()
        self.context.load(self, lambda: self._find(in_force), self._show)

    def _find(self, in_force: Draft) -> _Found:
        correction = correction_of(self.office, in_force.crop_year)
        sent_back = ""
        if correction:
            correction = correction._replace(year=correction.year.for_approver(self.office.login))
            draft = correction.year.draft
            sent_back = draft.change_warning if draft.sent_back else ""
            with self.office.reading() as connection:
                moved = must_be_assessed_again(connection, draft)
                correction = (
                    None if moved or not later_years_stand(connection, draft) else correction
                )
        altered = correction.differences if correction else alteration(self.office, in_force)
        text = sent_back or what_it_alters(in_force, altered)
        if correction:
            later = N_("The rankings of crop year {year} change, so it is corrected too.")
            text = " ".join(
                [f"{draft.title}.", *(_(later, year=y) for y in correction.later_years)]
            )
        names = insureds_by_account(self.office)
        rows = [_line(one, names[one.account].name) for one in altered or ()]
        return text, correction, rows

    def _show(self, found: _Found) -> None:
        text, correction, rows = found
        self._correction, checks = correction, correction.open_checks if correction else []
        self.banner.say(text, "warning")
        self.draft_button.setVisible(correction is None)
        self.approve_button.setVisible(correction is not None)
        self._working.setEnabled(correction is not None)
        self.table.show_rows(rows)
        self.checks.show_checks(checks)
        self.checks.setVisible(bool(checks))

    def _show_working(self, difference: _Line) -> None:
        if self._correction and difference.crop_year == self._crop_year:
            show_working(self.context, self._correction.year.draft, difference.account)
        else:
            self.context.tell(_("Its working can be shown once that year's correction is drafted."))

    def _ask(self) -> None:
        year, correction = self._crop_year, self._correction
        fires = unconfirmed_warning(self.office, year)
        needs_reason = fires or (correction and correction.open_checks)
        ask(
            self.context,
            _("Approve the correction of crop year {year}", year=year),
            [_REASON] if needs_reason else [],
            lambda reason=None: approve(self.office, year, reason),
            intro=_(
                "It becomes the version in force, and the differences are posted to the ledger."
            ),
            warning=fires,
            verb=_("Approve"),
        )


def _line(one: Difference, name: str) -> _Line:
    changes = (new - old or None for old, new in zip(one.before, one.after, strict=True))
    gains, loses = (one.gain, None) if one.gain >= 0 else (None, -one.gain)
    return _Line(one.crop_year, one.account, name, gains, loses, *changes)
