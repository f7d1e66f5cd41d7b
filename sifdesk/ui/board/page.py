"""What the Board's pages share: the crop year, forms, and buttons that act on the chosen row."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import sqlalchemy
from PySide6.QtWidgets import QPushButton

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.time_limits import crop_year_of
from sifdesk.letters.document import Letter
from sifdesk.office.board.event_years import MEDIA
from sifdesk.office.board.records import answered_on, listed, note_notified
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.sheets.formats.table_writer import write_table
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import button

REASON = Column("reason", N_("Reason"), Kind.TEXT)
GROUNDS = Column("grounds", N_("Grounds"), Kind.TEXT)
DECIDED_ON = Column("decided_on", N_("Decided on"), Kind.DATE)
LODGED_ON = Column("lodged_on", N_("Lodged on"), Kind.DATE)
NOTIFIED_ON = Column("notified_on", N_("Sent on"), Kind.DATE)
PUBLICATION = (
    Column("medium", N_("Published in"), Kind.CHOICE, choices=MEDIA),
    Column("title", N_("Newspaper, or number of the notice"), Kind.TEXT),
    Column("published_on", N_("Published on"), Kind.DATE),
)


def insured_columns() -> list[Heading]:
    return [
        Heading("number", _("Number"), right=True),
        Heading("account", _("Account")),
        Heading("name", _("Name"), stretch=True),
    ]


class BoardPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.crop_year = crop_year_of(today())
        self._wanted: int | None = None

    def show_place(self, *place: Any) -> None:
        """The number of the record to choose, once the rows are read."""
        self._wanted = place[0] if place else None

    def fill(self, table: Table, read: Callable[[int], Sequence[Record]]) -> None:
        def show(rows: Sequence[Record]) -> None:
            table.show_rows(rows)
            for at, one in enumerate(table.rows.everything() if self._wanted else ()):
                if one.get("number") == self._wanted:
                    table.selectRow(at)
            self._wanted = None
            if not table.current:
                table.selectRow(0)

        year = self.crop_year
        self.context.load(table, lambda: read(year), show)

    def on_row(
        self,
        table: Table,
        right: Right,
        text: str,
        action: Callable[[Record], object],
        when: Callable[[Record], object] = bool,
    ) -> QPushButton:
        """A button for the chosen row, greyed while `when` does not hold for that row."""
        made = self.button_for(right, text, lambda: table.current and action(table.current))
        made.setEnabled(False)
        table.selected.connect(lambda chosen: made.setEnabled(bool(chosen and when(chosen))))
        return made

    def enter_presses(self, table: Table, *buttons: QPushButton) -> None:
        """Enter on a row presses the first of these that this user can press for it."""

        def press() -> None:
            if usable := [one for one in buttons if one.isEnabled() and one.width()]:
                usable[0].click()

        table.opened.connect(press)

    def export_button(
        self, name: str, stored: sqlalchemy.Table, headings: Sequence[Heading]
    ) -> QPushButton:
        """Saves the records of every crop year, with more of each than the screen has room for."""
        every = [Heading("crop_year", _("Crop year"), right=True), *insured_columns(), *headings]

        def write(path: Path) -> None:
            rows = ([h.cell(one) for h in every] for one in reversed(listed(self.office, stored)))
            write_table(path, name, [heading.title for heading in every], rows)

        return button(
            _("Export every year…"), lambda: save_sheet(self.context, f"{name}.xlsx", write)
        )

    def ask(
        self,
        title: str,
        columns: Sequence[Column],
        save: Callable[..., object],
        values: Mapping[str, Any] | None = None,
        intro: str = "",
    ) -> None:
        """`save` gets each field by name, and days as dates."""
        days = [column.field for column in columns if column.kind is Kind.DATE]

        def store(typed: Record) -> object:
            return save(**typed | {name: date.fromisoformat(typed[name]) for name in days})

        FormDialog(
            self.context, title, Form(self.context, columns, values), store, intro=intro
        ).open()

    def show_letter(self, title: str, make: Callable[[], Letter]) -> None:
        show_letters(self.context, title, lambda: [make()])

    def sent_button(self, table: Table, stored: sqlalchemy.Table) -> QPushButton:
        def ask(chosen: Record) -> None:
            self.ask(
                _("The answer has been sent"),
                [NOTIFIED_ON],
                lambda notified_on: note_notified(
                    self.office, stored, chosen["number"], notified_on
                ),
                {"notified_on": today().isoformat()},
            )

        return self.on_row(table, Right.ISSUE_LETTERS, _("Mark as sent…"), ask, answered_on)

    def history_button(self, table: Table, stored: sqlalchemy.Table) -> QPushButton:
        def show(chosen: Record) -> None:
            show_history(self.context, stored, (chosen["number"],))

        return self.on_row(table, Right.SEE_AMOUNTS, _("History"), show)
