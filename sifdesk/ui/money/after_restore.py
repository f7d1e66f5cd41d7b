"""What a restore dropped, for a supervisor to go through."""

from collections.abc import Callable, Sequence
from functools import partial

from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.law.quantities import WHOLE, BasisPoints, Measure
from sifdesk.office.after_restore import answers, statement
from sifdesk.office.core.columns import choice_column, number_column, optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.maintenance.loss import hold_in_words, in_words, summary
from sifdesk.office.money.balances import rs
from sifdesk.office.money.payment_plan import PURPOSES
from sifdesk.store.tables.bank import BankLine
from sifdesk.store.tables.choices import YES_NO, YesNo
from sifdesk.store.tables.money import Purpose
from sifdesk.store.tables.restoring import Dropped, DroppedKind, Outcome
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, day, money, named
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, card, column, confirm, label, row
from sifdesk.ui.money import fields
from sifdesk.ui.money.statement_import import import_statement

_TERMS = (
    choice_column("purpose", N_("Paid for"), PURPOSES),
    optional(fields.YEAR),
    number_column("percent", N_("Total share paid after this run"), Measure.PERCENT),
    choice_column("set_off", N_("Deduct debts (s26(6))"), YES_NO),
)


class AfterRestorePage(Screen):
    """The list of dropped work and, where the old database is lost, the statement's lines."""

    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.headline, self.advice, self._lines = label(role="heading"), Banner(), list[BankLine]()
        headings = [
            Heading("number", _("Line"), right=True),
            day("day", _("Date")),
            Heading("what", _("What was dropped"), in_words, stretch=True),
            money("amount", _("Amount")),
            named("outcome", _("State"), answers.OUTCOMES),
            Heading("answered_by", _("Answered by"), context.name_of),
        ]
        title = _("After the restore")
        self.table = Table(context, title, headings, of=Dropped, wrap=True)
        self.table.selected.connect(lambda _one: self._offer())
        offer = partial(self.button_for, Right.APPROVE)
        self._reopen = offer(_("Reopen"), self._take_back)
        self._leave = offer(_("Leave out…"), self._leave_out)
        self._record = offer(_("Record again…"), self._record_again, "primary")
        self._checked = offer(_("Mark as checked…"), self._mark_checked, "primary")
        tools = row(STRETCH, self._reopen, self._leave, self._checked, self._record)
        headings = [
            day("day", _("Date")),
            Heading("reference", _("Reference")),
            Heading("details", _("Description"), stretch=True),
            money("amount", _("Amount")),
        ]
        title = _("On the bank's statement, but not in the ledger")
        empty = _("Nothing so far. An accountant imports the bank's statement.")
        self.lines = Table(context, title, headings, empty, of=BankLine)
        bring = partial(import_statement, context)
        of_bank = row(
            label(title, "heading", wrap=False),
            STRETCH,
            self.button_for(Right.KEEP_LEDGER, _("Import a statement…"), bring),
            offer(_("Record as a paid run…"), self._record_run),
        )
        self._bank = card(column(of_bank, self.lines, margin=8))
        self._bank.hide()
        self.setLayout(column(self.headline, self.table, self.advice, tools, self._bank))

    def refresh(self) -> None:
        def read() -> tuple[list[Dropped], list[BankLine]]:
            return answers.dropped_list(self.office), statement.unexplained_lines(self.office)

        self.context.load(self, read, lambda found: self._show(*found))

    def _show(self, listed: list[Dropped], lines: list[BankLine]) -> None:
        waiting = list(filter(_is_waiting, listed))
        self.headline.setText(hold_in_words(waiting))
        self._bank.setVisible(any(one.kind is DroppedKind.STATEMENT for one in waiting))
        self._lines = lines
        self.lines.show_rows(lines)
        self.table.show_rows(listed)
        self.table.selectRow(0)
        self._offer()

    def _chosen(self, *, with_rows: bool) -> list[Dropped]:
        return [x for x in self.table.chosen if _is_waiting(x) and bool(x.digest) == with_rows]

    def _answered(self) -> list[Dropped]:
        return [x for x in self.table.chosen if x.outcome in (Outcome.LEFT_OUT, Outcome.CHECKED)]

    def _offer(self) -> None:
        for button in (self._record, self._leave):
            button.setVisible(bool(self._chosen(with_rows=True)))
        self._checked.setVisible(bool(self._chosen(with_rows=False)))
        self._reopen.setVisible(bool(self._answered()))
        one = self.table.current
        if one and _is_waiting(one):
            self.advice.say(_advice(one), "warning")
        else:
            self.advice.say((one and one.remark) or "")

    def _record_again(self) -> None:
        chosen = self._chosen(with_rows=True)
        question = _("Record this again, with its original dates and amounts?")
        work = partial(answers.record_again, self.office, _numbers(chosen))
        confirm(
            self, f"{question}\n\n{_listed(chosen)}", _("Record again"), partial(self._run, work)
        )

    def _leave_out(self) -> None:
        chosen = self._chosen(with_rows=True)
        ask(
            self.context,
            _("Leave out"),
            [fields.REASON],
            partial(answers.leave_out, self.office, _numbers(chosen)),
            intro=_listed(chosen),
            warning=_(
                "What is left out is owed again. Leave out a run only if neither the bank nor the "
                "Syndicate was given it."
            ),
            verb=_("Leave out"),
        )

    def _mark_checked(self) -> None:
        chosen = self._chosen(with_rows=False)
        ask(
            self.context,
            _("Mark as checked"),
            [optional(text_column("remark", N_("What you checked")))],
            partial(answers.mark_checked, self.office, _numbers(chosen)),
            intro=_listed(chosen),
            verb=_("Mark as checked"),
        )

    def _take_back(self) -> None:
        self._run(partial(answers.reopen, self.office, _numbers(self._answered())))

    def _run(self, work: Callable[[], None]) -> None:
        self.context.run(_("Saving"), lambda progress: work())

    def _record_run(self) -> None:
        """Offer the chosen lines, with every other line that names the same run."""
        chosen = self.lines.chosen or [x for x in self._lines if statement.run_named(x)][:1]
        runs = set(map(statement.run_named, chosen)) - {""}
        lines = [
            one
            for one in self._lines
            if one.amount < 0 and (one in chosen or statement.run_named(one) in runs)
        ]
        if not lines:
            self.context.tell(_("Choose lines of money paid out that are not matched yet."))
            return

        def record(
            purpose: Purpose, crop_year: int | None, percent: BasisPoints, set_off: YesNo
        ) -> int:
            numbers, deducts = {one.number for one in lines}, set_off == YesNo.YES
            return statement.record_paid_lines(
                self.office, numbers, purpose, crop_year, percent=percent, set_off=deducts
            )

        ask(
            self.context,
            _("Record as a paid run"),
            _TERMS,
            record,
            {"purpose": Purpose.COMPENSATION, "percent": WHOLE, "set_off": YesNo.YES},
            intro=ngettext(
                "The bank paid {amount} in {count} line. Enter the terms of the run that it paid.",
                "The bank paid {amount} in {count} lines. Enter the terms of the run that it paid.",
                len(lines),
                amount=rs(-sum(one.amount for one in lines)),
            ),
            verb=_("Record again"),
        )


def _is_waiting(one: Dropped) -> bool:
    return one.outcome is Outcome.WAITING


def _numbers(chosen: Sequence[Dropped]) -> list[int]:
    return [one.number for one in chosen]


def _listed(chosen: Sequence[Dropped]) -> str:
    return "\n".join(summary(chosen))


def _advice(one: Dropped) -> str:
    if one.kind is DroppedKind.RUN:
        return _(
            "Ask the bank and the Syndicate whether they were given this run. If so, record it "
            "again, so that nobody is paid twice. If it was never sent, leave it out."
        )
    if one.kind is DroppedKind.STATEMENT:
        return _(
            "Record below each run that the bank paid. Ask the bank and the Syndicate too for any "
            "run that they hold and have not paid yet. Enter receipts again from their copies."
        )
    if one.digest:
        return _("If this really happened, record it again. If it was a mistake, leave it out.")
    return _("This cannot be recorded again from here. Deal with it, and then mark it as checked.")
