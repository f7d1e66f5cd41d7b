"""The tea desk's screen, and its list of policies."""

from datetime import date
from typing import NamedTuple

from PySide6.QtWidgets import QStackedWidget

from sifdesk.language import _
from sifdesk.office.core.rights import Right
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import all_policies, policy_of
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.screen import MARGIN, Screen, Tabs
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, label, row
from sifdesk.ui.tea.book import BookPage
from sifdesk.ui.tea.clients import Clients, Risks, start_proposal
from sifdesk.ui.tea.forms import amount_heading
from sifdesk.ui.tea.money import Brokers, Levies
from sifdesk.ui.tea.page import PolicyPage
from sifdesk.ui.tea.statistics import Statistics
from sifdesk.ui.tea.years import PastYears


class Tea(Screen):
    """The tea desk, with a tab for each kind of record."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.policies, self.risks, self.clients = (
            Policies(context),
            Risks(context),
            Clients(context),
        )
        self.past_years, self.statistics = PastYears(context), Statistics(context)
        self.brokers, self.levies = Brokers(context), Levies(context)
        self.book = BookPage(context)
        self.tabs = Tabs(
            {
                _("Policies"): self.policies,
                _("Gardens and businesses"): self.risks,
                _("Clients"): self.clients,
                _("Brokers"): self.brokers,
                _("Tax and duty"): self.levies,
                _("Earlier years"): self.past_years,
                _("At a glance"): self.book,
                _("Statistics"): self.statistics,
            }
        )
        self.setLayout(column(label(_("Tea"), "title"), self.tabs, margin=MARGIN))

    def refresh(self) -> None:
        self.tabs.refresh()

    def show_place(self, *place: object) -> None:
        """Go to the policy with this number, or to the statistics of this year."""
        if place:
            page = self.statistics if isinstance(place[0], int) else self.policies
            page.show_place(*place)
            self.tabs.setCurrentWidget(page)


class PolicyRow(NamedTuple):
    """A line in the list of policies."""

    policy: str
    risk: str
    client: str
    first_day: date
    last_day: date
    status: str
    premium: int
    unpaid: int | None
    to_refund: int | None


class Policies(Screen):
    """The tab that shows the list of policies, or the page of one."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._number, self._is_opening = "", False
        headings = [
            Heading("policy", _("Policy")),
            Heading("risk", _("Garden or business"), stretch=True),
            Heading("client", _("Client"), stretch=True),
            day("first_day", _("First day")),
            day("last_day", _("Last day")),
            Heading("status", _("Status")),
            amount_heading("premium", _("Premium")),
            amount_heading("unpaid", _("Unpaid")),
            amount_heading("to_refund", _("To refund")),
        ]
        empty = _("There are no policies yet. Add a client and a garden, then choose New proposal.")
        self.table = Table(context, _("Policies"), headings, empty, of=PolicyRow)
        self.table.opened.connect(lambda row: self.show_place(row.policy))
        tools = row(
            self.table.filter_box(),
            STRETCH,
            self.button_for(
                Right.KEEP_TEA, _("New proposal…"), lambda: start_proposal(context), "primary"
            ),
            button(_("Open the policy"), self.table.open_current),
            button(_("Export…"), self.table.export),
        )
        self._list = Screen(context)
        self._list.setLayout(column(tools, self.table))
        self.page = PolicyPage(context, lambda: self.show_place(""))
        self._stack = QStackedWidget()
        self._stack.addWidget(self._list)
        self._stack.addWidget(self.page)
        self.setLayout(column(self._stack))

    def show_place(self, *place: object) -> None:
        self._number, self._is_opening = str(place[0]), True
        self.refresh()
        if not self._number:
            self.table.setFocus()

    def refresh(self) -> None:
        if number := self._number:
            self.context.load(self, lambda: policy_of(self.office, number), self._show_policy)
        else:
            self._stack.setCurrentWidget(self._list)
            self.context.load(self, self._rows, self.table.show_rows)

    def _show_policy(self, policy: Policy) -> None:
        self.page.show_policy(policy)
        self._stack.setCurrentWidget(self.page)
        if self._is_opening:
            self._is_opening = False
            self.page.start()

    def _rows(self) -> list[PolicyRow]:
        return [
            PolicyRow(
                policy=policy.number,
                risk=policy.risk.name,
                client=policy.client.name,
                first_day=policy.first_day,
                last_day=policy.last_day,
                status=_(policy.status),
                premium=policy.premium,
                unpaid=max(policy.balance, 0) or None,
                to_refund=max(-policy.balance, 0) or None,
            )
            for policy in sorted(all_policies(self.office), key=lambda p: p.number, reverse=True)
        ]
