"""The Board's bank accounts, the payees' banks, and the banks' own layouts."""

from functools import partial

from sifdesk.language import _
from sifdesk.office.books.definitions import BOARD_ACCOUNTS
from sifdesk.office.core.rights import Right
from sifdesk.office.money import bank_layouts
from sifdesk.office.money.balances import rs
from sifdesk.office.money.bank_details import (
    AccountBalance,
    BankDetails,
    PayeeAccount,
    bank_details,
)
from sifdesk.office.money.bank_layouts import SEPARATORS, Layout
from sifdesk.ui.kit.book_rows import RowDialog
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, money, named
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, confirm, label, row
from sifdesk.ui.money.layout_editor import LayoutEditor


class BankSetup(Dialog):
    """A dialog of all three, which keeps up with changes while it is open."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context.window, _("Bank accounts"))
        self.page = _Page(context)
        close = row(STRETCH, button(_("Close"), self.accept))
        self.setLayout(column(self.page, close, margin=16))
        self.resize(860, 660)
        context.changed.connect(self.page.refresh)
        self.page.payees.opened.connect(self._open_planter)
        self.page.refresh()

    def _open_planter(self, payee: PayeeAccount) -> None:
        self.accept()
        self.page.context.go("planters", payee.account)


class _Page(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.accounts = Table(
            context,
            _(BOARD_ACCOUNTS.title),
            [
                Heading("account.name", _("Name"), stretch=True),
                Heading("account.iban", _("IBAN")),
                Heading("account.bic", _("BIC")),
                money("balance", _("Balance")),
            ],
            _("Add the accounts from which the Board pays."),
            of=AccountBalance,
        )
        self.payees = Table(
            context,
            _("Payees' banks"),
            [
                Heading("name", _("Name"), stretch=True),
                Heading("bank_account", _("Bank account")),
                Heading("bank", _("Bank's BIC or code")),
            ],
            _("No payee has a bank account on record."),
            of=PayeeAccount,
            bold=lambda payee: not payee.bank,
        )
        self.layouts = Table(
            context,
            _("Layouts of payment files"),
            [Heading("name", _("Name"), stretch=True), named("separator", _("Kind"), SEPARATORS)],
            _("If your bank does not take ISO 20022, describe its own layout once."),
            of=Layout,
        )
        self.unnamed = label(role="muted")
        self.accounts.opened.connect(
            lambda one: RowDialog(context, BOARD_ACCOUNTS, one.account).open()
        )
        self.layouts.opened.connect(lambda layout: LayoutEditor(context, layout).open())
        keep = partial(self.button_for, Right.KEEP_LEDGER)
        self.setLayout(
            column(
                row(
                    label(_(BOARD_ACCOUNTS.title), "heading", wrap=False),
                    STRETCH,
                    button(_("Open…"), self.accounts.open_current),
                    keep(
                        _("Add an account…"),
                        lambda: RowDialog(context, BOARD_ACCOUNTS, None).open(),
                    ),
                ),
                self.accounts,
                self.unnamed,
                row(
                    label(_("Payees' banks"), "heading", wrap=False),
                    STRETCH,
                    self.payees.filter_box(),
                    button(_("Open the planter"), self.payees.open_current),
                ),
                self.payees,
                row(
                    label(_("Layouts of payment files"), "heading", wrap=False),
                    STRETCH,
                    keep(_("Remove…"), self.on_current(self.layouts, self._remove)),
                    keep(_("Change…"), self.layouts.open_current),
                    keep(_("Describe a layout…"), lambda: LayoutEditor(context, None).open()),
                ),
                self.layouts,
            )
        )

    def refresh(self) -> None:
        self.context.load(self, partial(bank_details, self.office), self._show)

    def _show(self, details: BankDetails) -> None:
        self.accounts.show_rows(details.accounts)
        self.payees.show_rows(details.payees)
        self.layouts.show_rows(details.layouts)
        text = _(
            "{amount} at the bank has not been assigned to one of the Board's bank accounts yet.",
            amount=rs(details.unnamed),
        )
        self.unnamed.setText(text if details.unnamed else "")

    def _remove(self, layout: Layout) -> None:
        def remove() -> None:
            self.context.run(
                _("Remove"), lambda progress: bank_layouts.remove_layout(self.office, layout.name)
            )

        confirm(self, _("Remove the layout {name}?", name=layout.name), _("Remove"), remove)
