"""How much of the island has had a routine visit."""

from sifdesk.language import _
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.visits.coverage import Coverage, Covered, all_rounds, coverage_of
from sifdesk.office.visits.rounds import year_to_plan
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import column, combo_box, label, row


class CoverageTab(Screen):
    """The tab that counts a crop year's visits, by factory area and by inspector."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.year, self.headline = combo_box(_("Crop year")), label("", "heading")
        self.year.activated.connect(lambda: self.refresh())
        self.by_area = self._table(_("Factory area"))
        self.by_inspector = self._table(_("Inspector"))
        top = row(self.year, self.headline)
        top.setStretchFactor(self.headline, 1)
        whole = column(top, self.by_area, self.by_inspector)
        whole.setStretchFactor(self.by_area, 3)
        whole.setStretchFactor(self.by_inspector, 2)
        self.setLayout(whole)

    def _table(self, title: str) -> Table[Covered]:
        headings = [
            Heading("name", title, stretch=True),
            figure("holdings", _("Holdings"), Measure.COUNT),
            figure("visited", _("Visited"), Measure.COUNT),
            figure("share", _("Share visited"), Measure.PERCENT),
            figure("area_visited", _("Area visited"), Measure.HECTARES),
            figure("due", _("To do"), Measure.COUNT),
            figure("overdue", _("Overdue"), Measure.COUNT),
        ]
        empty = _("Nothing is planned or visited in this crop year.")
        return Table(self.context, title, headings, empty, of=Covered, bold=lambda c: c.overdue)

    def refresh(self) -> None:
        office, chosen = self.office, self.year.currentData()

        def read() -> tuple[list[int], int, Coverage]:
            usual = year_to_plan(office)
            years = {usual, *(one.crop_year for one in all_rounds(office))}
            return (
                sorted(years, reverse=True),
                chosen or usual,
                coverage_of(office, chosen or usual),
            )

        self.context.load(self, read, lambda found: self._show(*found))

    def _show(self, years: list[int], shown: int, found: Coverage) -> None:
        self.year.clear()
        for year in years:
            self.year.addItem(str(year), year)
        self.year.setCurrentText(str(shown))
        self.headline.setText(
            _(
                "{visited} of {count} holdings have been visited ({share}), and {rounds} of the 3 "
                "rounds planned.",
                visited=Quantity(found.whole.visited, Measure.COUNT),
                count=Quantity(found.whole.holdings, Measure.COUNT),
                share=Quantity(found.whole.share, Measure.PERCENT),
                rounds=found.rounds,
            )
        )
        self.by_area.show_rows(found.by_area)
        self.by_inspector.show_rows(found.by_inspector)
