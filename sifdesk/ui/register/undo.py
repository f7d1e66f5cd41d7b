"""Undoing work in the register: the question, and the list of what can be undone."""

from functools import partial

from PySide6.QtWidgets import QLineEdit

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import moment
from sifdesk.office.core.columns import optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.register import undo
from sifdesk.office.register.undo import Saved
from sifdesk.store.tables.letters import IssuedLetter
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, row

_REASON = text_column("reason", N_("Reason"))


def ask_to_undo(context: AppContext, number: int) -> None:
    """Ask whether to undo a journal entry, and name any notice that has gone out about it."""
    office = context.office

    def read() -> tuple[Saved, list[IssuedLetter]]:
        saved = undo.saved_as(office, number)
        return saved, undo.notices_issued_for(office, saved)

    context.load(context, read, lambda found: _ask(context, *found), "undo")


def _ask(context: AppContext, saved: Saved, notices: list[IssuedLetter]) -> None:
    is_own = undo.is_own_and_recent(context.office, saved)
    if not (is_own or context.may(Right.APPROVE)):
        context.tell(_("You can undo only what you have just saved. Ask a supervisor."))
        return
    intro = _(
        "Saved by {who} on {at}. The register goes back to how it was before. The journal records "
        "both the change and that it was undone.",
        who=context.name_of(saved.who),
        at=moment(saved.at),
    )
    warning = _(
        "Some letters have been issued since: {letters}. Take them back, or tell the people who "
        "received them.",
        letters=", ".join(f"{letter.reference} ({letter.addressee})" for letter in notices),
    )
    dialog = ask(
        context,
        saved.what,
        [optional(_REASON) if is_own else _REASON],
        partial(undo.undo, context.office, saved.entry),
        intro=intro,
        warning=warning if notices else "",
        verb=_("Undo this") if is_own else _("Reverse this"),
    )
    dialog.saved.connect(lambda: context.tell(_("Undone: {entry}", entry=saved.what)))


class RecentWorkPage(Screen):
    """The latest work in the register, from which a piece can be undone or reversed."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("at", _("When"), moment),
            Heading("what", _("What"), stretch=True),
            Heading("who", _("Saved by"), context.name_of),
            Heading("undone_by", _("Undone by"), lambda who: who and context.name_of(who)),
        ]
        empty = _("Nothing of that kind has been saved in the register.")
        self.table = Table(context, _("Recent changes"), headings, empty, of=Saved)
        self.table.opened.connect(self._undo)
        self.search = QLineEdit(placeholderText=_("Holding or account number"))
        self.search.setMinimumWidth(280)
        self.search.setAccessibleName(self.search.placeholderText())
        self.search.textChanged.connect(lambda: self.refresh())
        take_back = self.button_for(
            Right.KEEP_REGISTER, _("Undo or reverse…"), self.on_current(self.table, self._undo)
        )
        self.setLayout(column(row(self.search, STRETCH, take_back), self.table))

    def refresh(self) -> None:
        read = partial(undo.recent_work, self.office, self.search.text())
        self.context.load(self, read, self.table.show_rows)

    def _undo(self, saved: Saved) -> None:
        if saved.undone_by:
            self.context.tell(_("This has already been undone."))
        else:
            ask_to_undo(self.context, saved.entry)
