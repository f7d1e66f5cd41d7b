"""Closing and reopening periods, and the last day of the financial year."""

from functools import partial

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.office.accounts import closing, periods
from sifdesk.office.accounts.closing import ClosingLine
from sifdesk.office.accounts.periods import DAY, Period
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import date_column
from sifdesk.office.core.rights import Right
from sifdesk.ui.accounts import fields
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, label, row
from sifdesk.ui.money.fields import REASON


class ClosingPage(Screen):
    """The page of closings."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._year, self._closed_to = Period.year_to(today()), today().min
        self.headline, self.about = label("", "heading"), label("", "muted")
        headings = [
            day("last_day", _("Closed up to")),
            day("closed_on", _("Date")),
            Heading("closed_by", _("Who"), context.name_of),
            Heading("seal", _("Seal")),
            Heading("reopened", _("Reopened because"), stretch=True),
        ]
        empty = _("Close a month or a year once its entries are complete and the bank agrees.")
        self.table = Table(context, _("Closing"), headings, empty, of=ClosingLine)
        self._reopen = self.button_for(Right.APPROVE, _("Reopen…"), self._ask_to_reopen)
        tools = row(
            self.button_for(Right.KEEP_LEDGER, _("End of the financial year…"), self._set_end),
            STRETCH,
            self._reopen,
            self.button_for(Right.KEEP_LEDGER, _("Close a period…"), self._close, "primary"),
        )
        self.setLayout(column(self.headline, self.about, tools, self.table))

    def refresh(self) -> None:
        def read() -> tuple[Period, list[ClosingLine]]:
            return periods.financial_years(self.office)[0], closing.closings(self.office)

        self.context.load(self, read, lambda found: self._show(*found))

    def _show(self, year: Period, closings: list[ClosingLine]) -> None:
        words, closed = current(), [one.last_day for one in closings if not one.reopened]
        self._year, self._closed_to = year, max(closed, default=today().min)
        self.headline.setText(
            _("The accounts are closed up to {last}.", last=words.date(self._closed_to))
            if closed
            else _("No period is closed.")
        )
        self.about.setText(_("This financial year ends on {last}.", last=words.date(year.last)))
        self._reopen.setVisible(bool(closed))
        self.table.show_rows(closings)

    def _close(self) -> None:
        last_year, last_month = self._year.first - DAY, today().replace(day=1) - DAY
        ask(
            self.context,
            _("Close a period"),
            [date_column("last_day", N_("Last day"))],
            partial(closing.close_period, self.office),
            {"last_day": last_year if last_year > self._closed_to else last_month},
            intro=_(
                "Nothing more can be posted on or before this day. A later correction is posted "
                "in the open period. Only a supervisor can reopen it."
            ),
            verb=_("Close the period"),
        )

    def _ask_to_reopen(self) -> None:
        intro = _("The period that was closed last is reopened, so its figures can change again.")
        reopen = partial(closing.reopen_period, self.office)
        ask(self.context, _("Reopen"), [REASON], reopen, intro=intro, verb=_("Reopen"))

    def _set_end(self) -> None:
        ask(
            self.context,
            _("End of the financial year"),
            [fields.LAST],
            partial(periods.set_year_end, self.office),
            {"last": self._year.last},
            intro=_("Every financial year ends on the day and month of this date."),
        )
