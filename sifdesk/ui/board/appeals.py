"""Appeals to the Supreme Court."""

from functools import partial

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.board.appeals import (
    APPEAL_OUTCOMES,
    APPEALABLE,
    NamedAppeal,
    close_appeal,
    record_appeal,
)
from sifdesk.office.board.records import list_with_names
from sifdesk.office.books.definitions import ACCOUNT
from sifdesk.office.core.columns import (
    choice_column,
    text_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.ui.board.page import (
    DECIDED_ON,
    GROUNDS,
    LODGED_ON,
    REASON,
    BoardPage,
    insured_headings,
)
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, of_column
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, column, row

_SECTION = choice_column("section", N_("Appeal against"), APPEALABLE)
_REFERENCE = text_column("court_reference", N_("Court's reference"))
_OUTCOME = choice_column("outcome", N_("Outcome"), APPEAL_OUTCOMES)


class AppealsPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            *insured_headings(),
            *map(of_column, (_SECTION, _REFERENCE, LODGED_ON, _OUTCOME)),
            Heading("reason", _("Reason"), stretch=True),
        ]
        empty = _("No appeal is recorded for this crop year. Record one when it is served.")
        table = self.table = Table(
            context, _("Appeals"), headings, empty, of=NamedAppeal, wrap=True
        )
        new = self.button_for(Right.KEEP_REGISTER, _("Record an appeal…"), self._new, "primary")
        text = _("Record the outcome…")
        close = self.row_button(table, Right.APPROVE, text, self._close, lambda a: not a.outcome)
        history = self.history_button(table)
        self.enter_presses(table, close, history)
        whole = (_SECTION, _REFERENCE, LODGED_ON, GROUNDS, _OUTCOME, DECIDED_ON, REASON)
        export = self.export_button(_("Appeals"), NamedAppeal, [*map(of_column, whole)])
        top = row(table.filter_box(), STRETCH, export, new)
        self.setLayout(column(top, table, row(STRETCH, history, close)))

    def refresh(self) -> None:
        self.load_rows(self.table, partial(list_with_names, self.office, NamedAppeal))

    def _new(self) -> None:
        title = _("{what}, crop year {year}", what=_("Appeal"), year=self.crop_year)
        save = partial(record_appeal, self.office, self.crop_year)
        ask(self.context, title, [ACCOUNT, _SECTION, _REFERENCE, LODGED_ON, GROUNDS], save)

    def _close(self, chosen: NamedAppeal) -> None:
        after = _(
            "The outcome changes no amount by itself. Correct the books or record a "
            "decision to apply it, then assess again."
        )
        ask(
            self.context,
            _("Outcome of appeal {number}", number=chosen.number),
            [_OUTCOME, REASON, DECIDED_ON],
            partial(close_appeal, self.office, chosen.number),
            intro="\n".join([chosen.name, _("Grounds: {text}", text=chosen.grounds), after]),
        )
