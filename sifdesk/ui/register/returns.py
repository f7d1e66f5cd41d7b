"""Returns (s45): who owes which, calling for one, and marking it received."""

from datetime import date
from functools import partial

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.working import Source
from sifdesk.office.books.definitions import ACCOUNT, CROP_YEAR
from sifdesk.office.core import clock
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.paging import ByKey
from sifdesk.office.core.rights import Right
from sifdesk.office.register import returns
from sifdesk.store.rows import Record
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.record_forms import dated
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, row
from sifdesk.ui.register.printing import print_call

_CALL = [
    ACCOUNT,
    CROP_YEAR,
    Column("wanted", N_("What is wanted"), Kind.TEXT),
    Column("due_on", N_("To come by"), Kind.DATE),
]
_RECEIVED = Column("received_on", N_("Received on"), Kind.DATE)


class ReturnsPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.crop_year = 0
        headings = [
            Heading("state", _("State")),
            Heading("wanted", _("What is wanted"), stretch=True),
            Heading("name", _("Name"), stretch=True),
            Heading("account", _("Account")),
            day("due_on", _("To come by")),
        ]
        self.table = Table(
            context, _("Returns"), headings, _("Nothing is owed for this crop year.")
        )
        self.table.opened.connect(self._enter)
        keep = partial(self.button_for, Right.KEEP_REGISTER)
        tools = row(
            self.table.filter_box(),
            STRETCH,
            self.button_for(Right.ISSUE_LETTERS, _("Print the call…"), self._print),
            keep(_("Call for a return…"), self._call),
            keep(_("It has come…"), self.table.open_current, "primary"),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        year = self.crop_year
        self.context.load(
            self,
            lambda: ByKey(
                returns.returns_of(self.office, year),
                lambda page: [{**one, "state": _state(one)} for one in page],
            ),
            self.table.show_rows,
        )

    def _call(self) -> None:
        owed = self.table.current or {}
        start = {"account": owed.get("account"), "wanted": owed.get("wanted")}
        call_for_return(self.context, {**start, "crop_year": self.crop_year})

    def _print(self) -> None:
        if (call := self.table.current) and call["kind"] == returns.CALL:
            print_call(self.context, call)
        else:
            self.context.tell(_("Choose a return that has been called for."))

    def _enter(self, owed: Record) -> None:
        context, year = self.context, owed["crop_year"]
        if owed["kind"] == returns.HARVEST:
            open_source(context, Source("harvests", (year, owed["holding"])))
        elif owed["kind"] == returns.FACTORY:
            open_source(context, Source("factory_returns", (year, owed["enlarged_area"])))
        else:
            FormDialog(
                context,
                _("The return has come"),
                Form(
                    context, [_RECEIVED], {"received_on": owed["received_on"] or str(clock.today())}
                ),
                lambda values: returns.receive_return(
                    context.office, owed, date.fromisoformat(values["received_on"])
                ),
                intro=owed["wanted"],
            ).open()


def call_for_return(context: AppContext, start: Record) -> None:
    dialog = FormDialog(
        context,
        _("Call for a return"),
        Form(context, _CALL, start),
        lambda values: returns.call_for_return(context.office, **dated(values, _CALL)),
    )
    dialog.saved.connect(partial(print_call, context))
    dialog.open()


def _state(one: Record) -> str:
    if one.get("received_on"):
        return _("Came on {day}", day=current().date(one["received_on"]))
    if one["has_come"]:
        return _("Has come")
    return _("Overdue") if one.get("due_on", "9") < clock.today().isoformat() else _("Owed")
