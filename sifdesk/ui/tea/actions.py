"""What can be done to a policy, and when."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, choice_column, date_column, optional, text_column
from sifdesk.office.core.rights import Right
from sifdesk.office.tea import (
    endorsements,
    final_adjustment,
    levy_corrections,
    quotations,
    takeover,
)
from sifdesk.office.tea.billing import opening_bill, with_levies
from sifdesk.office.tea.events import EVENT_NAMES
from sifdesk.office.tea.labels import lot_title, money
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.reckoning import reckon
from sifdesk.store.tables.tea import EventKind
from sifdesk.tea.time_limits import for_statement
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import label
from sifdesk.ui.tea import proposal_editor
from sifdesk.ui.tea.forms import AMOUNT, DAY, NOTE, REFERENCE, choose_first, typed_day


class Action(NamedTuple):
    """Something that a user can do to a policy, when it applies, and how it starts."""

    title: str
    when: Callable[[Policy], object]
    start: Callable[[AppContext, Policy], object]
    right: Right = Right.KEEP_TEA


def _form(
    title: str,
    when: Callable[[Policy], object],
    use_case: Callable[..., object],
    columns: Sequence[Column],
    intro: Callable[[Policy, date], str] | None = None,
    right: Right = Right.KEEP_TEA,
) -> Action:
    """Make an action that asks for these columns and gives them to a use case.

    The `intro` follows the day that is typed, because that day decides the tax.
    """

    def start(context: AppContext, policy: Policy) -> None:
        save = partial(use_case, context.office, policy.number)
        dialog = ask(context, f"{_(title)}, {policy.number}", columns, save, {"day": today()})
        if intro:
            lead = label(intro(policy, today()), "muted")
            dialog.body.insertWidget(1, lead)
            dialog.form.edited.connect(lambda: lead.setText(intro(policy, typed_day(dialog.form))))
            lead.show()
            dialog.fit()

    return Action(title, when, start, right)


def _is_offer(policy: Policy) -> bool:
    return not policy.issue and not policy.last(EventKind.DROPPED)


def _may_renew(policy: Policy) -> bool:
    return policy.is_renewable and not policy.renewal


def _is_overdue(policy: Policy) -> bool:
    late = for_statement(policy.last_day, policy.rates).last_day < today()
    return policy.is_crop and policy.is_running and late


def _awaits(letter: EventKind, policy: Policy) -> bool:
    return policy.is_running and policy.is_provisional and not policy.last(letter)


def _due_to_issue(policy: Policy, day: date) -> str:
    bill = opening_bill(policy, day)
    parts = (
        (_("Premium"), policy.premium),
        (_("Tax"), bill.tax),
        (_("Stamp duty"), bill.stamp_duty),
    )
    apart = (
        _("{field}: {now}", field=name, now=_("Not entered") if part is None else money(part))
        for name, part in parts
    )
    due = _("The amount due is {amount}.", amount=money(with_levies(policy.premium, bill)))
    return f"{due}\n{' · '.join(apart)}"


def _difference(policy: Policy, _day: date) -> str:
    difference = levy_corrections.levy_difference(policy)
    return levy_corrections.describe_difference(difference) if difference else ""


def _due(policy: Policy, _day: date) -> str:
    return _("The amount due is {amount}.", amount=money(abs(policy.balance)))


def _by_default(policy: Policy, day: date) -> str:
    extra = final_adjustment.price_default(policy).amount
    owed, amount = reckon(policy, extra, day), money(extra.value)
    adds = _("This closes the policy and adds {amount} to its premium (I 5.4).", amount=amount)
    return f"{adds}\n{_('{field}: {now}', field=indian().label(owed), now=money(owed.value))}"


def _change(context: AppContext, policy: Policy) -> None:
    previous = policy.quotation.previous_insurer or ""
    proposal_editor.propose(context, policy.risk.risk, policy.quoted.plain(), previous, policy)


def _issue(context: AppContext, policy: Policy) -> None:
    columns = list(_PAID)
    if quotations.proposal_form_due(policy):
        columns.append(date_column("proposal_on", N_("Proposal form signed on")))
    title = N_("Receive payment and issue")
    _form(title, _is_offer, quotations.issue, columns, _due_to_issue).start(context, policy)


def _extend(context: AppContext, policy: Policy) -> None:
    lots = {at: lot_title(at, lot, indian()) for at, lot in enumerate(policy.terms.lots)}
    choose_first(
        context,
        _("Extra cover for a consignment"),
        [choice_column("lot", N_("Part of"), lots, own_choices=True)],
        lambda lot: proposal_editor.extend_consignment(context, policy, lot),
    )


def _renew(context: AppContext, policy: Policy) -> None:
    terms, debt = quotations.renewal_terms(policy), policy.earlier_balance + policy.balance
    proposal_editor.propose(context, policy.risk.risk, terms, debt=debt)


_PAID = (date_column("day", N_("Paid on")), AMOUNT, REFERENCE)
_NOTICE = (
    date_column("day", N_("Date of the notice")),
    choice_column("ground", N_("Ground"), endorsements.GROUNDS),
    NOTE,
)
_STATISTICS = (
    DAY,
    optional(
        replace(
            AMOUNT, name="premiums", label=N_("Premiums of the three years before the expiring one")
        )
    ),
    optional(replace(AMOUNT, name="claims", label=N_("Net claims of those years"))),
)

# The first few that apply are buttons; the rest are under More.
ACTIONS = (
    Action(N_("Receive payment and issue"), _is_offer, _issue),
    Action(N_("Change the proposal"), _is_offer, _change),
    _form(
        N_("Receive a payment"), lambda p: p.balance > 0, endorsements.settle_balance, _PAID, _due
    ),
    _form(N_("Pay the refund"), lambda p: p.balance < 0, endorsements.settle_balance, _PAID, _due),
    _form(
        N_("Correct the tax and duty"),
        levy_corrections.levy_difference,
        levy_corrections.bill_difference,
        (DAY, NOTE),
        _difference,
    ),
    Action(N_("Final adjustment"), lambda p: p.awaits_adjustment, proposal_editor.take_statement),
    Action(
        N_("Declare a consignment"), lambda p: p.is_running and p.is_open, proposal_editor.declare
    ),
    Action(N_("Renew"), _may_renew, _renew),
    Action(N_("Endorse"), lambda p: p.is_running, proposal_editor.endorse),
    _form(
        N_("Adjust by default"),
        _is_overdue,
        final_adjustment.adjust_by_default,
        _NOTICE[:1],
        _by_default,
    ),
    Action(N_("Extra cover for a consignment"), lambda p: p.is_running and p.is_crop, _extend),
    *(
        _form(
            EVENT_NAMES[letter],
            partial(_awaits, letter),
            partial(takeover.note_sent, what=letter),
            (date_column("day", N_("Delivered on")), NOTE),
        )
        for letter in takeover.LETTERS
    ),
    _form(
        EVENT_NAMES[EventKind.FINAL_RATING],
        partial(_awaits, EventKind.FINAL_RATING),
        takeover.rate_finally,
        _STATISTICS,
        lambda p, day: _(
            "Enter the previous insurer's figures. Leave both empty if it did not answer in "
            "time, or if the risk is too new to have a loss ratio."
        ),
    ),
    _form(
        EVENT_NAMES[EventKind.APPLICATION],
        lambda p: _may_renew(p) and not p.last(EventKind.APPLICATION),
        quotations.note_application,
        (date_column("day", N_("Received on")), NOTE),
    ),
    _form(
        N_("Give notice of cancellation"),
        lambda p: p.is_running and not p.last(EventKind.NOTICE),
        endorsements.give_notice,
        _NOTICE,
    ),
    _form(
        N_("Leave the tax and duty as charged"),
        levy_corrections.levy_difference,
        levy_corrections.waive_difference,
        (DAY, text_column("note", N_("Reason"))),
        _difference,
        Right.APPROVE,
    ),
    _form(N_("Not taken up"), _is_offer, quotations.drop, (DAY, NOTE)),
    _form(
        N_("Not to be renewed"),
        lambda p: _may_renew(p) and not p.last(EventKind.DROPPED),
        quotations.drop,
        (DAY, NOTE),
    ),
)
