"""The register of letters issued."""

from collections.abc import Callable, Sequence

from sifdesk.errors import Progress
from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.letters.issue import LetterRun
from sifdesk.letters.templates import name_of_kind
from sifdesk.office.core.clock import local_day, today
from sifdesk.office.core.columns import date_column
from sifdesk.office.core.paging import PAGE
from sifdesk.office.core.rights import Right
from sifdesk.office.letter_register import letter_listing, mark_posted, mark_returned
from sifdesk.store.tables.letters import IssuedLetter
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.preview import show_run
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row

_DAY = date_column("day", N_("Date"))


def issue_headings(context: AppContext) -> list[Heading]:
    """Make the columns that the lists of letters and of batches share."""
    return [
        Heading("kind", _("Kind"), lambda kind: name_of_kind(kind, current().code)),
        Heading("issued_at", _("Issued"), lambda at: current().date(local_day(at)), write=str),
        Heading("issued_by", _("By"), context.name_of),
    ]


def print_again(
    context: AppContext, title: str, read: Callable[[], Sequence[IssuedLetter]], *, as_copy: bool
) -> None:
    """Open issued letters for printing. `read` runs off the window's thread."""

    def make(progress: Progress) -> LetterRun:
        run = LetterRun(context.office)
        for issued in read():
            run.add_issued(issued, as_copy=as_copy)
        return run

    show_run(context, title, make)


def ask_to_mark(
    context: AppContext,
    intro: str,
    read: Callable[[], Sequence[IssuedLetter]],
    *,
    returned: bool = False,
) -> None:
    """Ask for the day on which letters were posted, or came back, and record it."""
    mark = mark_returned if returned else mark_posted
    ask(
        context,
        _("Mark as returned") if returned else _("Mark as posted"),
        [_DAY],
        lambda day: mark(context.office, [letter.reference for letter in read()], day),
        {"day": today()},
        intro=intro,
    )


class IssuedPage(Screen):
    """The list of every letter issued."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("reference", _("Reference")),
            Heading("addressee", _("To"), lambda lines: lines.split("\n")[0], stretch=True),
            *issue_headings(context),
            day("posted_on", _("Sent by post")),
            day("returned_on", _("Returned")),
        ]
        empty = _("Letters are listed here once they have been printed or saved.")
        self.table = Table(context, _("Letters issued"), headings, empty, of=IssuedLetter)
        self.table.opened.connect(self._copy)
        self.filter = self.table.filter_box(_("Reference, name or barcode"))
        right = Right.ISSUE_LETTERS
        tools = row(
            self.filter,
            STRETCH,
            button(_("Export…"), self.table.export),
            button(_("History"), self.on_current(self.table, self._history)),
            self.button_for(right, _("Mark as posted…"), lambda: self._mark(returned=False)),
            self.button_for(right, _("Mark as returned…"), lambda: self._mark(returned=True)),
            button(_("Print a copy"), self.table.open_current, "primary"),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.table.show_rows(lambda: letter_listing(self.office))
        if not self.table.current:
            self.table.selectRow(0)

    def show_place(self, *place: object) -> None:
        """Choose the letter whose reference is given."""
        reference = str(place[0])
        self.filter.setText(reference)
        self.filter.returnPressed.emit()
        self.table.rows.when_shown(lambda: self._choose(reference))

    def _choose(self, reference: str) -> None:
        rows = self.table.rows
        found = map(rows.at_hand, range(min(rows.rowCount(), PAGE)))
        places = (at for at, one in enumerate(found) if one and one.reference == reference)
        self.table.selectRow(next(places, 0))

    def _copy(self, letter: IssuedLetter) -> None:
        print_again(self.context, letter.reference, lambda: [letter], as_copy=True)

    def _mark(self, *, returned: bool) -> None:
        if chosen := self.table.chosen:
            count = ngettext(
                "{count} letter is selected.", "{count} letters are selected.", len(chosen)
            )
            intro = count if len(chosen) > 1 else chosen[0].reference
            ask_to_mark(self.context, intro, lambda: chosen, returned=returned)
        else:
            self.context.tell(_("Choose a row first."))

    def _history(self, letter: IssuedLetter) -> None:
        show_history(self.context, IssuedLetter.table, letter.key)
