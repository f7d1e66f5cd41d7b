"""A crop year's last days, the publication of its prices, and the actuary's review."""

from functools import partial

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.office.assessment.deadlines import Limit, limits_in
from sifdesk.office.board import statutory_duties
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    date_column,
    text_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.ui.board.page import PUBLICATION, BoardPage
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import column, label, row

_REVIEW = (
    text_column("actuary", N_("Consulting actuary")),
    date_column("reviewed_on", N_("Reviewed on")),
)


class LimitRow(Limit):
    @property
    def days_left(self) -> int:
        return (self.last_day - today()).days


class TimeLimitsPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            day("last_day", _("Last day")),
            Heading("what", _("What is due"), stretch=True),
            Heading("section", _("The Act"), current().section),
            Heading("days_left", _("Days left"), lambda n: _("Passed") if n < 0 else str(n), True),
        ]
        self.table = Table(context, _("Time limits"), headings, of=LimitRow, wrap=True)
        note = _(
            "Whether a last day moves off a weekend or a public holiday is set in Settings > "
            "Rates. The holidays are in Settings > Public holidays."
        )
        self.prices, self.review = label(), label()
        publish = self.button_for(Right.ISSUE_LETTERS, _("Record a publication…"), self._publish)
        review = self.button_for(Right.APPROVE, _("Record a review…"), self._review)
        lines = (row(self.prices, publish), row(self.review, review))
        for line in lines:
            line.setStretch(0, 1)
        self.setLayout(column(self.table, label(note, "muted"), *lines))

    def refresh(self) -> None:
        year = self.crop_year
        self.load_rows(self.table, self._limits)
        self.context.load(self.prices, lambda: self._prices(year), self.prices.setText)
        self.context.load(self.review, self._next_review, self.review.setText)

    def _limits(self, year: int) -> list[LimitRow]:
        limits = limits_in(self.office, year)
        for transfer, last_day in statutory_duties.late_notices(self.office, year):
            what = _(
                "{notary} gave notice of the deed of {deed}. The notice came late, on {day}.",
                notary=transfer.notary,
                deed=current().date(transfer.deed_on),
                day=current().date(transfer.notified_on),
            )
            limits.append(Limit(last_day, "s41(1)", what))
        return [LimitRow(*one) for one in sorted(limits)]

    def _prices(self, year: int) -> str:
        with self.office.reading() as connection:
            titles = dict.fromkeys(
                p.title for p in statutory_duties.price_publications(connection, year)
            )
            waiting = statutory_duties.prices_await_publication(connection, year)
        lacking = (
            [_("To be published in the Gazette and two newspapers")]
            if waiting or not titles
            else []
        )
        return _(
            "Publication of the prices (s47(2)): {where}", where="; ".join([*titles, *lacking])
        )

    def _next_review(self) -> str:
        if review := statutory_duties.next_review(self.office):
            last, due = map(current().date, review)
            text = N_(
                "The actuary last reviewed the Fund on {last}. The next is due by {due} (s48)."
            )
            return _(text, last=last, due=due)
        return _(
            "Record the actuary's last review, so that the next one, due five years later, can be "
            "tracked (s48)."
        )

    def _publish(self) -> None:
        save = partial(statutory_duties.record_price_publication, self.office, self.crop_year)
        intro = _("This publication covers every price on record for the crop year.")
        ask(self.context, _("Record a publication"), PUBLICATION, save, intro=intro)

    def _review(self) -> None:
        ask(
            self.context,
            _("The actuary's review"),
            _REVIEW,
            partial(statutory_duties.record_review, self.office),
        )
