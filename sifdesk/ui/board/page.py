"""What the Board's pages share: the crop year, forms, and buttons that act on the chosen row."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtWidgets import QPushButton

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.time_limits import crop_year_of
from sifdesk.letters.document import Letter
from sifdesk.office.board.event_years import MEDIA
from sifdesk.office.board.records import answered_on, list_with_names, note_notified
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import choice_column, date_column, text_column
from sifdesk.office.core.rights import Right
from sifdesk.sheets.formats.table_writer import write_table
from sifdesk.store.schema import Stored
from sifdesk.store.tables.decisions import (
    Claim,
    EventRequest,
)
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import button

R = TypeVar("R")
S = TypeVar("S", bound=Stored)
Answered = TypeVar("Answered", bound=Claim | EventRequest)

REASON = text_column("reason", N_("Reason"))
GROUNDS = text_column("grounds", N_("Grounds"))
DECIDED_ON = date_column("decided_on", N_("Decided on"))
LODGED_ON = date_column("lodged_on", N_("Lodged on"))
NOTIFIED_ON = date_column("notified_on", N_("Sent on"))
PUBLICATION = (
    choice_column("medium", N_("Published in"), MEDIA),
    text_column("title", N_("Newspaper, or number of the notice")),
    date_column("published_on", N_("Published on")),
)


def insured_headings() -> list[Heading]:
    """Return the first columns of a list: the record's number, the account and the name."""
    return [
        Heading("number", _("Number"), right=True),
        Heading("account", _("Account")),
        Heading("name", _("Name"), stretch=True),
    ]


class BoardPage(Screen):
    """A tab of the Board screen, which sets its `crop_year`."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.crop_year = crop_year_of(today())
        self._wanted: int | None = None

    def show_place(self, *place: Any) -> None:
        """Remember the number of the record to choose once the rows are read."""
        self._wanted = place[0] if place else None

    def load_rows(self, table: Table[R], read: Callable[[int], Sequence[R]]) -> None:
        """Fill the table with `read(crop_year)`, which is called off the window's thread."""

        def show(rows: Sequence[R]) -> None:
            table.show_rows(rows)
            for at, one in enumerate(table.rows.everything() if self._wanted else ()):
                if isinstance(one, Stored) and one.key == (self._wanted,):
                    table.selectRow(at)
            self._wanted = None
            if not table.current:
                table.selectRow(0)

        year = self.crop_year
        self.context.load(table, lambda: read(year), show)

    def row_button(
        self,
        table: Table[R],
        right: Right,
        text: str,
        action: Callable[[R], object],
        when: Callable[[R], object] = bool,
    ) -> QPushButton:
        """Make a button for the chosen row, greyed while `when` does not hold for that row."""
        made = self.button_for(right, text, self.on_current(table, action))
        made.setEnabled(False)
        table.selected.connect(lambda chosen: made.setEnabled(bool(chosen and when(chosen))))
        return made

    def enter_presses(self, table: Table[R], *buttons: QPushButton) -> None:
        """Make Enter on a row press the first of these buttons that the user can press."""

        def press() -> None:
            if usable := [one for one in buttons if one.isEnabled() and one.width()]:
                usable[0].click()

        table.opened.connect(press)

    def export_button(
        self, name: str, kind: type[Stored], headings: Sequence[Heading]
    ) -> QPushButton:
        """Make a button that saves every crop year's records, with these further columns."""
        every = [Heading("crop_year", _("Crop year"), right=True), *insured_headings(), *headings]

        def write(path: Path) -> None:
            oldest_first = reversed(list_with_names(self.office, kind))
            rows = ([heading.cell(one) for heading in every] for one in oldest_first)
            write_table(path, name, [heading.title for heading in every], rows)

        return button(
            _("Export every year…"), lambda: save_sheet(self.context, f"{name}.xlsx", write)
        )

    def show_letter(self, title: str, make: Callable[[], Letter]) -> None:
        show_letters(self.context, title, lambda: [make()])

    def sent_button(self, table: Table[Answered]) -> QPushButton:
        """Make a button that records the day on which the Board's answer was sent."""

        def ask_day(chosen: Answered) -> None:
            kind = Claim if isinstance(chosen, Claim) else EventRequest
            save = partial(note_notified, self.office, kind, chosen.number)
            title = _("The answer has been sent")
            ask(self.context, title, [NOTIFIED_ON], save, {"notified_on": today()})

        return self.row_button(table, Right.ISSUE_LETTERS, _("Mark as sent…"), ask_day, answered_on)

    def history_button(self, table: Table[S]) -> QPushButton:
        def show(chosen: S) -> None:
            show_history(self.context, chosen.table, chosen.key)

        return self.row_button(table, Right.SEE_AMOUNTS, _("History"), show)
