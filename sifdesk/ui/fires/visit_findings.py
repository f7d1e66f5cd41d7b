"""What routine visits found, for a supervisor to accept or decline."""

from sifdesk.language import _
from sifdesk.office.core.rights import Right
from sifdesk.office.fires import visit_findings
from sifdesk.office.fires.columns import REASON
from sifdesk.office.users.accounts import names_of_users
from sifdesk.store.rows import Record
from sifdesk.ui.fires.parts import named
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row


class Proposals(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            day("visited_on", _("Visited on")),
            Heading("name", _("Cultivator")),
            Heading("holding", _("Holding")),
            Heading("found", _("Found"), stretch=True),
            Heading("by", _("Inspector")),
            named("outcome", _("State"), visit_findings.OUTCOMES),
            Heading("reason", _("Reason"), stretch=True),
        ]
        empty = _("No proposal. They come from inspectors' routine visits.")
        self.table = Table(context, _("Proposals"), headings, empty, wrap=True)
        self.table.opened.connect(lambda one: context.go("fires", "visit", one["visit"]))
        tools = row(
            self.table.filter_box(),
            STRETCH,
            button(_("Open the visit"), self.table.open_current),
            self.button_for(Right.APPROVE, _("Accept…"), lambda: self._settle(accept=True)),
            self.button_for(Right.APPROVE, _("Decline…"), lambda: self._settle(accept=False)),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, lambda: visit_findings.all_proposals(self.office), self._show)

    def _show(self, found: list[Record]) -> None:
        name_of = names_of_users(self.office)
        for one in found:
            kind = visit_findings.KINDS[one["proposal"]]
            one["found"] = _("{field}: {now}", field=_(kind.label), now=kind.shown(one["value"]))
            one["by"] = name_of(one["inspector"])
            one["bold"] = one["outcome"] == visit_findings.WAITING
        self.table.show_rows(found)

    def _settle(self, *, accept: bool) -> None:
        one, office = self.table.current, self.office
        if one is None:
            self.context.tell(_("Choose a row first."))
            return
        intro = f"{one['name'] or ''}, {one['holding']}. {one['found']}"
        if accept:
            figure = visit_findings.figure_for(one["proposal"])
            given = None if one["proposal"] == "neglect" else one["value"]
            FormDialog(
                self.context,
                _("Accept the proposal"),
                Form(self.context, [figure, REASON], {"figure": given}),
                lambda values: visit_findings.accept(
                    office, one, values["figure"], values["reason"]
                ),
                intro=f"{intro}\n{visit_findings.effect_of(office, one)}",
                verb=_("Accept"),
            ).open()
        else:
            FormDialog(
                self.context,
                _("Decline the proposal"),
                Form(self.context, [REASON]),
                lambda values: visit_findings.decline(office, one, values["reason"]),
                intro=intro,
                verb=_("Decline"),
            ).open()
