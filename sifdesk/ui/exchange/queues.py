"""Conflicts that wait for a choice, and changes that the office did not accept."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import station_title
from sifdesk.office.users.accounts import names_of_users
from sifdesk.store.tables.stations import DeclinedEdit
from sifdesk.sync import labels
from sifdesk.sync.bundle.row_state import Edit
from sifdesk.sync.conflicts import Conflict, choose, declined_changes, dismiss, open_conflicts
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, card, column, label, row


class ConflictLine(NamedTuple):
    """A conflict, in the words that its table shows."""

    conflict: Conflict
    record: str
    field: str
    in_force: str
    others: str


class DeclinedLine(NamedTuple):
    """A declined edit, in the words that its table shows."""

    edit: DeclinedEdit
    what: str
    by: str


class ConflictsPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = (
            Heading("record", _("Record")),
            Heading("field", _("What differs")),
            Heading("in_force", _("In force for now"), stretch=True),
            Heading("others", _("The other value"), stretch=True),
        )
        empty = _("There are no open conflicts.")
        self.table = Table(context, _("Conflicts"), headings, empty, of=ConflictLine, wrap=True)
        note = label(
            _("Both values are kept until a supervisor at the office chooses."), "muted", wrap=False
        )
        choosing = button(_("Choose…"), self.table.open_current, "primary")
        self.setLayout(column(row(note, STRETCH, choosing), self.table))
        if self.context.may(Right.APPROVE) and not context.access.is_laptop:
            self.table.opened.connect(lambda one: ChoiceDialog(context, one.conflict).open())
        else:
            choosing.hide()

    def refresh(self) -> None:
        def read_lines() -> list[ConflictLine]:
            name_of = names_of_users(self.office)
            return [_conflict_line(conflict, name_of) for conflict in open_conflicts(self.office)]

        self.context.load(self, read_lines, self.table.show_rows)


class ChoiceDialog(Dialog):
    """Asks a supervisor which value of a conflict to keep."""

    def __init__(self, context: AppContext, conflict: Conflict) -> None:
        title = labels.record_title(conflict)
        super().__init__(context.window, title)
        self._context, self._conflict = context, conflict
        table, name = conflict.place.table_name, conflict.field
        options = [
            card(
                column(
                    label(labels.value_text(table, name, edit.value), "heading"),
                    label(labels.author_text(edit.by, context.name_of), "muted"),
                    row(
                        button(
                            _("Keep the value from {name}", name=station_title(edit.by.station)),
                            partial(self._choose, edit),
                        ),
                        STRETCH,
                    ),
                    margin=12,
                )
            )
            for edit in conflict.edits
        ]
        lead = label(title, "heading"), label(labels.field_title(table, name))
        buttons = row(STRETCH, button(_("Cancel"), self.reject))
        self.setLayout(column(*lead, *options, STRETCH, buttons, margin=16))
        self.setMinimumWidth(520)

    def _choose(self, edit: Edit) -> None:
        context, conflict = self._context, self._conflict
        self.accept()
        context.run(
            _("Saving"),
            lambda progress: choose(context.office, conflict, edit.value),
            lambda done: context.tell(_("Your choice is saved. The next bundles will pass it on.")),
        )


class DeclinedPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = (
            Heading("what", _("Change"), stretch=True),
            Heading("by", _("Made by"), stretch=True),
        )
        empty = _("Every change made on a laptop was accepted.")
        self.table = Table(context, _("Not accepted"), headings, empty, of=DeclinedLine, wrap=True)
        note = label(
            _("Only the office may make these changes. If one is right, enter it at the office."),
            "muted",
            wrap=False,
        )
        done = button(_("Mark as dealt with"), self._dismiss)
        self.setLayout(column(row(note, STRETCH, done), self.table))

    def refresh(self) -> None:
        def read_lines() -> list[DeclinedLine]:
            name_of = names_of_users(self.office)
            return [
                DeclinedLine(one, labels.declined_text(one), labels.declined_by(one, name_of))
                for one in declined_changes(self.office)
            ]

        self.context.load(self, read_lines, self.table.show_rows)

    def _dismiss(self) -> None:
        if chosen := [line.edit for line in self.table.chosen]:
            self.context.run(_("Saving"), lambda progress: dismiss(self.office, chosen))
        else:
            self.context.tell(_("Choose a row first."))


def _conflict_line(conflict: Conflict, name_of: Callable[[str], str]) -> ConflictLine:
    table, name = conflict.place.table_name, conflict.field
    first, *others = (
        f"{labels.value_text(table, name, edit.value)} ({labels.author_text(edit.by, name_of)})"
        for edit in conflict.edits
    )
    record, field = labels.record_title(conflict), labels.field_title(table, name)
    return ConflictLine(conflict, record, field, first, "; ".join(others))
