"""The book at a glance."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QCheckBox, QTabWidget

from sifdesk.language import _, ngettext
from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity, plain
from sifdesk.office.tea.book import RENEWAL_DAYS, BookAtAGlance, RenewalDue, book_at_a_glance
from sifdesk.office.tea.labels import money, year_name
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, card, column, combo_box, label, row
from sifdesk.ui.tea.forms import amount_heading

_FIGURES = (N_("Premium"), N_("Net claims"), N_("Loss ratio"), N_("Renewals due"))


class BookRow(NamedTuple):
    """A line of figures, or the title of a group of them."""

    name: str
    premium: int | None = None
    claims: int | None = None
    loss_ratio: int | None = None


class BookPage(Screen):
    """The tab that shows premium, claims and loss ratio, and the renewals that are due."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.years, self.earlier = combo_box(_("Policy year")), QCheckBox(_("With earlier years"))
        self.years.activated.connect(lambda: self.refresh())
        self.earlier.toggled.connect(lambda: self.refresh())
        self.figures = [label("", "figure") for _title in _FIGURES]
        cards = [
            card(column(label(_(title), "muted"), figure, margin=8, spacing=0))
            for title, figure in zip(_FIGURES, self.figures, strict=True)
        ]
        headings = [
            Heading("name", _("Part of the portfolio"), stretch=True),
            amount_heading("premium", _("Premium")),
            amount_heading("claims", _("Net claims")),
            Heading("loss_ratio", _("Loss ratio"), _percent, True, write=partial(plain, places=2)),
        ]
        self.results = Table(
            context,
            _("Premium and claims"),
            headings,
            _("No policy has been issued yet."),
            of=BookRow,
            bold=lambda line: line.premium is None,
            sortable=False,
        )
        headings = [
            Heading("policy", _("Policy")),
            Heading("risk", _("Garden or business"), stretch=True),
            day("expiry", _("Last day")),
            amount_heading("premium", _("Premium")),
            Heading("stage", _("Status")),
        ]
        empty = ngettext(
            "No policy needs renewing within {count} day.",
            "No policy needs renewing within {count} days.",
            RENEWAL_DAYS,
        )
        self.renewals = Table(context, _("Renewals due"), headings, empty, of=RenewalDue)
        self.renewals.opened.connect(lambda due: context.go("tea", due.policy))
        self.tabs = QTabWidget()
        self.tabs.addTab(self.results, _("Premium and claims"))
        self.tabs.addTab(self.renewals, _("Renewals due"))
        tools = row(self.years, self.earlier, STRETCH, button(_("Export…"), self._export))
        note = _("Net claims are paid and outstanding, less recoveries. War and SRCC are left out.")
        self.setLayout(column(tools, row(*cards), self.tabs, label(note, "muted")))

    def refresh(self) -> None:
        year, earlier = self.years.currentData(), self.earlier.isChecked()
        read = partial(book_at_a_glance, self.office, year, earlier_years=earlier)
        self.context.load(self, read, partial(self._show, year))

    def _show(self, year: int | None, book: BookAtAGlance) -> None:
        self.years.clear()
        self.years.addItem(_("All years"), None)
        for each in sorted({*book.years, *([year] if year else [])}, reverse=True):
            self.years.addItem(year_name(each), each)
        self.years.setCurrentIndex(self.years.findData(year) if year else 0)
        total = book.total
        ratio = "–" if total.loss_ratio is None else _percent(total.loss_ratio)
        shown = (money(total.premium), money(total.claims), ratio, str(len(book.renewals)))
        for figure, text in zip(self.figures, shown, strict=True):
            figure.setText(text)
        self.results.show_rows(list(_rows(book)))
        self.renewals.show_rows(book.renewals)

    def _export(self) -> None:
        (self.renewals if self.tabs.currentIndex() else self.results).export()


def _percent(basis_points: int) -> str:
    return indian().quantity(Quantity(basis_points, Measure.PERCENT))


def _rows(book: BookAtAGlance) -> Iterator[BookRow]:
    for title, lines in (
        (_("By section"), book.by_section),
        (_("By year"), book.by_year),
        (_("By garden or business"), book.by_risk),
    ):
        if lines:
            yield BookRow(title)
            yield from (BookRow(*line, line.loss_ratio) for line in lines)
