"""The report of fires by place, cause, month and repeat claimant."""

from PySide6.QtCore import QSignalBlocker

from sifdesk.language import _
from sifdesk.law.quantities import Measure
from sifdesk.letters.kinds.fire_statistics import headline_of, notes_on, report_of_fires
from sifdesk.office.fires.statistics import (
    GROUPINGS,
    CountedFire,
    FireGroup,
    FireStatistics,
    Grouping,
    fire_statistics,
)
from sifdesk.ui.kit.back_button import back_button
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, figure, money
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, combo_box, label, row


class ReportPage(Screen):
    """A line for each group of fires, with the chosen line's fires below."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.by, self.year = combo_box(_("Group by")), combo_box(_("Crop year"))
        self.by.addItems([_(title) for title in GROUPINGS.values()])
        self.year.addItem(_("Every crop year"), None)
        for box in (self.by, self.year):
            box.currentIndexChanged.connect(lambda: self.refresh())
        self._headline, self._note = label("", "heading"), label("", "muted")
        headings = [
            Heading("name", _("Name"), stretch=True),
            Heading("fires", _("Fires"), right=True),
            Heading("undecided", _("Undecided"), right=True),
            figure("area_burnt", _("Area burnt"), Measure.HECTARES),
            figure("cane_lost", _("Cane lost"), Measure.TONNES),
            figure("cane_compensated", _("Cane compensated"), Measure.TONNES),
            money("to_planters", _("To planters")),
            money("to_millers", _("To millers")),
        ]
        self._total: FireGroup | None = None
        self.groups = Table(
            context,
            _("Report of fires"),
            headings,
            _("There is no such fire. Choose another crop year."),
            of=FireGroup,
            bold=lambda group: group is self._total,
        )
        headings = [
            Heading("fire.reference", _("Reference")),
            day("fire.fire_date", _("Date of the fire")),
            Heading("claimant", _("Cultivator"), stretch=True),
            Heading("fire.holding", _("Holding")),
            figure("fire.cane_lost", _("Cane lost"), Measure.TONNES),
            money("to_planters", _("To planters")),
        ]
        empty = _("Choose a line above to see its fires. Each opens with its working.")
        self.fires = Table(context, _("Fires"), headings, empty, of=CountedFire)
        self.groups.selected.connect(lambda one: self.fires.show_rows(one.members if one else []))
        self.fires.opened.connect(lambda one: context.go("fires", one.fire.reference))
        back = back_button(self, _("Back"), lambda: context.go("fires", "stage", None))
        top = row(
            back,
            label(_("Report of fires"), "title", wrap=False),
            STRETCH,
            label(_("Group by"), wrap=False),
            self.by,
            self.year,
            button(_("Export…"), self.groups.export),
            button(_("Print…"), self._print),
        )
        whole = column(top, self._headline, self._note, self.groups, self.fires, margin=MARGIN)
        whole.setStretchFactor(self.groups, 2)
        whole.setStretchFactor(self.fires, 1)
        self.setLayout(whole)

    def start(self) -> None:
        self.by.setFocus()

    def refresh(self) -> None:
        by, year = list(GROUPINGS)[self.by.currentIndex()], self.year.currentData()
        self.context.load(
            self,
            lambda: fire_statistics(self.office, by, year),
            lambda found: self._show(by, found),
        )

    def _show(self, by: Grouping, found: FireStatistics) -> None:
        with QSignalBlocker(self.year):
            for year in found.crop_years:
                if self.year.findData(year) < 0:
                    self.year.addItem(_("Crop year {year}", year=year), year)
        self._total = total = found.total
        self.groups.show_rows([*found.groups, total] if found.groups else [])
        self._headline.setText(headline_of(total))
        self._note.setText(" ".join(notes_on(found, by)))

    def _print(self) -> None:
        office, year = self.office, self.year.currentData()
        show_letters(self.context, _("Report of fires"), lambda: [report_of_fires(office, year)])
