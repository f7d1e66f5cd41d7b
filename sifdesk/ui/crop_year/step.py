"""What the steps of a crop year have in common."""

from collections.abc import Sequence

from sifdesk.language import _, current
from sifdesk.law.missing import Missing
from sifdesk.office.core.columns import Book
from sifdesk.office.crop_year.status import YearStatus
from sifdesk.store.schema import BookRecord
from sifdesk.ui.kit.book_rows import BookPanel, open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen, Tabs
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import Banner
from sifdesk.ui.settings.rates import enter_rate


class StepPage(Screen):
    """The page of one step."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.banner = Banner()

    def show_status(self, status: YearStatus) -> None:
        raise NotImplementedError


class YearBooks(Tabs):
    """Tabs that show one crop year's rows of some books."""

    def __init__(self, context: AppContext, books: Sequence[Book[BookRecord]]) -> None:
        self.panels = {book.name: BookPanel(context, book) for book in books}
        super().__init__({_(panel.book.title): panel for panel in self.panels.values()})

    def show_year(self, crop_year: int) -> None:
        for panel in self.panels.values():
            panel.crop_year = crop_year
        self.refresh()


class MissingTable(Table[Missing]):
    """Lists the missing figures. Each line opens the form that supplies it."""

    def __init__(self, context: AppContext) -> None:
        heading = Heading(
            "what",
            _("Missing figure (double-click to enter it)"),
            current().say,
            stretch=True,
        )
        super().__init__(
            context, _("Missing figures"), [heading], of=Missing, wrap=True, sortable=False
        )
        self.setMaximumHeight(170)
        self.opened.connect(self._enter)
        self.hide()

    def show_missing(self, missing: Sequence[Missing]) -> None:
        self.show_rows(missing)
        self.setVisible(bool(missing))

    def _enter(self, missing: Missing) -> None:
        where = missing.where
        if where.book == "rates":
            rate, crop_year = where.key
            enter_rate(self._context, str(rate), int(crop_year))
        else:
            open_source(self._context, where, current().say(missing.what))
