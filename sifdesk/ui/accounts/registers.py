"""The registers of investments and of reinsurance treaties."""

from dataclasses import asdict
from functools import partial
from typing import Any

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import GENERAL, INVESTMENTS, LEDGER_ACCOUNTS, REINSURANCE
from sifdesk.law.quantities import Cents, Measure
from sifdesk.office.accounts import registers
from sifdesk.office.accounts.registers import HeldInvestment, TreatyInForce
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    choice_column,
    date_column,
    number_column,
    optional,
    text_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.office.money.balances import rs
from sifdesk.store.tables.accounts import Investment, Treaty
from sifdesk.ui.accounts import fields
from sifdesk.ui.accounts.fields import AUTHORITY, ask_to_post, rupees
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, figure, money, named
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, row
from sifdesk.ui.money.fields import AMOUNT, DAY

_NAME = text_column("name", N_("Name"))
_BOARD = text_column("authority", N_("The Board's decision"))
_INVESTMENT = (
    choice_column("ledger_account", N_("Kind"), registers.KINDS),
    _NAME,
    text_column("placed_with", N_("Placed with")),
    fields.fund(),
    AMOUNT,
    date_column("made_on", N_("Date")),
    optional(date_column("matures_on", N_("Matures"))),
    optional(number_column("interest", N_("Yearly interest"), Measure.PERCENT)),
    text_column("recommendation", N_("The Committee's recommendation")),
    _BOARD,
)
_AS_POSTED = ("ledger_account", "fund", "amount", "made_on")
_PAYMENT = choice_column(
    "payment",
    N_("Payment"),
    {
        "now": N_("Post the payment from the bank"),
        "posted": N_("The payment is already in the ledger"),
    },
)
_TREATY = (
    _NAME,
    text_column("reinsurer", N_("Reinsurer")),
    date_column("starts_on", N_("First day")),
    date_column("ends_on", N_("Last day")),
    optional(rupees("retention", N_("Retained by the Fund"))),
    rupees("cover", N_("Cover")),
    rupees("premium", N_("Premium")),
    _BOARD,
)
_RETURNED = (
    optional(rupees("capital", N_("Capital returned"))),
    optional(rupees("income", N_("Interest or gain"))),
    optional(rupees("loss", N_("Capital lost"))),
)


class RegistersPage(Screen):
    """The page of both registers."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            Heading("investment.name", _("Investment"), stretch=True),
            Heading("investment.placed_with", _("Placed with")),
            named("investment.fund", _("Fund"), LEDGER_ACCOUNTS),
            day("investment.matures_on", _("Matures")),
            figure("investment.interest", _("Interest"), Measure.PERCENT),
            Heading("investment.authority", _("Authority")),
            money("income", _("Income so far")),
            money("held", _("Held")),
        ]
        empty = _("No investment is in the register. Add each one with its authority (s17).")
        self.investments = Table(context, _("Investments"), headings, empty, of=HeldInvestment)
        headings = [
            Heading("treaty.name", _("Treaty"), stretch=True),
            Heading("treaty.reinsurer", _("Reinsurer")),
            day("treaty.ends_on", _("Last day")),
            Heading("treaty.authority", _("Authority")),
            money("treaty.cover", _("Cover")),
            money("paid", _("Premium paid")),
            money("recovered", _("Recovered")),
        ]
        empty = _("No treaty is in the register. Add each one with its authority (s20A).")
        self.treaties = Table(context, _("Reinsurance treaties"), headings, empty, of=TreatyInForce)
        self.investments.opened.connect(self._amend_investment)
        self.treaties.opened.connect(lambda one: self._save_treaty(one.treaty))
        self.headline, self.banner = label("", "heading", wrap=False), Banner()
        keeper = partial(self.button_for, Right.KEEP_LEDGER)
        of_investments = row(
            self.headline,
            STRETCH,
            button(_("Open…"), self.investments.open_current),
            keeper(_("Money received…"), self.on_current(self.investments, self._receive)),
            keeper(_("Add an investment…"), self._add_investment, "primary"),
        )
        of_treaties = row(
            label(_("Reinsurance treaties"), "heading", wrap=False),
            STRETCH,
            button(_("Open the treaty…"), self.treaties.open_current),
            keeper(_("Pay the premium…"), self.on_current(self.treaties, self._pay)),
            keeper(_("Record a recovery…"), self.on_current(self.treaties, self._recover)),
            keeper(_("Add a treaty…"), self._save_treaty),
        )
        parts = (of_investments, self.banner, self.investments, of_treaties, self.treaties)
        self.setLayout(column(*parts))

    def refresh(self) -> None:
        read = partial(registers.investments, self.office, today())
        self.context.load(self, read, lambda found: self._show(*found))
        read_treaties = partial(registers.treaties, self.office)
        self.context.load(self, read_treaties, self.treaties.show_rows, "treaties")

    def _show(self, held: list[HeldInvestment], unregistered: Cents) -> None:
        self.investments.show_rows(held)
        total = rs(sum(one.held for one in held) + unregistered)
        self.headline.setText(_("{amount} is invested or lent.", amount=total))
        text = _("The ledger holds {amount} that is not in the register.", amount=rs(unregistered))
        self.banner.say(text if unregistered else "", "warning")

    def _add_investment(self) -> None:
        def save(payment: str, board_account: str | None = None, **typed: Any) -> object:
            new = Investment(number=0, already_posted=payment == "posted", **typed)
            return registers.register_investment(self.office, new, board_account)

        given = {"ledger_account": INVESTMENTS, "fund": GENERAL, "made_on": today()}
        columns = [*_INVESTMENT, _PAYMENT]
        ask_to_post(self.context, _("Add an investment"), columns, save, given | {"payment": "now"})

    def _amend_investment(self, held: HeldInvestment) -> None:
        old = held.investment

        def save(**typed: Any) -> None:
            new = Investment(number=old.number, already_posted=old.already_posted, **typed)
            registers.amend_investment(self.office, new)

        ask(self.context, _("Investment"), _INVESTMENT, save, asdict(old), locked=_AS_POSTED)

    def _receive(self, held: HeldInvestment) -> None:
        one = held.investment
        save = partial(registers.receive_from_investment, self.office, one.number)
        columns = [*_RETURNED, DAY, AUTHORITY]
        ask_to_post(self.context, _("Money received"), columns, save, intro=one.name)

    def _save_treaty(self, old: Treaty | None = None) -> None:
        def save(**typed: Any) -> None:
            registers.save_treaty(self.office, Treaty(number=old.number if old else 0, **typed))

        ask(self.context, _("Treaty"), _TREATY, save, asdict(old) if old else None)

    def _pay(self, one: TreatyInForce) -> None:
        save = partial(registers.pay_treaty_premium, self.office, one.treaty.number)
        columns = [fields.fund(registers.PREMIUM_FUNDS), AMOUNT, DAY, AUTHORITY]
        given = {"fund": REINSURANCE, "amount": max(one.treaty.premium - one.paid, 0)}
        ask_to_post(self.context, _("Pay the premium"), columns, save, given, one.treaty.name)

    def _recover(self, one: TreatyInForce) -> None:
        save = partial(registers.recover_under_treaty, self.office, one.treaty.number)
        columns = [AMOUNT, DAY, AUTHORITY]
        ask_to_post(self.context, _("Record a recovery"), columns, save, intro=one.treaty.name)
