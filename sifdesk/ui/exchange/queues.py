"""Conflicts that wait for a choice, and changes that the office did not accept."""

from collections.abc import Callable
from functools import partial

from sifdesk.language import _
from sifdesk.office.rights import Right
from sifdesk.office.stations import is_laptop, station_title
from sifdesk.office.users import names_of_users
from sifdesk.store.rows import Record
from sifdesk.sync import wording
from sifdesk.sync.conflicts import Conflict, choose, declined_changes, dismiss, open_conflicts
from sifdesk.sync.states import Edit
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, card, column, label, row


class ConflictsPage(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        headings = (
            Heading("record", _("Record")),
            Heading("field", _("What differs")),
            Heading("in_force", _("In force for now"), stretch=True),
            Heading("others", _("The other value"), stretch=True),
        )
        empty = _("No open conflicts.")
        self.table = Table(desk, _("Conflicts"), headings, empty, wrap=True)
        note = label(
            _("Both values are kept until a supervisor at the office chooses."), "muted", wrap=False
        )
        choosing = button(_("Choose…"), self.table.open_current, "primary")
        self.setLayout(column(row(note, STRETCH, choosing), self.table))
        with self.office.reading() as connection:
            laptop = is_laptop(connection)
        if self.office.may(Right.APPROVE) and not laptop:
            self.table.opened.connect(lambda one: ChoiceDialog(desk, one["conflict"]).open())
        else:
            choosing.hide()

    def refresh(self) -> None:
        def listed() -> list[Record]:
            name_of = names_of_users(self.office)
            return [_shown(conflict, name_of) for conflict in open_conflicts(self.office)]

        self.desk.load(self, listed, self.table.show_rows)


class ChoiceDialog(Dialog):
    def __init__(self, desk: Desk, conflict: Conflict) -> None:
        title = wording.record_title(conflict)
        super().__init__(desk.window, title)
        self._desk, self._conflict = desk, conflict
        table, name = conflict.place[0], conflict.field
        options = [
            card(
                column(
                    label(wording.value_text(table, name, edit.value), "heading"),
                    label(wording.author_text(edit.by, desk.name_of), "muted"),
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
        lead = label(title, "heading"), label(wording.field_title(table, name))
        buttons = row(STRETCH, button(_("Cancel"), self.reject))
        self.setLayout(column(*lead, *options, STRETCH, buttons, margin=16))
        self.setMinimumWidth(520)

    def _choose(self, edit: Edit) -> None:
        desk, conflict = self._desk, self._conflict
        self.accept()
        desk.run(
            _("Saving"),
            lambda progress: choose(desk.office, conflict, edit.value),
            lambda done: desk.tell(_("Chosen. The next bundles will carry the choice.")),
        )


class DeclinedPage(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        headings = (
            Heading("what", _("Change"), stretch=True),
            Heading("by", _("Made by"), stretch=True),
        )
        empty = _("Every change made on a laptop was accepted.")
        self.table = Table(desk, _("Not accepted"), headings, empty, wrap=True)
        note = label(
            _("Only the office may make these changes. If one is right, enter it there."),
            "muted",
            wrap=False,
        )
        done = button(_("Mark as dealt with"), self._dismiss)
        self.setLayout(column(row(note, STRETCH, done), self.table))

    def refresh(self) -> None:
        def listed() -> list[Record]:
            name_of = names_of_users(self.office)
            return [
                {**one, "what": wording.declined_text(one), "by": wording.declined_by(one, name_of)}
                for one in declined_changes(self.office)
            ]

        self.desk.load(self, listed, self.table.show_rows)

    def _dismiss(self) -> None:
        if chosen := self.table.chosen:
            self.desk.run(_("Saving"), lambda progress: dismiss(self.office, chosen))
        else:
            self.desk.tell(_("Choose a row first."))


def _shown(conflict: Conflict, name_of: Callable[[str], str]) -> Record:
    table, name = conflict.place[0], conflict.field
    first, *others = (
        f"{wording.value_text(table, name, edit.value)} ({wording.author_text(edit.by, name_of)})"
        for edit in conflict.edits
    )
    return {
        "conflict": conflict,
        "record": wording.record_title(conflict),
        "field": wording.field_title(table, name),
        "in_force": first,
        "others": "; ".join(others),
    }
