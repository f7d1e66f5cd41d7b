"""Today: what needs doing, nearest deadline first."""

from datetime import date

from sifdesk.language import _, current
from sifdesk.office.clock import today
from sifdesk.store.rows import Record
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row


class Today(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        headings = [
            Heading("subject", _("Concerns")),
            Heading("text", _("To do"), stretch=True),
            day("deadline", _("Last day")),
            Heading("left", ""),
        ]
        self.table = Table(desk, _("To do"), headings, _("Looking…"), wrap=True)
        self.table.opened.connect(lambda task: desk.go(*task["place"]))
        self._date = label("", "muted", wrap=False)
        top = row(
            label(_("Today"), "title", wrap=False),
            self._date,
            STRETCH,
            button(_("Open"), self.table.open_current, "primary"),
            spacing=14,
        )
        self.setLayout(column(top, self.table, margin=MARGIN))

    def refresh(self) -> None:
        self._date.setText(current().date(today()))
        self.desk.load(self, self._tasks, self._show)

    def show_place(self, *place: object) -> None:
        self.table.setFocus()

    def _tasks(self) -> list[Record]:
        from sifdesk.office.today import tasks  # loads most of the program: not before painting

        return [
            {**task._asdict(), "left": _days_left(task.deadline)} for task in tasks(self.office)
        ]

    def _show(self, found: list[Record]) -> None:
        self.table.empty = _("Nothing needs doing.")
        self.table.show_rows(found)
        if not self.table.current:
            self.table.selectRow(0)


def _days_left(deadline: date | None) -> str:
    if deadline is None:
        return ""
    days = (deadline - today()).days
    return _("Overdue") if days < 0 else _("Days left: {days}", days=days)
