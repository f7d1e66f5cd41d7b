"""Today: the headline figures, and what needs doing, the most urgent first."""

from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QBrush, QColor, QPalette
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem

from sifdesk.language import _, current, ngettext
from sifdesk.office.core.clock import today
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, Index, day
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row
from sifdesk.ui.kit.wrapped_cells import WrappedCells
from sifdesk.ui.today.headlines import Headlines

if TYPE_CHECKING:
    from sifdesk.office.today.first_steps import FirstStep
    from sifdesk.office.today.headlines import Headline
    from sifdesk.ui.today.first_steps import FirstSteps


class _Line(NamedTuple):
    subject: str
    text: str
    deadline: date | None
    left: str
    place: tuple[str | int, ...]

    @property
    def is_overdue(self) -> bool:
        return self.deadline is not None and self.deadline < today()


class _OverdueInRed(WrappedCells):
    def __init__(self, table: Table[_Line]) -> None:
        super().__init__(table)
        self._rows = table.rows

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if (line := self._rows.record(index.row())) and line.is_overdue:
            wash = QColor(colours().error_wash)
            if option.state & QStyle.StateFlag.State_Selected:  # chosen rows are green elsewhere
                option.state &= ~QStyle.StateFlag.State_Selected
                wash.setHsl(wash.hslHue(), wash.hslSaturation(), wash.lightness() - 16)
            option.backgroundBrush = QBrush(wash)
            option.palette.setColor(QPalette.ColorRole.Text, QColor(colours().error))


class Today(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("subject", _("Concerns")),
            Heading("text", _("To do"), stretch=True),
            day("deadline", _("Last day")),
            Heading("left", ""),
        ]
        self.table = Table(
            context,
            _("To do"),
            headings,
            _("Checking what needs doing…"),
            of=_Line,
            bold=lambda line: line.is_overdue,
            wrap=True,
        )
        self.table.setItemDelegate(_OverdueInRed(self.table))
        self.headlines = Headlines(context)
        self.first_steps: FirstSteps | None = None  # built only for a new office
        self.table.opened.connect(lambda task: context.go(*task.place))
        self._date, self._looking = (label("", "muted", wrap=False) for _each in range(2))
        self.is_complete = False
        top = row(
            label(_("Today"), "title", wrap=False),
            self._date,
            STRETCH,
            self._looking,
            button(_("Open"), self.table.open_current, "primary"),
            spacing=14,
        )
        self._page = column(top, self.headlines, self.table, margin=MARGIN, spacing=10)
        self._page.setStretchFactor(self.table, 1)
        self.setLayout(self._page)

    def refresh(self) -> None:
        self._date.setText(current().date(today()))
        if self.is_complete:
            self.context.load(self, self._tasks, self._show)
        else:
            self.context.load(self, lambda: self._tasks(with_crop_years=False), self._show_so_far)

    def show_place(self, *place: object) -> None:
        self.table.setFocus()
        if place == ("set-aside",):
            from sifdesk.ui.reading.set_aside import SetAsideRows

            SetAsideRows(self.context).open()

    def take_focus(self) -> None:
        self.table.setFocus()

    def _figures(self) -> tuple[list["Headline"], list["FirstStep"]]:
        from sifdesk.office.today.first_steps import first_steps
        from sifdesk.office.today.headlines import headlines

        return headlines(self.office), first_steps(self.office)

    def _load_figures(self) -> None:
        """Read the figures after the tasks, which leave most of their counts in the cache."""
        self.context.load(self, self._figures, lambda found: self._show_figures(*found), "figures")

    def _show_figures(self, headlines: list["Headline"], steps: list["FirstStep"]) -> None:
        self.headlines.show_figures(headlines)
        if steps and not self.first_steps:
            from sifdesk.ui.today.first_steps import FirstSteps

            self.first_steps = FirstSteps(self.context, steps)
            self._page.insertWidget(1, self.first_steps)
        if self.first_steps:
            self.first_steps.setVisible(bool(steps))
            if steps:
                self.first_steps.show_steps(steps)

    def _tasks(self, *, with_crop_years: bool = True) -> list[_Line]:
        from sifdesk.office.today import tasks  # loads most of the program: not before painting

        found = tasks(self.office, with_crop_years=with_crop_years)
        return [
            _Line(t.subject, t.text, t.deadline, _days_left(t.deadline), t.place) for t in found
        ]

    def _show_so_far(self, found: list[_Line]) -> None:
        self.table.show_rows(found)
        self._looking.setText(_("Checking the crop years…"))
        self._load_figures()
        self.context.load(self, self._tasks, self._show)

    def _show(self, found: list[_Line]) -> None:
        if self.is_complete:
            self._load_figures()
        chosen, self.is_complete = self.table.current, True
        self._looking.clear()
        self.table.empty = _("Nothing needs doing.")
        self.table.show_rows(found)
        shown = self.table.rows.everything()
        if chosen in shown:  # Enter must open what was chosen, wherever it now stands
            self.table.selectRow(shown.index(chosen))
        elif not self.table.current:
            self.table.selectRow(0)


def _days_left(deadline: date | None) -> str:
    if deadline is None:
        return ""
    days = (deadline - today()).days
    if days < 0:
        return ngettext("Overdue by {count} day", "Overdue by {count} days", -days)
    return _("Due today") if days == 0 else ngettext("{count} day left", "{count} days left", days)
