"""Batches: starting one, its posting list, and resuming after a paper jam."""

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.letters.kinds.posting_list import posting_list
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.office.letter_register import batches, letters_of_batch
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row
from sifdesk.ui.letters.issued import ask_day, issue_headings, print_again
from sifdesk.ui.letters.year import ask_for_batch


class BatchesPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("batch", _("Batch"), right=True),
            *issue_headings(context),
            figure("letters", _("Letters"), Measure.COUNT),
            figure("posted", _("Sent by post"), Measure.COUNT),
        ]
        self.table = Table(context, _("Batches"), headings, _("No batch has been issued yet."))
        self.table.opened.connect(self._posting_list)
        right = Right.ISSUE_LETTERS
        tools = row(
            STRETCH,
            button(_("Posting list"), self.table.open_current),
            self.button_for(
                right, _("Resume printing…"), self.on_current(self.table, self._resume)
            ),
            self.button_for(right, _("Mark as posted…"), self.on_current(self.table, self._posted)),
            self.button_for(right, _("New batch…"), lambda: ask_for_batch(context), "primary"),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, lambda: batches(self.office), self._show)

    def _show(self, found: list[Record]) -> None:
        self.table.show_rows(found)
        if not self.table.current:
            self.table.selectRow(0)

    def _posting_list(self, batch: Record) -> None:
        show_letters(
            self.context, _("Posting list"), lambda: [posting_list(self.office, batch["batch"])]
        )

    def _posted(self, batch: Record) -> None:
        which = _("Batch {batch}", batch=batch["batch"])
        ask_day(
            self.context, "posted_on", which, lambda: letters_of_batch(self.office, batch["batch"])
        )

    def _resume(self, batch: Record) -> None:
        """Letters that never left the printer are originals still; posted ones are left out."""

        def remaining(first: int) -> list[Record]:
            rows = letters_of_batch(self.office, batch["batch"], first)
            return [one for one in rows if not one["posted_on"]]

        label, most = N_("From letter number"), batch["letters"]
        number = Column("first", label, Kind.NUMBER, measure=Measure.COUNT, lowest=1, highest=most)
        dialog = FormDialog(
            self.context,
            _("Resume printing"),
            Form(self.context, [number]),
            lambda values: values["first"],
            intro=_(
                "The posting list gives each letter's number. Nothing is issued a second time."
            ),
            verb=_("Preview"),
        )
        title = _("Batch {batch}", batch=batch["batch"])
        dialog.saved.connect(
            lambda first: print_again(self.context, title, lambda: remaining(first), as_copy=False)
        )
        dialog.open()
