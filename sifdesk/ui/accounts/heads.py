"""The accountant's own heads, the general ledger's codes, and the exports for other software."""

from datetime import date
from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.accounts import codes, heads
from sifdesk.office.accounts.codes import Place
from sifdesk.office.accounts.heads import SIDES, Head
from sifdesk.office.accounts.periods import DAY, Period, period_of
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import choice_column, optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.sheets.write.accounts import write_coded_journal
from sifdesk.sheets.write.beancount import write_beancount
from sifdesk.ui.accounts import fields
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, named
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row

_NAME = text_column("name", N_("Name"))
_STATES = {"open": N_("In use"), "retired": N_("No longer used")}


class HeadsPage(Screen):
    """The page of heads and codes."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("name", _("Name"), stretch=True),
            named("side", _("Kind"), SIDES),
            named("named.retired", _("State"), {False: _STATES["open"], True: _STATES["retired"]}),
        ]
        empty = _("Add a head, such as Audit fees or Rent, to give it a line in the statements.")
        self.heads = Table(context, _("Your own heads"), headings, empty, of=Head)
        self.heads.opened.connect(self._change_head)
        headings = [Heading("name", _("Head or account"), stretch=True), Heading("code", _("Code"))]
        self.codes = Table(context, _("General ledger codes"), headings, of=Place)
        self.codes.opened.connect(self._set_code)
        keeper = partial(self.button_for, Right.KEEP_LEDGER)
        of_heads = row(
            label(_("Your own heads"), "heading", wrap=False),
            STRETCH,
            keeper(_("Change…"), self.heads.open_current),
            keeper(_("Add a head…"), self._add_head),
        )
        of_codes = row(
            label(_("General ledger codes"), "heading", wrap=False),
            STRETCH,
            keeper(_("Enter the code…"), self.codes.open_current),
            button(_("Export for Beancount…"), self._export_beancount),
            button(_("Export for the general ledger…"), self._ask_for_period, "primary"),
        )
        page = column(of_heads, self.heads, of_codes, self.codes)
        page.setStretchFactor(self.heads, 1)
        page.setStretchFactor(self.codes, 2)
        self.setLayout(page)

    def refresh(self) -> None:
        def own_heads() -> list[Head]:
            return [head for head in heads.heads_of(self.office).values() if head.named]

        self.context.load(self, own_heads, self.heads.show_rows)
        self.context.load(self, partial(codes.places, self.office), self.codes.show_rows, "codes")

    def _add_head(self) -> None:
        columns = [_NAME, choice_column("side", N_("Kind"), SIDES)]
        ask(self.context, _("Add a head"), columns, partial(heads.add_head, self.office))

    def _change_head(self, head: Head) -> None:
        def save(name: str, state: str) -> None:
            heads.change_head(self.office, head.key, name, retired=state == "retired")

        given = {"name": head.name, "state": "open" if head.may_be_typed else "retired"}
        columns = [_NAME, choice_column("state", N_("State"), _STATES)]
        ask(self.context, _("Change a head"), columns, save, given)

    def _set_code(self, place: Place) -> None:
        chosen = self.codes.chosen or [place]
        ask(
            self.context,
            _("Enter the code"),
            [optional(text_column("code", N_("Code")))],
            lambda code: codes.set_codes(self.office, {one.key: code for one in chosen}),
            {"code": place.code},
            intro="\n".join(one.name for one in chosen),
        )

    def _ask_for_period(self) -> None:
        last = today().replace(day=1) - DAY
        given: dict[str, date] = {"first": last.replace(day=1), "last": last}
        title, columns = _("Export for the general ledger"), [fields.FIRST, fields.LAST]
        ask(self.context, title, columns, period_of, given).saved.connect(self._export_journal)

    def _export_journal(self, period: Period) -> None:
        write = partial(write_coded_journal, self.office, period)
        save_sheet(self.context, f"journal-{period.last}.csv", write, "CSV (*.csv);;Excel (*.xlsx)")

    def _export_beancount(self) -> None:
        write = partial(write_beancount, self.office)
        save_sheet(self.context, "ledger.beancount", write, "Beancount (*.beancount)")
