"""The first two steps: returns in, and prices and rankings."""

from sifdesk.language import _, current
from sifdesk.office.books import definitions
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import Step, YearStatus
from sifdesk.ui.crop_year.step import MissingTable, StepPage, YearBooks
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import column, row


class Returns(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.missing = MissingTable(context)
        shown = (
            definitions.HARVESTS,
            definitions.FACTORY_RETURNS,
            definitions.REGISTRATIONS,
            definitions.FIRES,
            definitions.AREAS,
        )
        self.books = YearBooks(context, shown)
        top = row(
            self.banner,
            self.button_for(Right.KEEP_REGISTER, _("Import files"), lambda: context.go("books")),
        )
        top.setStretchFactor(self.banner, 1)
        self.setLayout(column(top, self.missing, self.books))

    def show_status(self, status: YearStatus) -> None:
        text = _(
            "Harvest returns are in for {returned} of the {holdings} holdings to be harvested.",
            returned=current().number(status.returned),
            holdings=current().number(status.to_harvest),
        )
        if not status.to_harvest:
            text = _("No holding is registered for this crop year. Import the books to begin.")
        self.banner.say(text, "good" if status.is_done(Step.RETURNS) else "warning")
        self.missing.show_missing(status.missing_at(Step.RETURNS))
        self.books.show_year(status.crop_year)


class Prices(StepPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.missing = MissingTable(context)
        self.books = YearBooks(
            context, (definitions.PRICES, definitions.RANKINGS, definitions.YIELDS)
        )
        self.setLayout(column(self.banner, self.missing, self.books))

    def show_status(self, status: YearStatus) -> None:
        missing = status.missing_at(Step.PRICES)
        if missing:
            self.banner.say(_("The year cannot be assessed without the figures below."), "warning")
        else:
            self.banner.say(
                _(
                    "No price or ranking is missing. A ranking follows from last year's approved "
                    "assessment, unless the Board assigns one here."
                )
            )
        self.missing.show_missing(missing)
        self.books.show_year(status.crop_year)
