"""Sending an approved run: writing its file for the bank, or recording that it went by a list."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMessageBox

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, choice_column, date_column, optional
from sifdesk.office.money import bank_files
from sifdesk.office.money.bank_files import Written
from sifdesk.office.money.bank_layouts import PLAIN, Layout, saved_layouts
from sifdesk.office.money.pain_001 import VERSION_3, VERSION_9
from sifdesk.office.money.payouts import Route, sent_on
from sifdesk.office.money.run_progress import ROUTE_NAMES, RunProgress, progress_of
from sifdesk.office.money.run_recall import recall_run
from sifdesk.store.tables.choices import YES_NO, YesNo
from sifdesk.store.tables.money import PaymentRun
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog, FormValues
from sifdesk.ui.kit.widgets import message_box
from sifdesk.ui.money import fields
from sifdesk.ui.money.bank_setup import BankSetup

_ALL = "all"


def write_file(context: AppContext, run: PaymentRun) -> None:
    def read() -> tuple[RunProgress, list[Layout]]:
        return progress_of(context.office, run), saved_layouts(context.office)

    def start(found: tuple[RunProgress, list[Layout]]) -> None:
        if Route.BANK not in found[0].open_routes:
            context.tell(_("This run has no payment left for a bank file."))
        elif fields.board_account(context.office):
            _FileDialog(context, run, *found).open()
        else:
            context.tell(_("Add the accounts from which the Board pays."))
            BankSetup(context).open()

    context.load(context.window, read, start, "bank file")


def mark_sent(context: AppContext, run: PaymentRun, routes: Sequence[Route]) -> None:
    accounts = [] if run.board_account else fields.board_account(context.office)
    ask(
        context,
        _("Mark as sent"),
        [_which(routes), date_column("day", N_("Sent on")), *map(optional, accounts)],
        partial(bank_files.mark_sent, context.office, run.number),
        {"route": routes[-1], "day": today()},
        intro=_(
            "Use this for payments that go on a list, such as those that the Syndicate makes. "
            "Send the list first, and transfer its total."
        ),
    )


def take_back(context: AppContext, run: PaymentRun, routes: Sequence[Route]) -> None:
    def recall(reason: str, route: str) -> None:
        recall_run(context.office, run.number, reason, None if route == _ALL else Route(route))

    ask(
        context,
        _("Take back the run"),
        [_which([*routes, _ALL] if len(routes) > 1 else routes), fields.REASON],
        recall,
        {"route": routes[0]} if len(routes) == 1 else None,
        intro=_("These payments become owed again. Any debt that was set off stays settled."),
        warning=_("Do this only if neither the bank nor the Syndicate will make these payments."),
        verb=_("Take back the run"),
    )


def _which(routes: Sequence[str]) -> Column:
    names = {**{route.value: name for route, name in ROUTE_NAMES.items()}, _ALL: N_("Both")}
    return choice_column("route", N_("Payments"), {route: names[route] for route in routes})


class _FileDialog(FormDialog):
    """Asks for the account, the layout and the value date, and then where to save the file."""

    def __init__(
        self, context: AppContext, run: PaymentRun, progress: RunProgress, saved: list[Layout]
    ) -> None:
        self._run, self._is_repeat = run, bool(sent_on(run, Route.BANK))
        self._path = Path()
        self._suffixes = {one.name: one.suffix for one in (*saved, PLAIN)}
        layouts = {one.name: one.name for one in saved}
        layouts |= {one: f"ISO 20022 ({one})" for one in (VERSION_3, VERSION_9)}
        layouts[PLAIN.name] = _("A plain CSV file")
        (account,) = fields.board_account(context.office)
        columns = [
            account,
            choice_column("change_account", N_("Change the account that pays"), YES_NO),
            choice_column("layout", N_("Layout"), layouts, own_choices=True),
            date_column("day", N_("Value date")),
        ]
        repeat = _("This run already has a file, so another will be marked as a repeat.")
        if self._is_repeat and not progress.files:
            columns.append(
                choice_column("not_paid", N_("The bank confirms that it did not pay"), YES_NO)
            )
            repeat = _(
                "This run went to the bank without a file, so a file could pay everybody twice."
            )
        given = {
            "not_paid": YesNo.NO,
            "board_account": run.board_account or next(iter(account.choices)),
            "change_account": YesNo.NO,
            "layout": next(iter(layouts)),
            "day": max(run.paid_on or date.min, today()),
        }
        form, title = Form(context, columns, given), _("File for the bank")
        super().__init__(
            context, title, form, self._write, intro=progress.headline, verb=_("Save the file…")
        )
        warnings = [*([repeat] if self._is_repeat else []), *progress.warnings]
        self.banner.say("\n".join(warnings), "warning")
        form.fields["board_account"].on_change(self._ask_about_a_change)
        self._ask_about_a_change()
        self.saved.connect(partial(_tell, context))

    def submit(self) -> None:
        if (values := self.form.values()) is None:
            return
        suffix = self._suffixes.get(values["layout"], ".xml")
        name = f"run-{self._run.number}{'-REPEAT' if self._is_repeat else ''}{suffix}"
        if path := file_dialogs.file_to_save(self, self.windowTitle(), name, f"*{suffix};;*"):
            self._path = path
            super().submit()

    def _ask_about_a_change(self) -> None:
        chosen = self.form.read()[0].get("board_account")
        self.form.hide_field("change_account", hidden=self._run.board_account in (None, chosen))

    def _write(self, values: FormValues) -> Written:
        return bank_files.write_bank_file(
            self.context.office,
            self._run.number,
            values["board_account"],
            self._path,
            values["layout"],
            values["day"],
            change_account=values["change_account"] == YesNo.YES,
            not_paid=values.get("not_paid") == YesNo.YES,
        )


def _tell(context: AppContext, written: Written) -> None:
    text = "\n".join([written.text, *written.notices])
    message_box(context.window, text, QMessageBox.Icon.Information).open()
