"""Fires by stage."""

from collections import Counter
from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker

from sifdesk.language import _, current
from sifdesk.law.quantities import Measure
from sifdesk.office.fires.reports import names_of_users
from sifdesk.office.fires.stages import INSPECTED, OPEN, REPORTED, STAGES, fire_list
from sifdesk.office.rights import Right
from sifdesk.store.rows import Record
from sifdesk.ui.desk import Desk
from sifdesk.ui.fires.dialogs import ask_for_inspector
from sifdesk.ui.fires.parts import named
from sifdesk.ui.kit.models import Heading, day, figure
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, row

ALL = "all"


class FireList(Screen):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._fires: list[Record] = []
        headings = [
            Heading("reference", _("Reference")),
            day("fire_date", _("Date of the fire")),
            Heading("name", _("Cultivator"), stretch=True),
            Heading("holding", _("Holding")),
            figure("area_burnt", _("Area burnt"), Measure.HECTARES),
            named("stage", _("Stage"), STAGES),
            Heading("with", _("With")),
            Heading("days", _("Days"), right=True),
        ]
        empty = _("No fire here. Record one when its letter arrives, or choose another stage.")
        self.table = Table(desk, _("Fires"), headings, empty)
        self.table.opened.connect(lambda fire: desk.go("fires", fire["reference"]))
        self.stage = combo_box(_("Stage"))
        for stage in (ALL, *STAGES):
            self.stage.addItem("", stage)
        self.stage.currentIndexChanged.connect(lambda: self._show(self._fires))
        tools = row(
            self.stage,
            self.table.filter_box(),
            STRETCH,
            self.button_for(Right.KEEP_REGISTER, _("Assign…"), self._assign),
            button(_("Open"), self.table.open_current),
            button(_("Export…"), self.table.export),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.desk.load(self, lambda: fire_list(self.office), self._show)

    def show_place(self, *place: object) -> None:
        self.stage.setCurrentIndex(max(0, self.stage.findData(place[0])))

    def _show(self, fires: list[Record]) -> None:
        self._fires = sorted(fires, key=lambda fire: fire["stage"] not in OPEN)
        counts = Counter(fire["stage"] for fire in fires) + Counter({ALL: len(fires)})
        with QSignalBlocker(self.stage):
            for place, (stage, name) in enumerate({ALL: _("Every stage"), **STAGES}.items()):
                self.stage.setItemText(place, f"{_(name)} ({current().number(counts[stage])})")
        name_of = names_of_users(self.office)
        self.table.show_rows(
            [
                fire | {"with": _holder(fire, name_of)}
                for fire in self._fires
                if self.stage.currentData() in (ALL, fire["stage"])
            ]
        )

    def _assign(self) -> None:
        if references := [fire["reference"] for fire in self.table.chosen]:
            ask_for_inspector(self.desk, references)
        else:
            self.desk.tell(_("Choose a row first."))


def _holder(fire: Record, name_of: Callable[[str], str]) -> str | None:
    if fire["is_unconfirmed"]:
        return _("A supervisor, to confirm")
    holders = {REPORTED: _("The office"), INSPECTED: _("A supervisor")}
    return name_of(fire["inspector"]) if fire["inspector"] else holders.get(fire["stage"])
