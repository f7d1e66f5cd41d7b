"""The button that offers to undo what the user has just saved in the register."""

from collections.abc import Callable

from PySide6.QtGui import QKeySequence

from sifdesk.language import _
from sifdesk.office.core.rights import Right
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import Button

_LONGEST = 60  # characters of the button's text


class UndoButton(Button):
    """Stands in the status bar from a save until the user's next piece of work.

    It follows the journal, so no form needs to know of it.
    """

    def __init__(self, context: AppContext, is_locked: Callable[[], bool]) -> None:
        super().__init__(autoDefault=False)
        self._context, self._is_locked = context, is_locked
        self._opened_at, self._entry = context.access.entry, 0
        self.clicked.connect(self._ask)
        context.changed.connect(self.refresh)
        self.hide()

    def refresh(self) -> None:
        if self._is_locked():
            self.hide()
        else:
            self._context.load(self, self._read, self._show)

    def _read(self) -> tuple[int, str]:
        office = self._context.office
        if office.last_entry() == self._opened_at or not office.may(Right.KEEP_REGISTER):
            return 0, ""
        from sifdesk.office.register.undo import just_saved  # the window opens without it

        saved = just_saved(office, self._opened_at)
        return (saved.entry, saved.what) if saved else (0, "")

    def _show(self, saved: tuple[int, str]) -> None:
        self._entry, what = saved
        what = what if len(what) <= _LONGEST else what[:_LONGEST] + "…"
        self.setText(_("Undo ({what})", what=what.replace("&", "&&")))
        self.setShortcut(QKeySequence.StandardKey.Undo)
        self.setVisible(bool(self._entry) and not self._is_locked())

    def _ask(self) -> None:
        from sifdesk.ui.register.undo import ask_to_undo

        ask_to_undo(self._context, self._entry)
