"""Letters: what has been issued, the batches, and forms for the insured."""

from sifdesk.language import _
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.widgets import column, label
from sifdesk.ui.letters.batches import BatchesPage
from sifdesk.ui.letters.blank_forms import FormsPage
from sifdesk.ui.letters.issued import IssuedPage


class Letters(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.issued, self.batches, self.forms = (
            IssuedPage(context),
            BatchesPage(context),
            FormsPage(context),
        )
        self.tabs = Tabs(
            {_("Letters issued"): self.issued, _("Batches"): self.batches, _("Forms"): self.forms}
        )
        self.setLayout(column(label(_("Letters"), "title"), self.tabs, margin=MARGIN))

    def refresh(self) -> None:
        self.tabs.refresh()

    def show_place(self, *place: object) -> None:
        if place:
            self.tabs.setCurrentWidget(self.issued)
            self.issued.show_place(*place)
