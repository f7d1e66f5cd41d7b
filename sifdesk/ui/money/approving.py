"""The form on which a run is approved, with all that should give its approver pause."""

from datetime import date

from sifdesk.language import _, current, ngettext
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import date_column, optional, text_column
from sifdesk.office.money.balances import rs
from sifdesk.office.money.payment_runs import approve_run, before_approving
from sifdesk.office.money.run_guards import Concern, concerns_by_account
from sifdesk.office.money.run_lists import RunSummary
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import label
from sifdesk.ui.money import fields

_DESPITE = text_column("despite", N_("Reason for approving anyway"))


def ask_to_approve(context: AppContext, run: RunSummary) -> None:
    def read() -> tuple[dict[str | None, list[Concern]], str]:
        concerns, warning = before_approving(context.office, run)
        with context.office.reading() as connection:
            return concerns_by_account(connection, concerns, run.total), warning

    context.load(context.window, read, lambda found: _ask(context, run, *found), "warning")


def _ask(
    context: AppContext, run: RunSummary, concerns: dict[str | None, list[Concern]], warning: str
) -> None:
    def approve(day: date, despite: str | None = None, board_account: str | None = None) -> None:
        seen = concerns.get(board_account, [])
        approve_run(context.office, run.number, day, despite, board_account, seen)

    accounts = list(map(optional, fields.board_account(context.office)))
    despite = _DESPITE if concerns[None] else optional(_DESPITE)
    dialog = ask(
        context,
        _("Approve run {number}", number=run.number),
        [date_column("day", N_("Value date")), *accounts, despite],
        approve,
        {"day": today()},
        intro=ngettext(
            "This run pays {amount} to {count} account.",
            "This run pays {amount} to {count} accounts.",
            run.accounts_paid,
            amount=rs(run.total),
        ),
        verb=_("Approve"),
    )
    form, said = dialog.form, label("", "warning")
    dialog.body.insertWidget(dialog.body.indexOf(form), said)  # where a refusal does not replace it

    def show_concerns() -> None:
        found = concerns.get(form.read()[0].get("board_account"), [])
        said.setText("\n\n".join(filter(None, [*(current().say(x.text) for x in found), warning])))
        said.setVisible(bool(said.text()))
        form.hide_field("despite", hidden=not found)
        dialog.adjustSize()

    if accounts:
        form.fields["board_account"].on_change(show_concerns)
    show_concerns()
