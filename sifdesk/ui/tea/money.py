"""The tabs for brokers, and for tax and stamp duty."""

from dataclasses import asdict
from functools import partial

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.kinds.tea_money import broker_statement
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import date_column, number_column, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.tea import brokers, levies
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.levy_corrections import bill_difference, levy_difference
from sifdesk.office.tea.policy_store import all_policies
from sifdesk.store.tables.tea_money import Broker, Levy, LevyKind
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, named
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, column, row
from sifdesk.ui.tea.forms import (
    ADDRESS,
    AMOUNT,
    DAY,
    LANGUAGE,
    NAME,
    REFERENCE,
    TAX_NUMBER,
    amount_heading,
)
from sifdesk.ui.tea.panel import Panel

_NAMED = 5  # policies, in the warning
_COMMISSION = number_column("commission_percent", N_("Commission"), Measure.PERCENT)
_PERCENT = number_column("percent", N_("Rate of tax"), Measure.PERCENT)
_FROM = (date_column("first_day", N_("First day")), text_column("source", N_("Source")))


def _percent(hundredths: int) -> str:
    return current().quantity(Quantity(hundredths, Measure.PERCENT))


class Brokers(Panel[brokers.ListedBroker]):
    """The tab that lists brokers, prints their statements and pays them."""

    def __init__(self, context: AppContext) -> None:
        headings = [
            Heading("name", _("Name"), stretch=True),
            Heading("address", _("Address"), stretch=True),
            Heading("tax_number", _("Tax number")),
            Heading("commission_percent", _("Commission"), _percent, right=True),
            amount_heading("owed", _("Commission owed")),
        ]
        empty = _("Add a broker here, and then choose the broker in the form of each client.")
        super().__init__(
            context, _("Brokers"), headings, empty, brokers.listed_brokers, brokers.ListedBroker
        )
        on_one = partial(self.on_current, self.table)
        self.add_tool(_("Statement of commission"), on_one(self._print), right=Right.ISSUE_LETTERS)
        self.add_tool(_("Pay commission…"), on_one(self._pay))
        self.add_tool(_("Strike out a payment…"), on_one(self._strike), right=Right.APPROVE)

    def edit(self, seen: Broker | None) -> None:
        ask(
            self.context,
            _("Broker"),
            (NAME, ADDRESS, LANGUAGE, TAX_NUMBER, _COMMISSION),
            partial(brokers.save_broker, self.office, seen=seen),
            asdict(seen) if seen else {"language": "en"},
            intro=_("Commission is a share of the premium. An issued policy keeps its rate."),
        )

    def _print(self, broker: Broker) -> None:
        title = _("Statement of commission")
        show_letters(self.context, title, lambda: [broker_statement(self.office, broker)])

    def _pay(self, broker: Broker) -> None:
        def show(account: brokers.BrokerAccount) -> None:
            if account.balance <= 0:
                self.context.tell(_("No commission is owed to this broker."))
                return
            save = partial(brokers.pay_commission, self.office, broker.broker)
            intro = _("The amount due is {amount}.", amount=money(account.balance))
            columns = (DAY, AMOUNT, REFERENCE)
            ask(self.context, broker.name, columns, save, {"day": today()}, intro=intro)

        read = partial(brokers.broker_account, self.office, broker.broker)
        self.context.load(self, read, show, "commission")

    def _strike(self, broker: Broker) -> None:
        ask(
            self.context,
            broker.name,
            [text_column("note", N_("Reason"))],
            partial(brokers.strike_out_payment, self.office, broker.broker),
            intro=_("The latest payment to this broker will no longer count."),
        )


class Levies(Screen):
    """The tab in which the insurer enters its dated rates of tax and stamp duty."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        headings = [
            named("kind", _("Kind"), levies.LEVIES),
            day("first_day", _("First day")),
            Heading("percent", _("Rate of tax"), _percent, right=True),
            amount_heading("amount", _("Duty on each policy")),
            Heading("source", _("Source"), stretch=True),
        ]
        empty = _("A supervisor enters each rate here, with its first day and its source.")
        self.table = Table(context, _("Tax and duty"), headings, empty, of=Levy)
        self.lacking = Banner()
        self._differences: dict[str, int] = {}
        self._correct = self.button_for(Right.KEEP_TEA, _("Correct them all…"), self._correct_all)
        self._correct.hide()
        tool = partial(self.button_for, Right.SET_RATES)
        tools = row(
            self._correct,
            STRETCH,
            tool(_("Enter a rate of tax…"), partial(self._enter, LevyKind.TAX), "primary"),
            tool(_("Enter stamp duty…"), partial(self._enter, LevyKind.STAMP_DUTY)),
            tool(_("Remove this rate…"), self.on_current(self.table, self._remove)),
        )
        self.setLayout(column(self.lacking, tools, self.table))

    def refresh(self) -> None:
        self.context.load(self, self._read, lambda found: self._show(*found))

    def _read(self) -> tuple[list[Levy], dict[str, int]]:
        found = {policy.number: levy_difference(policy) for policy in all_policies(self.office)}
        totals = {number: difference.total for number, difference in found.items() if difference}
        return levies.levies(self.office), dict(sorted(totals.items()))

    def _show(self, rates: list[Levy], differences: dict[str, int]) -> None:
        self.table.show_rows(rates)
        self._differences = differences
        self._correct.setVisible(bool(differences))
        given = {rate.kind for rate in rates if rate.first_day <= today()}
        text = _("{levy}: no rate is entered for today, so demands leave it out and say so.")
        lacking = [text.format(levy=_(n)) for kind, n in levies.LEVIES.items() if kind not in given]
        if differences:
            lacking.append(self._describe_differences())
        self.lacking.say("\n".join(lacking), "warning")

    def _describe_differences(self) -> str:
        numbers, totals = list(self._differences), self._differences.values()
        return ngettext(
            "{count} policy was not charged at these rates: {policies}. "
            "That leaves {more} to charge and {less} to credit.",
            "{count} policies were not charged at these rates: {policies}. "
            "That leaves {more} to charge and {less} to credit.",
            len(numbers),
            policies=", ".join(numbers[:_NAMED] + ["…"] * (len(numbers) > _NAMED)),
            more=money(sum(total for total in totals if total > 0)),
            less=money(-sum(total for total in totals if total < 0)),
        )

    def _correct_all(self) -> None:
        def correct() -> None:
            for policy in all_policies(self.office):
                if policy.number in shown and levy_difference(policy):
                    bill_difference(self.office, policy.number, today())

        shown = set(self._differences)
        notes = _("Each gets a debit note or a credit note, which you print from its Letters menu.")
        intro = f"{self._describe_differences()} {notes}"
        ask(self.context, _("Correct the tax and duty"), (), correct, intro=intro)

    def _enter(self, kind: LevyKind) -> None:
        is_tax = kind is LevyKind.TAX
        ask(
            self.context,
            _(levies.LEVIES[kind]),
            (_PERCENT if is_tax else AMOUNT, *_FROM),
            partial(levies.enter_tax if is_tax else levies.enter_stamp_duty, self.office),
            intro=_("Enter 0 if none is due. Any difference on earlier charges is pointed out."),
        )

    def _remove(self, levy: Levy) -> None:
        ask(
            self.context,
            f"{_(levies.LEVIES[levy.kind])}, {current().date(levy.first_day)}",
            (),
            lambda: levies.remove_levy(self.office, levy),
            intro=_("What has been charged at this rate does not change."),
            verb=_("Remove"),
        )
