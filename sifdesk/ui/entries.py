"""How a part of the product puts its screens in the sidebar and its pages in Settings."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.screen import Screen


class Entry(NamedTuple):
    key: str
    title: str
    widget: str  # "module:Class" under sifdesk.ui, imported only when it is first shown
    right: Right = Right.SEE_REGISTER
    when: Callable[[Office], bool] = lambda office: True

    def build(self, desk: Desk) -> Screen:
        module, name = self.widget.split(":")
        screen: Screen = getattr(import_module(f"sifdesk.ui.{module}"), name)(desk)
        return screen


def usable(entries: tuple[Entry, ...], office: Office) -> list[Entry]:
    rights = office.rights()
    return [entry for entry in entries if entry.right in rights and entry.when(office)]
