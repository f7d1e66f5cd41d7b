"""Payment runs: preparing, approving, the lists for the bank, advices and returns."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QSplitter, QWidget

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import ADVANCE, COMPENSATION
from sifdesk.law.quantities import WHOLE, Measure
from sifdesk.letters.kinds.money import payment_advices
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import year_in_hand
from sifdesk.office.money import payment_runs as paying
from sifdesk.office.money import statements
from sifdesk.office.money.balances import rs
from sifdesk.office.money.collections import ACCOUNT
from sifdesk.office.money.payment_plan import HELD, PURPOSES, ROUTES
from sifdesk.sheets.write.money import write_payments
from sifdesk.store.rows import Record
from sifdesk.store.tables.money import payment_runs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, day, figure
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, button, column, message_box, row
from sifdesk.ui.money import parts
from sifdesk.ui.money.sources import show_payment

_RUN = (
    parts.choice("purpose", N_("Pay"), {k: name for k, name in PURPOSES.items() if k != ADVANCE}),
    parts.optional(parts.YEAR),
    Column("percent", N_("Paid in all after this run"), Kind.NUMBER, measure=Measure.PERCENT),
    parts.choice("set_off", N_("Set off debts (s26(6))"), {"yes": N_("Yes"), "no": N_("No")}),
    parts.ONLY_INSURED,
    parts.optional(parts.AUTHORITY),
)
_ADVANCE = (
    ACCOUNT,
    parts.YEAR,
    parts.rupees("loss", N_("Loss, as the Board estimates it")),
    parts.rupees("advance", N_("Advance")),
    replace(parts.AUTHORITY, label=N_("Authority and conditions")),
)


class PayingPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        empty = _("No payment has been prepared. Approve a crop year, then prepare a run.")
        self.runs = Table(context, _("Payment runs"), _run_headings(context), empty)
        empty = _("Choose a run to see whom it pays.")
        self.payments = Table(context, _("Payments"), _payment_headings(), empty)
        self.payments.opened.connect(lambda payment: show_payment(context, payment))
        keep, on_run = Right.KEEP_LEDGER, partial(parts.on_row, context, self.runs)
        cancels = keep if self.office.may(keep) else Right.APPROVE_PAYMENTS
        self._while_waiting = [
            self.button_for(cancels, _("Cancel the run…"), on_run(self._cancel)),
            self.button_for(
                Right.APPROVE_PAYMENTS, _("Approve and pay…"), on_run(self._approve), "primary"
            ),
        ]
        self._once_paid = [
            self.button_for(
                keep, _("Returned…"), parts.on_row(context, self.payments, self._return)
            ),
            self.button_for(Right.ISSUE_LETTERS, _("Advices…"), on_run(self._advices)),
            button(_("List for the bank…"), on_run(lambda run: self._list(run, to_bank=True))),
            button(
                _("List for the Syndicate…"), on_run(lambda run: self._list(run, to_bank=False))
            ),
        ]
        self.runs.selected.connect(self._show_run)
        history = on_run(lambda run: show_history(context, payment_runs, (run["number"],)))
        top = row(
            self.button_for(keep, _("Prepare a run…"), self._prepare, "primary"),
            self.button_for(keep, _("Prepare an advance…"), self._advance),
            STRETCH,
            button(_("Export the payments…"), self.payments.export),
            button(_("History"), history),
        )
        working = button(_("Show working"), self.payments.open_current)
        tools = row(
            self.payments.filter_box(), working, STRETCH, *self._while_waiting, *self._once_paid
        )
        below, panes = QWidget(), QSplitter(Qt.Orientation.Vertical)
        below.setLayout(column(tools, self.payments))
        panes.addWidget(self.runs)
        panes.addWidget(below)
        panes.setSizes([200, 350])
        self.setLayout(column(top, panes))
        self._show_run(None)

    def refresh(self) -> None:
        runs = statements.runs(self.office)
        is_new = len(runs) != self.runs.rows.rowCount()
        self.runs.show_rows(runs)
        if is_new or not self.runs.current:
            self.runs.selectRow(0)

    def _show_run(self, run: Record | None) -> None:
        self.payments.show_rows(statements.payments_of(self.office, run["number"]) if run else [])
        for buttons, state in (
            (self._while_waiting, paying.PREPARED),
            (self._once_paid, paying.PAID),
        ):
            for one in buttons:
                one.setVisible(bool(run and run["state"] == state))

    def _prepare(self) -> None:
        def prepare(values: Record) -> int:
            terms = {"set_off": values["set_off"] == "yes", "authority": values["authority"] or ""}
            return paying.prepare_run(self.office, **values | terms)

        intro = _(
            "For instalments, give the part paid so far: 60%, and later 100%. "
            "Nothing is paid until the run is approved."
        )
        given = {"purpose": COMPENSATION, "percent": WHOLE, "set_off": "yes"}
        parts.ask(
            self.context, _("Prepare a run"), _RUN, prepare, given, intro=intro, verb=_("Prepare")
        )

    def _advance(self) -> None:
        parts.ask(
            self.context,
            _("Prepare an advance"),
            _ADVANCE,
            lambda values: paying.prepare_advance(self.office, **values),
            {"crop_year": year_in_hand(self.office)},
            intro=_("An advance is deducted from the year's compensation (s30)."),
            verb=_("Prepare"),
        )

    def _approve(self, run: Record) -> None:
        def caution() -> str:
            self.office.refuse_own_work(run["prepared_by"])  # before the form, not after it
            return paying.caution(self.office, run)

        self.context.load(self, caution, partial(self._ask_to_approve, run), "caution")

    def _ask_to_approve(self, run: Record, warning: str) -> None:
        count = current().number(run["paying"])
        parts.ask(
            self.context,
            _("Approve run {number}", number=run["number"]),
            [replace(parts.DAY, label=N_("Paid on"))],
            lambda values: paying.approve_run(self.office, run["number"], values["day"]),
            intro=_("To pay: {amount}. Accounts: {count}.", amount=rs(run["total"]), count=count),
            verb=_("Approve"),
            warning=warning,
        )

    def _cancel(self, run: Record) -> None:
        number, title = run["number"], _("Cancel the run")
        question = _("Cancel run {number}? Nothing of it has been paid.", number=number)
        box = message_box(self, question, QMessageBox.Icon.Question)  # "Cancel" would mean both
        box.addButton(title, QMessageBox.ButtonRole.AcceptRole).clicked.connect(
            lambda: self.context.run(title, lambda progress: paying.cancel_run(self.office, number))
        )
        box.setDefaultButton(box.addButton(_("Keep it"), QMessageBox.ButtonRole.RejectRole))
        box.open()

    def _return(self, payment: Record) -> None:
        parts.ask(
            self.context,
            _("Returned payment"),
            [parts.DAY, parts.REASON],
            lambda values: paying.return_payment(
                self.office, payment["run"], payment["account"], **values
            ),
            intro=_(
                "The Board owes {name} {amount}",
                name=payment["account_name"],
                amount=rs(payment["amount"]),
            ),
        )

    def _advices(self, run: Record) -> None:
        title = _("Payment run {number}", number=run["number"])

        def show(values: Record) -> None:
            account = values["account"]
            show_letters(
                self.context, title, lambda: payment_advices(self.office, run["number"], account)
            )

        parts.ask(self.context, title, [parts.ONLY_INSURED], dict, verb=_("Preview")).saved.connect(
            show
        )

    def _list(self, run: Record, *, to_bank: bool) -> None:
        save_sheet(
            self.context,
            f"run-{run['number']}-{'bank' if to_bank else 'syndicate'}.xlsx",
            lambda path: write_payments(self.office, run["number"], path, to_bank=to_bank),
        )


def _run_headings(context: AppContext) -> list[Heading]:
    return [
        Heading("number", _("Run"), right=True),
        parts.named("purpose", _("For"), PURPOSES, stretch=True),
        Heading("crop_year", _("Crop year"), lambda year: str(year or "")),
        parts.named("state", _("State"), paying.STATES),
        figure("paying", _("Accounts"), Measure.COUNT),
        figure("holding", _("Held back"), Measure.COUNT),
        parts.money("total", _("Total")),
        Heading("prepared_by", _("Prepared by"), context.name_of),
        Heading("approved_by", _("Approved by"), context.name_of),
        day("paid_on", _("Paid on")),
    ]


def _payment_headings() -> list[Heading]:
    return [
        *parts.account_and_name(),
        parts.money("amount", _("Amount")),
        parts.named("route", _("Paid through"), ROUTES),
        Heading("payee", _("Bank account or broker")),
        parts.named("held", _("Held back"), HELD),
        day("returned_on", _("Returned on")),
    ]
