"""The register of letters issued."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

from sifdesk.errors import Progress
from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.letters.issue import Run
from sifdesk.letters.templates import name_of_kind
from sifdesk.office.core.clock import local_day, today
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.office.letter_register import letter_listing, mark
from sifdesk.store.rows import Record
from sifdesk.store.tables.letters import letters
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.preview import show_run
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row

_DAY = Column("day", N_("Date"), Kind.DATE)


def issue_headings(context: AppContext) -> list[Heading]:
    return [
        Heading("kind", _("Kind"), lambda kind: name_of_kind(kind, current().code)),
        Heading("issued_at", _("Issued"), lambda at: current().date(local_day(at)), write=str),
        Heading("issued_by", _("By"), context.name_of),
    ]


def print_again(
    context: AppContext, title: str, rows: Callable[[], Sequence[Record]], *, as_copy: bool
) -> None:
    def make(progress: Progress) -> Run:
        run = Run(context.office)
        for issued in rows():
            run.add_issued(issued, as_copy=as_copy)
        return run

    show_run(context, title, make)


def ask_day(
    context: AppContext,
    what: Literal["posted_on", "returned_on"],
    which: str,
    rows: Callable[[], Sequence[Record]],
) -> None:
    FormDialog(
        context,
        _("Mark as posted") if what == "posted_on" else _("Mark as returned"),
        Form(context, [_DAY], {"day": today().isoformat()}),
        lambda values: mark(
            context.office, [one["reference"] for one in rows()], what, values["day"]
        ),
        intro=which,
    ).open()


class IssuedPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("reference", _("Reference")),
            Heading("addressee", _("To"), lambda lines: lines.split("\n")[0], stretch=True),
            *issue_headings(context),
            day("posted_on", _("Sent by post")),
            day("returned_on", _("Returned")),
        ]
        empty = _("A letter is entered here when it is printed or saved.")
        self.table = Table(context, _("Letters issued"), headings, empty)
        self.table.opened.connect(self._copy)
        self.filter = self.table.filter_box(_("Reference, name or barcode"))
        right = Right.ISSUE_LETTERS
        tools = row(
            self.filter,
            STRETCH,
            button(_("Export…"), self.table.export),
            button(_("History"), self.on_current(self.table, self._history)),
            self.button_for(right, _("Mark as posted…"), lambda: self._mark("posted_on")),
            self.button_for(right, _("Mark as returned…"), lambda: self._mark("returned_on")),
            button(_("Print a copy"), self.table.open_current, "primary"),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.table.show_rows(letter_listing(self.office))
        if not self.table.current:
            self.table.selectRow(0)

    def show_place(self, *place: Any) -> None:
        self.filter.setText(place[0])
        self.filter.returnPressed.emit()
        references = [one["reference"] for one in self.table.rows.everything()]
        self.table.selectRow(references.index(place[0]) if place[0] in references else 0)

    def _copy(self, chosen: Record) -> None:
        print_again(self.context, chosen["reference"], lambda: [chosen], as_copy=True)

    def _mark(self, what: Literal["posted_on", "returned_on"]) -> None:
        if chosen := self.table.chosen:
            count = _("Letters: {count}", count=current().number(len(chosen)))
            ask_day(
                self.context, what, count if chosen[1:] else chosen[0]["reference"], lambda: chosen
            )
        else:
            self.context.tell(_("Choose a row first."))

    def _history(self, chosen: Record) -> None:
        show_history(self.context, letters, [chosen["reference"]])
