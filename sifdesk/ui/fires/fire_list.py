"""Fires by stage."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSignalBlocker

from sifdesk.language import _, current
from sifdesk.law.quantities import Measure
from sifdesk.office.core.paging import ByKey
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.lists import count_by_stage, fire_list
from sifdesk.office.fires.stages import INSPECTED, REPORTED, STAGES
from sifdesk.office.users.accounts import names_of_users
from sifdesk.store.rows import Record
from sifdesk.ui.fires.dialogs import ask_for_inspector
from sifdesk.ui.fires.parts import named
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, figure
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, row


class FireList(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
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
        self.table = Table(context, _("Fires"), headings, empty)
        self.table.opened.connect(lambda fire: context.go("fires", fire["reference"]))
        self.stage = combo_box(_("Stage"))
        for stage in (None, *STAGES):
            self.stage.addItem("", stage)
        self.stage.currentIndexChanged.connect(lambda: self.refresh())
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
        office, stage = self.office, self.stage.currentData()
        self.context.load(
            self, lambda: (fire_list(office, stage), count_by_stage(office)), self._show
        )

    def show_place(self, *place: object) -> None:
        self.stage.setCurrentIndex(max(0, self.stage.findData(place[0])))

    def _show(self, found: tuple[Sequence[Record], dict[str | None, int]]) -> None:
        fires, counts = found
        with QSignalBlocker(self.stage):
            for place, stage in enumerate((None, *STAGES)):
                name = _(STAGES[stage]) if stage else _("Every stage")
                self.stage.setItemText(place, f"{name} ({current().number(counts[stage])})")
        name_of = names_of_users(self.office)
        self.table.show_rows(
            ByKey(fires, lambda page: [f and f | {"with": _holder(f, name_of)} for f in page])
        )

    def _assign(self) -> None:
        if references := [fire["reference"] for fire in self.table.chosen]:
            ask_for_inspector(self.context, references)
        else:
            self.context.tell(_("Choose a row first."))


def _holder(fire: Record, name_of: Callable[[str], str]) -> str | None:
    if fire["is_unconfirmed"]:
        return _("A supervisor, to confirm")
    holders = {REPORTED: _("The office"), INSPECTED: _("A supervisor")}
    return name_of(fire["inspector"]) if fire["inspector"] else holders.get(fire["stage"])
