"""Shows the history of any record."""

from collections.abc import Sequence

from PySide6.QtWidgets import QApplication
from sqlalchemy import Table as StoredTable

from sifdesk.language import _
from sifdesk.office.audit.field_changes import plain_name
from sifdesk.office.audit.history import HistoryLine, history
from sifdesk.office.core.clock import moment
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row


def change_headings() -> list[Heading]:
    return [
        Heading("change.field", _("Field")),
        Heading("change.before", _("Before"), stretch=True),
        Heading("change.after", _("After"), stretch=True),
    ]


class HistoryDialog(Dialog):
    def __init__(self, context: AppContext, table: StoredTable, key: Sequence[object]) -> None:
        title = _("History of {record}", record=" ".join(str(part) for part in key if part))
        super().__init__(QApplication.activeModalWidget() or context.window, title)
        headings = [  # the journal gives the login, which nobody can change
            Heading("entry.at", _("When"), moment, write=str),
            Heading("entry.who", _("User name")),
            Heading("station", _("Where")),
            Heading("entry.action", _("Action"), plain_name),
            *change_headings(),
            Heading("origin", _("File and row")),
        ]
        self.table = Table(
            context, _("History"), headings, _("Nothing is on record."), of=HistoryLine, wrap=True
        )
        tools = row(
            button(_("Export…"), self.table.export), STRETCH, button(_("Close"), self.close)
        )
        self.setLayout(column(label(title, "heading"), self.table, tools, margin=14))
        self.resize(1100, 460)
        context.load(self, lambda: history(context.office, table, key), self.table.show_rows)


def show_history(context: AppContext, table: StoredTable, key: Sequence[object]) -> None:
    HistoryDialog(context, table, key).open()
