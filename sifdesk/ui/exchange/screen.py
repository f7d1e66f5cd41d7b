"""Exchange: bundles in and out, and what they leave for a person to settle."""

from pathlib import Path

from sifdesk.language import _
from sifdesk.sync.conflicts import declined_changes, open_conflicts
from sifdesk.ui.exchange.queues import ConflictsPage, DeclinedPage
from sifdesk.ui.exchange.stations import StationsPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.widgets import column, label


class ExchangeScreen(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.stations = StationsPage(context)
        self.conflicts, self.declined = ConflictsPage(context), DeclinedPage(context)
        self.tabs = Tabs(
            {
                _("Stations"): self.stations,
                _("Conflicts"): self.conflicts,
                _("Not accepted"): self.declined,
            }
        )
        self.setLayout(column(label(_("Exchange"), "title"), self.tabs, margin=MARGIN))

    def refresh(self) -> None:
        self.tabs.refresh()
        self.context.load(
            self,
            lambda: (len(open_conflicts(self.office)), len(declined_changes(self.office))),
            self._show_counts,
        )

    def show_place(self, *place: object) -> None:
        pages: dict[object, Screen] = {("conflicts",): self.conflicts, ("declined",): self.declined}
        self.tabs.setCurrentWidget(pages.get(place, self.stations))
        if place[:1] == ("bundle",):
            self.stations.preview([file for file in place if isinstance(file, Path)])

    def _show_counts(self, counts: tuple[int, int]) -> None:
        titles = (_("Conflicts"), _("Not accepted"))
        for tab, (title, count) in enumerate(zip(titles, counts, strict=True), 1):
            self.tabs.setTabText(tab, f"{title} ({count})" if count else title)
