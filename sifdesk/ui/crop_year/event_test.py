"""The third step: the event test, and the Board's declarations and findings."""

from PySide6.QtWidgets import QFrame, QScrollArea

from sifdesk.language import _, current
from sifdesk.law.checks.check import Check, Weight
from sifdesk.office.books import definitions
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.crop_year.status import YearStatus
from sifdesk.ui.crop_year.event_chart import EventChart
from sifdesk.ui.crop_year.step import StepPage, YearBooks
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import card, column, row

_TALLEST_CHART = 220


class EventTestPage(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._first: Check | None = None
        self.chart = EventChart()
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setAccessibleName(self.chart.accessibleName())
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setWidget(self.chart)
        self._scroller.setStyleSheet("background: transparent")
        self.declare_button = self.button_for(
            BOOKS["declarations"].right, _("Open the declaration…"), self._declare, "primary"
        )
        self.books = YearBooks(
            context, (definitions.DECLARATIONS, definitions.FINDINGS, definitions.HOLDING_FINDINGS)
        )
        top = row(self.banner, self.declare_button)
        top.setStretchFactor(self.banner, 1)
        layout = column(top, card(column(self._scroller, margin=8)), self.books)
        layout.setStretchFactor(self.books, 1)
        self.setLayout(layout)

    def show_status(self, status: YearStatus) -> None:
        checks = status.event_checks if status.returned else []
        self._first = next((check for check in checks if check.weight != Weight.NOTE), None)
        if self._first:
            self.banner.say(current().say(self._first.message), "error")
        elif checks:  # the test is met, but no declaration is proposed
            self.banner.say(current().say(checks[0].message), "warning")
        elif status.returned and status.event_tests:
            self.banner.say(
                _("The declarations agree with the test, or the difference is accounted for.")
            )
        else:
            self.banner.say(
                _("The event test is not reliable until the harvest returns are in."), "warning"
            )
        self.declare_button.setVisible(self._first is not None)
        self.chart.show_tests(status.event_tests, status.threshold)
        self._scroller.setAccessibleDescription(self.chart.accessibleDescription())
        self._scroller.setFixedHeight(min(self.chart.height(), _TALLEST_CHART))
        self.books.show_year(status.crop_year)

    def _declare(self) -> None:
        if self._first:
            open_source(self.context, self._first.source, current().say(self._first.message))
