"""Settings."""

from typing import Any

from sifdesk.language import _
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.widgets import column, label
from sifdesk.ui.screens import SETTINGS, usable


class Settings(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        entries = usable(SETTINGS, self.context)
        self.pages = {entry.key: entry.build(context) for entry in entries}
        self.tabs = Tabs({_(entry.title): self.pages[entry.key] for entry in entries})
        self.setLayout(column(label(_("Settings"), "title"), self.tabs, margin=MARGIN))

    def refresh(self) -> None:
        self.tabs.refresh()

    def show_place(self, *place: Any) -> None:
        if place and place[0] in self.pages:
            self.tabs.setCurrentWidget(self.pages[place[0]])
