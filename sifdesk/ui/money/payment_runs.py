"""Payment runs: preparing, approving, the lists for the bank, advices and returns."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QSplitter, QWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import WHOLE, BasisPoints, Measure
from sifdesk.letters.kinds.money import payment_advices
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    choice_column,
    number_column,
    optional,
    text_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import year_in_hand
from sifdesk.office.money import bounced_accounts, run_lists, statements
from sifdesk.office.money import payment_runs as paying
from sifdesk.office.money.balances import rs
from sifdesk.office.money.collections import ACCOUNT
from sifdesk.office.money.fire_postings import year_of_last_fire_posted
from sifdesk.office.money.payment_plan import HOLD_REASONS, PURPOSES, ROUTES
from sifdesk.office.money.returned_payments import return_payment
from sifdesk.office.money.run_lists import NamedPayment, RunSummary
from sifdesk.office.money.run_progress import RunProgress, progress_of
from sifdesk.office.money.run_recall import UNDER_WAY
from sifdesk.sheets.write.money import write_payments
from sifdesk.store.tables.choices import YesNo
from sifdesk.store.tables.money import Purpose, RunState, payment_runs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form
from sifdesk.ui.kit.history import show_history
from sifdesk.ui.kit.models import Heading, day, figure, money, named
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.kit.saving import save_sheet
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, message_box, row
from sifdesk.ui.money import fields, sending
from sifdesk.ui.money.approving import ask_to_approve
from sifdesk.ui.money.bank_setup import BankSetup
from sifdesk.ui.money.headings import account_and_name
from sifdesk.ui.money.sources import show_payment
from sifdesk.ui.money.waiting import tell_if_waiting

_RUN = (
    choice_column(
        "purpose",
        N_("What to pay"),
        {k: name for k, name in PURPOSES.items() if k != Purpose.ADVANCE},
    ),
    optional(fields.YEAR),
    number_column("percent", N_("Total share paid after this run"), Measure.PERCENT),
    choice_column(
        "set_off", N_("Deduct debts (s26(6))"), {YesNo.YES: N_("Yes"), YesNo.NO: N_("No")}
    ),
    fields.ONLY_INSURED,
    optional(text_column("authority", N_("Authority"))),
)
_ADVANCE = (
    ACCOUNT,
    fields.YEAR,
    optional(
        number_column(
            "loss", N_("Loss, as the Board estimates it"), Measure.RUPEES, highest=fields.MOST_CENTS
        )
    ),
    number_column("advance", N_("Advance"), Measure.RUPEES, highest=fields.MOST_CENTS),
    text_column("authority", N_("Authority and conditions")),
)


class PayingPage(Screen):
    """The page of payment runs, with the chosen run's payments below."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        empty = _("No payment has been prepared. Approve a crop year, then prepare a run.")
        self.runs = Table(context, _("Payment runs"), _run_headings(context), empty, of=RunSummary)
        empty = _("Choose a run to see who is paid in it.")
        self.payments = Table(context, _("Payments"), _payment_headings(), empty, of=NamedPayment)
        self.payments.opened.connect(lambda payment: show_payment(context, payment))
        keep, on_run = Right.KEEP_LEDGER, partial(self.on_current, self.runs)
        cancels = keep if self.context.may(keep) else Right.APPROVE_PAYMENTS
        self._while_waiting = [
            self.button_for(cancels, _("Cancel the run…"), on_run(self._cancel)),
            self.button_for(
                Right.APPROVE_PAYMENTS,
                _("Approve the run…"),
                on_run(partial(ask_to_approve, context)),
                "primary",
            ),
        ]
        self._once_approved = [
            self.button_for(Right.ISSUE_LETTERS, _("Payment advices…"), on_run(self._advices)),
            button(_("List for the bank…"), on_run(lambda run: self._list(run, to_bank=True))),
            button(
                _("List for the Syndicate…"), on_run(lambda run: self._list(run, to_bank=False))
            ),
            self.button_for(
                keep,
                _("File for the bank…"),
                on_run(partial(sending.write_file, context)),
                "primary",
            ),
        ]
        self._mark = self.button_for(keep, _("Mark as sent…"), on_run(self._mark_sent))
        self._recall = self.button_for(
            Right.APPROVE_PAYMENTS, _("Take back the run…"), on_run(self._take_back)
        )
        self._returned = self.button_for(
            keep, _("Mark as returned…"), self.on_current(self.payments, self._return)
        )
        self._release = self.button_for(keep, _("Release a bank account…"), self._clear_account)
        self._progress: RunProgress | None = None
        self._held_accounts: dict[str, str] = {}
        self.headline, self.warnings, self.notes = (
            label(role="heading"),
            Banner(),
            label(role="muted"),
        )
        self.runs.selected.connect(self._show_run)
        history = on_run(lambda run: show_history(context, payment_runs, run.key))
        top = row(
            self.button_for(keep, _("Prepare a run…"), self._prepare, "primary"),
            self.button_for(keep, _("Prepare an advance…"), self._advance),
            STRETCH,
            self._release,
            button(_("Bank accounts…"), lambda: BankSetup(context).open()),
            button(_("History"), history),
        )
        tools = row(
            self.payments.filter_box(),
            button(_("Show working"), self.payments.open_current),
            button(_("Export the payments…"), self.payments.export),
            self._returned,
            STRETCH,
            *self._while_waiting,
            self._recall,
        )
        sends = row(STRETCH, self._mark, *self._once_approved)
        below, panes = QWidget(), QSplitter(Qt.Orientation.Vertical)
        below.setLayout(
            column(self.headline, self.warnings, self.notes, tools, self.payments, sends)
        )
        panes.addWidget(self.runs)
        panes.addWidget(below)
        panes.setSizes([130, 420])
        self.setLayout(column(top, panes))
        self._show_held_accounts({})
        self._show_run(None)

    def refresh(self) -> None:
        self.context.load(self, partial(run_lists.runs, self.office), self._show_runs, "runs")
        held = partial(bounced_accounts.held_bank_accounts, self.office)
        self.context.load(self, held, self._show_held_accounts, "held accounts")

    def _show_runs(self, runs: list[RunSummary]) -> None:
        is_new = len(runs) != self.runs.rows.rowCount()
        self.runs.show_rows(runs)
        if is_new or not self.runs.current:
            self.runs.selectRow(0)

    def _show_held_accounts(self, held: dict[str, str]) -> None:
        self._held_accounts = held
        self._release.setVisible(bool(held))

    def _show_run(self, run: RunSummary | None) -> None:
        self.payments.show_rows(
            lambda: run_lists.payments_of(self.office, run.number) if run else []
        )
        state = run.state if run else None
        for one in self._while_waiting:
            one.setVisible(state == RunState.PREPARED)
        for one in (self._returned, *self._once_approved):
            one.setVisible(bool(run and run.paid_on))
        self._show_progress(None)
        self.context.load(
            self, lambda: progress_of(self.office, run) if run else None, self._show_progress
        )

    def _show_progress(self, progress: RunProgress | None) -> None:
        self._progress, run = progress, self.runs.current
        self._mark.setVisible(bool(progress and progress.to_send))
        self._recall.setVisible(bool(progress and run and run.state in UNDER_WAY))
        self.headline.setText(progress.headline if progress else "")
        self.warnings.say("\n".join(progress.warnings) if progress else "", "warning")
        self.notes.setText("\n".join(progress.notes) if progress else "")
        self.notes.setVisible(bool(self.notes.text()))

    def _mark_sent(self, run: RunSummary) -> None:
        if self._progress:
            sending.mark_sent(self.context, run, self._progress.to_send)

    def _take_back(self, run: RunSummary) -> None:
        if self._progress:
            sending.take_back(self.context, run, self._progress.open_routes)

    def _clear_account(self) -> None:
        held = {number: f"{name}, {number}" for number, name in self._held_accounts.items()}
        which = choice_column("bank_account", N_("Bank account"), held, own_choices=True)
        ask(
            self.context,
            _("Release a bank account"),
            [which, fields.REASON],
            partial(bounced_accounts.clear_account, self.office),
            intro=_(
                "A payment came back from each of these accounts. If one is closed, change the "
                "payee's bank account instead. If it can be paid again, say how you know."
            ),
        ).saved.connect(partial(tell_if_waiting, self.context))

    def _prepare(self) -> None:
        def prepare(
            purpose: Purpose,
            crop_year: int | None,
            percent: BasisPoints,
            set_off: YesNo,
            account: str | None,
            authority: str | None,
        ) -> int:
            return paying.prepare_run(
                self.office,
                purpose,
                crop_year,
                percent=percent,
                set_off=set_off == YesNo.YES,
                account=account,
                authority=authority or "",
            )

        intro = _(
            "To pay by instalments, enter the total share paid once this run is made: for"
            " example 60% now, and 100% later. Nothing is paid until the run is approved."
        )
        given = {
            "purpose": Purpose.COMPENSATION,
            "crop_year": statements.latest_year(self.office),
            "percent": WHOLE,
            "set_off": YesNo.YES,
        }
        title = _("Prepare a run")
        dialog = ask(self.context, title, _RUN, prepare, given, intro=intro, verb=_("Prepare"))
        self.context.load(
            dialog,
            lambda: year_of_last_fire_posted(self.office),
            partial(_offer_year_of_fires, dialog.form, given["crop_year"]),
        )

    def _advance(self) -> None:
        ask(
            self.context,
            _("Prepare an advance"),
            _ADVANCE,
            partial(paying.prepare_advance, self.office),
            {"crop_year": year_in_hand(self.office)},
            intro=_("An advance is deducted from the year's compensation (s30).")
            + " "
            + _("Leave the loss empty to take it from the latest saved estimate."),
            verb=_("Prepare"),
        )

    def _cancel(self, run: RunSummary) -> None:
        number, title = run.number, _("Cancel the run")
        question = _("Cancel run {number}? None of it has been paid.", number=number)
        box = message_box(self, question, QMessageBox.Icon.Question)  # "Cancel" would mean both
        box.addButton(title, QMessageBox.ButtonRole.AcceptRole).clicked.connect(
            lambda: self.context.run(title, lambda progress: paying.cancel_run(self.office, number))
        )
        box.setDefaultButton(box.addButton(_("Keep the run"), QMessageBox.ButtonRole.RejectRole))
        box.open()

    def _return(self, payment: NamedPayment) -> None:
        payouts = run_lists.payouts(self.office, payment.run, payment.account)
        heirs = {x.heir: f"{x.name}, {rs(x.amount)}" for x in payouts if not x.returned_on}
        whose = choice_column("heir", N_("Whose share came back"), heirs, own_choices=True)
        owed = _(
            "The Board owes {name} {amount}", name=payment.account_name, amount=rs(payment.amount)
        )
        ask(
            self.context,
            _("Returned payment"),
            [*([whose] if len(payouts) > 1 else []), fields.DAY, fields.REASON],
            partial(return_payment, self.office, payment.run, payment.account),
            {"day": today()},
            intro="" if len(payouts) > 1 else owed,
        )

    def _advices(self, run: RunSummary) -> None:
        title = _("Payment run {number}", number=run.number)

        def show(account: str | None) -> None:
            show_letters(
                self.context, title, lambda: payment_advices(self.office, run.number, account)
            )

        dialog = ask(
            self.context, title, [fields.ONLY_INSURED], lambda account: account, verb=_("Preview")
        )
        dialog.saved.connect(show)

    def _list(self, run: RunSummary, *, to_bank: bool) -> None:
        save_sheet(
            self.context,
            f"run-{run.number}-{'bank' if to_bank else 'syndicate'}.xlsx",
            lambda path: write_payments(self.office, run.number, path, to_bank=to_bank),
        )


def _run_headings(context: AppContext) -> list[Heading]:
    return [
        Heading("number", _("Run"), right=True),
        named("purpose", _("For"), PURPOSES, stretch=True),
        Heading("crop_year", _("Crop year"), lambda year: str(year or "")),
        named("state", _("State"), paying.STATES),
        figure("accounts_paid", _("Accounts"), Measure.COUNT),
        figure("accounts_held", _("Held back"), Measure.COUNT),
        money("total", _("Total")),
        Heading("prepared_by", _("Prepared by"), context.name_of),
        Heading("approved_by", _("Approved by"), context.name_of),
        day("paid_on", _("Value date")),
    ]


def _payment_headings() -> list[Heading]:
    return [
        *account_and_name("account_name"),
        money("amount", _("Amount")),
        named("route", _("Paid through"), ROUTES),
        Heading("payee", _("Bank account or broker")),
        named("held", _("Held back"), HOLD_REASONS),
        day("returned_on", _("Returned on")),
    ]


def _offer_year_of_fires(form: Form, approved: object, of_fires: int | None) -> None:
    """Make the crop year follow what is paid, since fires are paid before it is approved."""

    def follow() -> None:
        typed, _faults = form.read()
        is_for_fires = typed.get("purpose") in (Purpose.FIRE_COMPENSATION, Purpose.TRANSPORT)
        if of_fires and typed.get("crop_year") in (approved, of_fires):
            form.set({"crop_year": of_fires if is_for_fires else approved})

    form.fields["purpose"].on_change(follow)
    follow()
