"""What routine visits found, for a supervisor to accept or decline."""

from typing import NamedTuple

from sifdesk.language import _
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.columns import REASON
from sifdesk.office.users.accounts import names_of_users
from sifdesk.office.visits import findings
from sifdesk.office.visits.findings import Proposal
from sifdesk.store.tables.field_work import FindingKind
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, named
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, row


class ProposalRow(NamedTuple):
    """A proposal in the list, with the name of the inspector who made it."""

    proposal: Proposal
    inspector: str


class Proposals(Screen):
    """The tab that lists the findings of routine visits."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            day("proposal.visit.visited_on", _("Visited on")),
            Heading("proposal.cultivator.name", _("Cultivator")),
            Heading("proposal.visit.holding", _("Holding")),
            Heading("proposal.description", _("Found"), stretch=True),
            Heading("inspector", _("Inspector")),
            named("proposal.outcome", _("State"), findings.OUTCOME_NAMES),
            Heading("proposal.reason", _("Reason"), stretch=True),
        ]
        empty = _("No proposal. They come from inspectors' routine visits.")
        self.table = Table(
            context,
            _("Proposals"),
            headings,
            empty,
            of=ProposalRow,
            bold=lambda one: one.proposal.is_waiting,
            wrap=True,
        )
        self.table.opened.connect(
            lambda one: context.go("visits", "visit", one.proposal.visit.visit)
        )
        tools = row(
            self.table.filter_box(),
            STRETCH,
            button(_("Open the visit"), self.table.open_current),
            self.button_for(Right.APPROVE, _("Accept…"), self.on_current(self.table, self._accept)),
            self.button_for(
                Right.APPROVE, _("Decline…"), self.on_current(self.table, self._decline)
            ),
        )
        self.setLayout(column(tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, lambda: findings.all_proposals(self.office), self._show)

    def _show(self, proposals: list[Proposal]) -> None:
        name_of = names_of_users(self.office)
        self.table.show_rows([ProposalRow(one, name_of(one.visit.inspector)) for one in proposals])

    def _accept(self, chosen: ProposalRow) -> None:
        office, proposal = self.office, chosen.proposal
        ask(
            self.context,
            _("Accept the proposal"),
            [findings.figure_column(proposal.kind), REASON],
            lambda figure, reason: findings.accept(office, proposal, figure, reason),
            {"figure": None if proposal.kind is FindingKind.NEGLECT else proposal.value},
            intro=f"{_introduction(proposal)}\n{findings.effect_of(office, proposal)}",
            verb=_("Accept"),
        )

    def _decline(self, chosen: ProposalRow) -> None:
        ask(
            self.context,
            _("Decline the proposal"),
            [REASON],
            lambda reason: findings.decline(self.office, chosen.proposal, reason),
            intro=_introduction(chosen.proposal),
            verb=_("Decline"),
        )


def _introduction(proposal: Proposal) -> str:
    return f"{proposal.cultivator.name or ''}, {proposal.visit.holding}. {proposal.description}"
