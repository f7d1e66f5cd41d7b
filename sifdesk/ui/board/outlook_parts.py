"""What the tabs for the years ahead and for reforms share."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.letters.kinds.outlook import outlook_report
from sifdesk.office.outlook.assumptions import kept_assumptions
from sifdesk.office.outlook.results import Comparison, PremiumLevel
from sifdesk.office.outlook.starting_point import year_to_start_from
from sifdesk.office.outlook.wording import assumptions_of
from sifdesk.sheets.write.outlook import write_outlook_workbook
from sifdesk.store.tables.outlook import Assumptions
from sifdesk.ui.board.page import BoardPage
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.table import Table

if TYPE_CHECKING:
    from sifdesk.office.outlook.years_ahead import YearsAhead

T = TypeVar("T")
# What was last typed in each window, which both tabs work from. It is stored only on request.
_TYPED: WeakKeyDictionary[AppContext, Assumptions] = WeakKeyDictionary()


class Note(NamedTuple):
    text: str


class AheadPage(BoardPage):
    """A tab that shows a result for the years ahead, with its assumptions."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.compared: Comparison | None = None
        self.level: PremiumLevel | None = None
        headings = [Heading("text", _("Assumptions"), stretch=True)]
        self.notes = Table(context, _("Assumptions"), headings, of=Note, wrap=True, sortable=False)
        self.notes.horizontalHeader().hide()

    def assume(self, assumed: Assumptions) -> None:
        _TYPED[self.context] = assumed

    def assumed(self) -> Assumptions:
        """Return what was last typed, or else what the office keeps."""
        return _TYPED.get(self.context) or kept_assumptions(self.office)

    def years_ahead(self) -> "YearsAhead":
        """Read what an outlook needs. Call it in the background."""
        from sifdesk.office.outlook.years_ahead import YearsAhead

        year = year_to_start_from(self.office, self.crop_year)
        return YearsAhead(self.office, year, self.assumed())

    def keep_result(self, result: Comparison | Refused) -> Comparison | None:
        """Remember a result and show its assumptions, or forget the last one after a refusal."""
        self.compared = compared = None if isinstance(result, Refused) else result
        notes = assumptions_of(compared.basis, compared.projections) if compared else []
        self.notes.show_rows([Note(text) for text in notes])
        return compared

    def print_result(self) -> None:
        compared, level = self.compared, self.level
        if compared:
            self.show_letter(
                _("The years ahead"), lambda: outlook_report(self.office, compared, level)
            )

    def export_result(self) -> None:
        if compared := self.compared:
            write = partial(write_outlook_workbook, compared, self.level)
            save_sheet(self.context, "outlook.xlsx", write, "Excel (*.xlsx)")


def or_refusal(work: Callable[[], T]) -> T | Refused:
    """Return a refusal in place of raising it, so that it can be shown on the page."""
    try:
        return work()
    except Refused as refusal:
        return refusal
