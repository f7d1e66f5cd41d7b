"""Shows the approver's brief on the Approval step, in the parts that its PDF has."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QTabWidget, QWidget

from sifdesk.language import _
from sifdesk.law.assessment import HEAD_NAMES
from sifdesk.letters.document import Line, Style
from sifdesk.letters.kinds import approvers_brief as parts
from sifdesk.office.crop_year.brief import Briefing
from sifdesk.ui.crop_year.checks import ChecksTable
from sifdesk.ui.crop_year.event_chart import EventChart
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.headlines import HeadlineCard
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.scrolling import Scroller
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, card, column, label, row


class _Figures(QFrame):
    """A short table of figures that is always seen whole."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(10, 6, 10, 6)
        self._grid.setVerticalSpacing(1)
        self._grid.setHorizontalSpacing(14)

    def show_section(self, section: parts.Section) -> None:
        for old in self.findChildren(QLabel):
            old.setParent(None)
        table = section.table
        heads = Line((section.title, *(table.heads[1:] if table.lines else ())), Style.TOTAL)
        for at, line in enumerate([heads, *table.lines]):
            for place, text in enumerate(line.cells):
                cell, font = label(text, wrap=False), self.font()
                font.setBold(line.style == Style.TOTAL)
                cell.setFont(font)
                side = Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft
                self._grid.addWidget(cell, at, place, side)
        if not table.lines:
            self._grid.addWidget(label(section.note, "muted"), 1, 0, Qt.AlignmentFlag.AlignTop)
        self.setToolTip(section.note)


class _List(QWidget):
    """One of the brief's lists, in a table that can be copied and exported."""

    def __init__(self, context: AppContext, section: parts.Section) -> None:
        super().__init__()
        self.section, table = section, section.table
        headings = [
            Heading(
                str(at),
                title,
                right=at in table.figures,
                stretch=table.widths[at] > 20 and at not in table.figures,
            )
            for at, title in enumerate(table.heads)
        ]
        self.table = Table(
            context, section.title, headings, section.note, of=tuple, wrap=True, sortable=False
        )
        self.table.show_rows([line.cells for line in table.lines])
        note = [label(section.note, "muted")] if table.lines and section.note else []
        self.setLayout(column(*note, self.table))


class BriefTabs(QTabWidget):
    """The brief's first page, then its checks, and then a tab for each of its lists."""

    def __init__(self, context: AppContext) -> None:
        super().__init__()
        self._context = context
        self.cards = [HeadlineCard() for _head in HEAD_NAMES]
        self.split, self.funds, self.chart = _Figures(), _Figures(), EventChart()
        self.checks = ChecksTable(context, _("No check was raised, so none had to be accepted."))
        self.lists: list[_List] = []
        page = column(
            row(*self.cards, spacing=6),
            row(self.split, self.funds, spacing=6),
            card(column(self.chart, margin=6)),
            STRETCH,
            spacing=6,
        )
        self.summary = Scroller(page)
        self.addTab(self.summary, _("Summary"))
        self.addTab(self.checks, _("Checks"))

    def show_brief(self, briefing: Briefing) -> None:
        brief, year = briefing.brief, briefing.draft.crop_year
        for shown, headline in zip(self.cards, parts.headlines(brief, year).headlines, strict=True):
            shown.show_headline(headline)
        self.split.show_section(parts.change_split(brief, year))
        self.funds.show_section(parts.funds(brief))
        self.chart.show_tests(brief.event_tests, brief.threshold)
        self.setTabText(self.indexOf(self.checks), _counted(_("Checks"), len(brief.checks)))
        sections = list(parts.details(brief, year))
        if sections == [one.section for one in self.lists]:
            return
        place = self.currentIndex()
        for old in self.lists:
            self.removeTab(self.indexOf(old))
            old.deleteLater()
        self.lists = [_List(self._context, section) for section in sections]
        for one in self.lists:
            self.addTab(one, _counted(one.section.title, len(one.section.table.lines)))
        self.setCurrentIndex(min(place, self.count() - 1))


def _counted(title: str, count: int) -> str:
    return f"{title} ({count})"
