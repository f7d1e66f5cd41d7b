"""Returns (s45): who owes which, calling for one, and marking it received."""

from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.working import Source
from sifdesk.office.books.definitions import ACCOUNT, CROP_YEAR
from sifdesk.office.core import clock
from sifdesk.office.core.columns import date_column, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.register import returns
from sifdesk.office.register.returns import ExpectedReturn
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, row
from sifdesk.ui.register.printing import print_call

_CALL = [
    ACCOUNT,
    CROP_YEAR,
    text_column("wanted", N_("Information required")),
    date_column("due_on", N_("To be received by")),
]
_RECEIVED = date_column("received_on", N_("Received on"))


class ReturnsPage(Screen):
    """The returns expected for a crop year, and whether each has come."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.crop_year = 0
        headings = [
            Heading("state", _("State")),
            Heading("wanted", _("Information required"), stretch=True),
            Heading("name", _("Name"), stretch=True),
            Heading("account", _("Account")),
            day("call.due_on", _("To be received by")),
        ]
        self.table = Table(
            context,
            _("Returns"),
            headings,
            _("No return is outstanding for this crop year."),
            of=ExpectedReturn,
        )
        self.table.opened.connect(self._enter)
        keep = partial(self.button_for, Right.KEEP_REGISTER)
        tools = row(
            self.table.filter_box(),
            STRETCH,
            self.button_for(Right.ISSUE_LETTERS, _("Print the call…"), self._print),
            keep(_("Call for a return…"), self._call),
            keep(_("Mark as received…"), self.table.open_current, "primary"),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        read = partial(returns.returns_of, self.office, self.crop_year)
        self.context.load(self, read, self.table.show_rows)

    def _call(self) -> None:
        if owed := self.table.current:
            call_for_return(self.context, self.crop_year, owed.account, owed.wanted)
        else:
            call_for_return(self.context, self.crop_year)

    def _print(self) -> None:
        if (owed := self.table.current) and owed.call:
            print_call(self.context, owed.call)
        else:
            self.context.tell(_("Choose a return that has been called for."))

    def _enter(self, owed: ExpectedReturn) -> None:
        """Open the form on which the return is entered, or marked as received."""
        context, year = self.context, owed.crop_year
        if owed.holding:
            open_source(context, Source("harvests", (year, owed.holding)))
        elif owed.enlarged_area:
            open_source(context, Source("factory_returns", (year, owed.enlarged_area)))
        elif owed.call:
            save = partial(returns.receive_return, context.office, owed.call)
            start = {"received_on": owed.call.received_on or clock.today()}
            ask(
                context,
                _("Mark the return as received"),
                [_RECEIVED],
                save,
                start,
                intro=owed.wanted,
            )


def call_for_return(
    context: AppContext, crop_year: int, account: str | None = None, wanted: str | None = None
) -> None:
    """Open the form that calls for a return, and show the letter once it is saved."""
    save = partial(returns.call_for_return, context.office)
    start = {"crop_year": crop_year, "account": account, "wanted": wanted}
    dialog = ask(context, _("Call for a return"), _CALL, save, start)
    dialog.saved.connect(partial(print_call, context))
