"""Every account's amounts in an estimate, each with its working."""

from collections.abc import Callable
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.law.assessment import AccountResult
from sifdesk.law.estimate import Estimate
from sifdesk.office.register.insured_summary import insureds_by_account
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, money
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, row
from sifdesk.ui.kit.working import WorkingDialog


class AccountRow(NamedTuple):
    name: str
    result: AccountResult


def show_accounts(context: AppContext, make: Callable[[], Estimate]) -> None:
    """Make the estimate in the background, and list its accounts, the most compensation first."""

    def work() -> tuple[Estimate, list[AccountRow]]:
        estimate, insureds = make(), insureds_by_account(context.office)
        results = sorted(estimate.accounts, key=lambda result: -result.compensation)
        return estimate, [AccountRow(insureds[one.account].name, one) for one in results]

    context.run(
        _("Estimating"), lambda progress: work(), lambda made: _Accounts(context, *made).open()
    )


class _Accounts(Dialog):
    def __init__(self, context: AppContext, estimate: Estimate, rows: list[AccountRow]) -> None:
        title = _("Crop year {year}: an estimate, not an assessment", year=estimate.facts.crop_year)
        super().__init__(context.window, title)
        self._context, self._estimate = context, estimate
        headings = [
            Heading("result.account", _("Account")),
            Heading("name", _("Name"), stretch=True),
            money("result.general_premium", _("General premium")),
            money("result.fire_premium", _("Fire premium")),
            money("result.compensation", _("Compensation")),
        ]
        self.table = Table(context, _("Accounts"), headings, of=AccountRow)
        self.table.show_rows(rows)
        self.table.selectRow(0)
        self.table.opened.connect(self._working)
        tools = row(
            button(_("Show working"), self.table.open_current, "primary"),
            button(_("Export…"), self.table.export),
            STRETCH,
            button(_("Close"), self.reject),
        )
        self.setLayout(column(self.table.filter_box(), self.table, tools, margin=14))
        self.resize(860, 560)

    def _working(self, chosen: AccountRow) -> None:
        account = chosen.result.account
        title = _("Working for {name} ({account})", name=chosen.name, account=account)
        amounts = self._estimate.working(account).amounts
        WorkingDialog(self._context, title, self.windowTitle(), amounts).open()
