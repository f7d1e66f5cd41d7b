"""What the shell expects of a screen, and of a page within one."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QPushButton, QTabBar, QTabWidget, QWidget

from sifdesk.language import _
from sifdesk.office.core.rights import Right
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import button

if TYPE_CHECKING:
    from sifdesk.ui.kit.table import Table

R = TypeVar("R")
MARGIN = 16


class Screen(QWidget):
    """A screen of the sidebar, or a page within one."""

    def __init__(self, context: AppContext) -> None:
        super().__init__()
        self.context, self.office = context, context.office

    def button_for(
        self, right: Right, text: str, action: Callable[[], object], role: str = ""
    ) -> QPushButton:
        """Make a button that only those with this right see. The use case checks it again."""
        made = button(text, action, role)
        if not self.context.may(right):
            made.setFixedSize(0, 0)  # survives setVisible(True)
            made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return made

    def on_current(self, table: "Table[R]", action: Callable[[R], object]) -> Callable[[], None]:
        """Return a button's action that works on the chosen row, or on the only one."""

        def act() -> None:
            if table.rows.rowCount() == 1:
                table.selectRow(0)
            if table.current:
                action(table.current)
            else:
                self.context.tell(_("Choose a row first."))

        return act

    def refresh(self) -> None:
        """Read the records again, on coming into view or when they change while in view."""

    def show_place(self, *place: Any) -> None:
        """Go to a record or a step, as asked by Today, a search or another screen."""

    def take_focus(self) -> None:
        """Focus the tabs, or else the first control."""
        usable = [
            one
            for one in (*self.findChildren(QTabBar), *self.findChildren(QWidget))
            if one.focusPolicy() & Qt.FocusPolicy.TabFocus and one.isVisible() and one.isEnabled()
        ]
        if usable:
            usable[0].setFocus(Qt.FocusReason.TabFocusReason)

    def minimumSizeHint(self) -> QSize:
        """Ask for no room while hidden, so that the page in view need not scroll."""
        return QSize(0, 0) if self.isHidden() else super().minimumSizeHint()

    def heightForWidth(self, width: int) -> int:
        return 0 if self.isHidden() else super().heightForWidth(width)


class Tabs(QTabWidget):
    """Pages of which only the one in view is read from the database."""

    def __init__(self, pages: Mapping[str, Screen]) -> None:
        super().__init__()
        for title, page in pages.items():
            self.addTab(page, title)
        self.currentChanged.connect(lambda: self.refresh())

    def refresh(self) -> None:
        page = self.currentWidget()
        if isinstance(page, Screen):
            page.refresh()
