"""Today: what needs doing, nearest deadline first."""

from datetime import date
from typing import NamedTuple

from sifdesk.language import _, current, ngettext
from sifdesk.office.core.clock import today
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row


class _Line(NamedTuple):
    subject: str
    text: str
    deadline: date | None
    left: str
    place: tuple[str | int, ...]


class Today(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("subject", _("Concerns")),
            Heading("text", _("To do"), stretch=True),
            day("deadline", _("Last day")),
            Heading("left", ""),
        ]
        self.table = Table(context, _("To do"), headings, _("Looking…"), of=_Line, wrap=True)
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
        self.setLayout(column(top, self.table, margin=MARGIN))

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

    def _tasks(self, *, with_crop_years: bool = True) -> list[_Line]:
        from sifdesk.office.today import tasks  # loads most of the program: not before painting

        found = tasks(self.office, with_crop_years=with_crop_years)
        return [
            _Line(t.subject, t.text, t.deadline, _days_left(t.deadline), t.place) for t in found
        ]

    def _show_so_far(self, found: list[_Line]) -> None:
        self.table.show_rows(found)
        self._looking.setText(_("Looking at the crop years…"))
        self.context.load(self, self._tasks, self._show)

    def _show(self, found: list[_Line]) -> None:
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
    return _("Overdue") if days < 0 else ngettext("{count} day left", "{count} days left", days)
