"""Fires by stage."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker

from sifdesk.language import _, current
from sifdesk.law.quantities import Measure
from sifdesk.office.core.paging import ByKey
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.lists import FireSummary, count_by_stage, fire_list
from sifdesk.office.fires.stages import STAGE_NAMES, Stage
from sifdesk.ui.fires.dialogs import ask_for_inspector
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, figure, named
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, row

_CHOICES = (None, *Stage)  # None is every stage


class FireRow(NamedTuple):
    """A fire in the list, and who must act on it next."""

    summary: FireSummary
    responsible: str | None


class FireList(Screen):
    """The tab that lists the fires at a chosen stage."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("summary.reference", _("Reference")),
            day("summary.fire.fire_date", _("Date of the fire")),
            Heading("summary.cultivator.name", _("Cultivator"), stretch=True),
            Heading("summary.fire.holding", _("Holding")),
            Heading("summary.cultivator.locality", _("Locality")),
            figure("summary.area_burnt", _("Area burnt"), Measure.HECTARES),
            named("summary.status.stage", _("Stage"), STAGE_NAMES),
            Heading("responsible", _("Waiting for")),
            Heading("summary.days", _("Days"), right=True),
        ]
        empty = _(
            "There are no fires at this stage. Record one when its letter arrives, or "
            "choose another stage."
        )
        self.table = Table(context, _("Fires"), headings, empty, of=FireRow)
        self.table.opened.connect(lambda one: context.go("fires", one.summary.reference))
        self.stage = combo_box(_("Stage"))
        self.stage.addItems([""] * len(_CHOICES))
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
        office, stage = self.office, _CHOICES[self.stage.currentIndex()]
        self.context.load(
            self, lambda: (fire_list(office, stage), count_by_stage(office)), self._show
        )

    def show_place(self, *place: object) -> None:
        self.stage.setCurrentIndex(_CHOICES.index(place[0]) if place[0] in _CHOICES else 0)

    def _show(self, found: tuple[Sequence[FireSummary], dict[Stage | None, int]]) -> None:
        fires, counts = found
        with QSignalBlocker(self.stage):
            for place, stage in enumerate(_CHOICES):
                name = _(STAGE_NAMES[stage]) if stage else _("Every stage")
                self.stage.setItemText(place, f"{name} ({current().number(counts[stage])})")
        name_of = self.context.access.name_of
        self.table.show_rows(
            ByKey(fires, lambda page: [FireRow(one, _responsible(one, name_of)) for one in page])
        )

    def _assign(self) -> None:
        if references := [one.summary.reference for one in self.table.chosen]:
            ask_for_inspector(self.context, references)
        else:
            self.context.tell(_("Choose a row first."))


def _responsible(fire: FireSummary, name_of: Callable[[str], str]) -> str | None:
    if fire.is_unconfirmed:
        return _("A supervisor's confirmation")
    if fire.status.inspector:
        return name_of(fire.status.inspector)
    by_stage = {Stage.REPORTED: _("The office"), Stage.INSPECTED: _("A supervisor")}
    return by_stage.get(fire.status.stage)
