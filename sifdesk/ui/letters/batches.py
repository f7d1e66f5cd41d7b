"""Batches: starting one, its posting list, and resuming after a paper jam."""

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.letters.kinds.posting_list import posting_list
from sifdesk.office.core.columns import number_column
from sifdesk.office.core.rights import Right
from sifdesk.office.letter_register import Batch, batches, letters_of_batch
from sifdesk.store.tables.letters import IssuedLetter
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row
from sifdesk.ui.letters.issued import ask_to_mark, issue_headings, print_again
from sifdesk.ui.letters.year import ask_for_batch


class BatchesPage(Screen):
    """The list of batches issued."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("batch", _("Batch"), right=True),
            *issue_headings(context),
            figure("letters", _("Letters"), Measure.COUNT),
            figure("posted", _("Sent by post"), Measure.COUNT),
        ]
        self.table = Table(
            context, _("Batches"), headings, _("No batch has been issued yet."), of=Batch
        )
        self.table.opened.connect(self._posting_list)
        right = Right.ISSUE_LETTERS
        tools = row(
            STRETCH,
            button(_("Posting list"), self.table.open_current),
            self.button_for(
                right, _("Resume printing…"), self.on_current(self.table, self._resume)
            ),
            self.button_for(
                right, _("Mark as posted…"), self.on_current(self.table, self._mark_posted)
            ),
            self.button_for(right, _("New batch…"), lambda: ask_for_batch(context), "primary"),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, lambda: batches(self.office), self._show)

    def _show(self, found: list[Batch]) -> None:
        self.table.show_rows(found)
        if not self.table.current:
            self.table.selectRow(0)

    def _posting_list(self, batch: Batch) -> None:
        show_letters(
            self.context, _("Posting list"), lambda: [posting_list(self.office, batch.batch)]
        )

    def _mark_posted(self, batch: Batch) -> None:
        intro = _("Batch {batch}", batch=batch.batch)
        ask_to_mark(self.context, intro, lambda: letters_of_batch(self.office, batch.batch))

    def _resume(self, batch: Batch) -> None:
        """Print a batch again from a letter's number, leaving out those that were posted.

        Letters that never left the printer are still originals, so they are not marked as copies.
        """

        def remaining(first: int) -> list[IssuedLetter]:
            letters = letters_of_batch(self.office, batch.batch, first)
            return [letter for letter in letters if not letter.posted_on]

        dialog = ask(
            self.context,
            _("Resume printing"),
            [number_column("first", N_("From letter number"), Measure.COUNT, 1, batch.letters)],
            lambda first: first,
            intro=_(
                "The posting list gives each letter's number. Nothing is issued a second time."
            ),
            verb=_("Preview"),
        )
        title = _("Batch {batch}", batch=batch.batch)
        dialog.saved.connect(
            lambda first: print_again(self.context, title, lambda: remaining(first), as_copy=False)
        )
