"""What routine visits found, for a supervisor to accept or decline."""

from typing import NamedTuple

from sifdesk.language import _, ngettext
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.columns import REASON
from sifdesk.office.visits import findings
from sifdesk.office.visits.findings import Proposal
from sifdesk.store.tables.field_work import FindingKind, ProposalOutcome
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, named
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row


class ProposalRow(NamedTuple):
    """A proposal in the list, with the name of the inspector who made it."""

    proposal: Proposal
    inspector: str

    @property
    def remark(self) -> str:
        return self.proposal.doubt if self.proposal.is_waiting else self.proposal.reason or ""


class Proposals(Screen):
    """The tab that lists the findings of routine visits."""

    def __init__(self, context: AppContext, at_the_office: bool) -> None:
        super().__init__(context)
        headings = [
            day("proposal.visit.visited_on", _("Visited on")),
            Heading("proposal.cultivator.name", _("Cultivator")),
            Heading("proposal.visit.holding", _("Holding")),
            Heading("proposal.description", _("What was found"), stretch=True),
            Heading("inspector", _("Inspector")),
            named("proposal.outcome", _("State"), findings.OUTCOME_NAMES),
            Heading("remark", _("Remarks"), stretch=True),
        ]
        empty = _("There are no proposals. They come from inspectors' routine visits.")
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
        settle = [
            self.button_for(Right.APPROVE, _("Select all"), self.table.selectAll),
            self.button_for(Right.APPROVE, _("Accept…"), self._accept),
            self.button_for(Right.APPROVE, _("Decline…"), self._decline),
        ]
        open_ = button(_("Open the visit"), self.table.open_current)
        tools = row(self.table.filter_box(), STRETCH, open_, *(settle if at_the_office else []))
        self.headline = label("", "heading")
        self.setLayout(column(tools, self.headline, self.table))

    def refresh(self) -> None:
        self.context.load(self, lambda: findings.all_proposals(self.office), self._show)

    def _show(self, proposals: list[Proposal]) -> None:
        name_of, waiting = self.context.name_of, [one for one in proposals if one.is_waiting]
        self.headline.setText(_headline(waiting))
        self.table.show_rows([ProposalRow(one, name_of(one.visit.inspector)) for one in proposals])

    def _waiting(self) -> list[Proposal]:
        """Return the chosen proposals that can still be settled, or say why there is none."""
        if self.table.rows.rowCount() == 1:
            self.table.selectRow(0)
        chosen = [one.proposal for one in self.table.chosen]
        left = [one for one in chosen if one.outcome is not ProposalOutcome.ACCEPTED]
        if not left:
            accepted = _("This proposal has already been accepted.")
            self.context.tell(accepted if chosen else _("Choose a row first."))
        return left if len(chosen) == 1 else [one for one in left if one.is_waiting] or left

    def _accept(self) -> None:
        office, chosen = self.office, self._waiting()
        plain = [
            one
            for one in chosen
            if not one.needs_a_closer_look and one.visit.inspector != office.login
        ]
        if len(chosen) > 1 and plain:
            self._accept_all(plain, len(chosen) - len(plain))
        elif len(chosen) > 1:
            self.context.tell(_left_waiting(len(chosen)))
        elif chosen:
            self.context.load(
                self,
                lambda: findings.effect_of(office, chosen[0]),
                lambda effect: self._accept_one(chosen[0], effect),
                "effect",
            )

    def _accept_one(self, proposal: Proposal, effect: str) -> None:
        ask(
            self.context,
            _("Accept the proposal"),
            [findings.figure_column(proposal.kind), REASON],
            lambda figure, reason: findings.accept(self.office, proposal, figure, reason),
            {"figure": None if proposal.kind is FindingKind.NEGLECT else proposal.value},
            intro=f"{_listed([proposal])}\n{effect}",
            warning=proposal.doubt,
            verb=_("Accept"),
        )

    def _accept_all(self, proposals: list[Proposal], left_out: int) -> None:
        title = ngettext("Accept {count} proposal", "Accept {count} proposals", len(proposals))
        ask(
            self.context,
            title,
            [REASON],
            lambda reason: findings.accept_all(self.office, proposals, reason),
            intro=_("Each is accepted at the inspector's figure.") + f"\n{_listed(proposals)}",
            warning=_left_waiting(left_out) if left_out else "",
            verb=_("Accept"),
        )

    def _decline(self) -> None:
        if chosen := self._waiting():
            ask(
                self.context,
                ngettext("Decline {count} proposal", "Decline {count} proposals", len(chosen)),
                [REASON],
                lambda reason: findings.decline(self.office, chosen, reason),
                intro=_listed(chosen),
                verb=_("Decline"),
            )


def _headline(waiting: list[Proposal]) -> str:
    if not waiting:
        return _("No proposal is waiting for a decision.")
    text = ngettext(
        "{count} proposal is waiting for a decision.",
        "{count} proposals are waiting for a decision.",
        len(waiting),
    )
    if doubts := sum(bool(one.doubt) for one in waiting):
        text += " " + ngettext(
            "{count} is in doubt because of another visit.",
            "{count} are in doubt because of another visit.",
            doubts,
        )
    return text


def _listed(proposals: list[Proposal]) -> str:
    return "\n".join(
        f"{one.cultivator.name or ''}, {one.visit.holding}. {one.description}" for one in proposals
    )


def _left_waiting(count: int) -> str:
    return ngettext(
        "{count} proposal is still waiting. Findings of neglect, and visits that disagree, must "
        "be accepted one at a time. Your own visits must be accepted by somebody else.",
        "{count} proposals are still waiting. Findings of neglect, and visits that disagree, must "
        "be accepted one at a time. Your own visits must be accepted by somebody else.",
        count,
    )
