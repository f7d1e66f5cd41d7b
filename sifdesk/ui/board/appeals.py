"""Appeals to the Supreme Court."""

from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.board.appeals import APPEAL_OUTCOMES, APPEALABLE, close_appeal, record_appeal
from sifdesk.office.board.records import listed
from sifdesk.office.books.definitions import ACCOUNT
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.store.rows import Record
from sifdesk.store.tables.decisions import appeals
from sifdesk.ui.board.page import DECIDED_ON, GROUNDS, LODGED_ON, REASON, BoardPage, insured_columns
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, of_column
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, row

_SECTION = Column("section", N_("Against"), Kind.CHOICE, choices=APPEALABLE)
_REFERENCE = Column("court_reference", N_("Court's reference"), Kind.TEXT)
_OUTCOME = Column("outcome", N_("Outcome"), Kind.CHOICE, choices=APPEAL_OUTCOMES)


class AppealsPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            *insured_columns(),
            *map(of_column, (_SECTION, _REFERENCE, LODGED_ON, _OUTCOME)),
            Heading("reason", _("Reason"), stretch=True),
        ]
        empty = _("No appeal is recorded for this crop year. Record one when it is served.")
        table = self.table = Table(context, _("Appeals"), headings, empty, wrap=True)
        new = self.button_for(Right.KEEP_REGISTER, _("Record an appeal…"), self._new, "primary")
        text = _("Record the outcome…")
        close = self.on_row(table, Right.APPROVE, text, self._close, lambda a: not a["outcome"])
        history = self.history_button(table, appeals)
        self.enter_presses(table, close, history)
        whole = (_SECTION, _REFERENCE, LODGED_ON, GROUNDS, _OUTCOME, DECIDED_ON, REASON)
        export = self.export_button(_("Appeals"), appeals, [*map(of_column, whole)])
        top = row(table.filter_box(), STRETCH, export, new)
        self.setLayout(column(top, table, row(STRETCH, history, close)))

    def refresh(self) -> None:
        self.fill(self.table, partial(listed, self.office, appeals))

    def _new(self) -> None:
        title = _("{what}, crop year {year}", what=_("Appeal"), year=self.crop_year)
        save = partial(record_appeal, self.office, self.crop_year)
        self.ask(title, [ACCOUNT, _SECTION, _REFERENCE, LODGED_ON, GROUNDS], save)

    def _close(self, chosen: Record) -> None:
        after = _("The outcome changes no amount by itself. Give effect to it, then assess again.")
        self.ask(
            _("Outcome of appeal {number}", number=chosen["number"]),
            [_OUTCOME, REASON, DECIDED_ON],
            partial(close_appeal, self.office, chosen["number"]),
            intro="\n".join([chosen["name"], _("Grounds: {text}", text=chosen["grounds"]), after]),
        )
