"""A list of records that can be added to and changed."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store.schema import Journalled
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row

R = TypeVar("R", bound=Journalled)


class Panel(Screen, Generic[R]):
    """A table of records with buttons to add one, change one and see its history."""

    def __init__(
        self,
        context: AppContext,
        name: str,
        headings: Sequence[Heading],
        empty: str,
        read: Callable[[Office], list[R]],
        of: type[R],
    ) -> None:
        super().__init__(context)
        self._read = read
        self.table = Table(context, name, headings, empty, of=of)
        if self.context.may(Right.KEEP_TEA):
            self.table.opened.connect(self.edit)
        self._tools = row(self.table.filter_box(), STRETCH)
        self.add_tool(_("Add…"), lambda: self.edit(None), "primary")
        self.add_tool(_("Change…"), self.table.open_current)
        history = self.on_current(
            self.table, lambda seen: show_history(context, of.table, seen.key)
        )
        self.above_table = column(self._tools)
        foot = row(STRETCH, button(_("History"), history))
        self.setLayout(column(self.above_table, self.table, foot))

    def add_tool(
        self, text: str, action: Callable[[], object], role: str = "", right: Right = Right.KEEP_TEA
    ) -> None:
        """Add a button above the table, for those who have this right."""
        self._tools.addWidget(tool := self.button_for(right, text, action, role))
        if self.layout() and (before := self.table.previousInFocusChain()):
            self.setTabOrder(before, tool)  # or Tab would reach it only after the table

    def refresh(self) -> None:
        self.context.load(self, lambda: self._read(self.office), self.table.show_rows)

    def edit(self, seen: R | None) -> None:
        """Open the form for this record, or for a new one."""
        raise NotImplementedError
