"""Where an insured stands, as four answers: balance, last payment, next payment and renewal."""

from collections.abc import Sequence
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.law.messages import N_, Argument, Message, message, plural_message
from sifdesk.law.money.settling import Items, debts, refund
from sifdesk.law.quantities import Cents
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows
from sifdesk.office.counter.payment_news import (
    PaymentNews,
    Stage,
    Unpaid,
    on,
    payments_to,
    route_said,
    unpaid,
)
from sifdesk.office.money.balances import approved_years, open_items, rs
from sifdesk.office.money.merged_accounts import accounts_of
from sifdesk.office.money.payment_day import expected_payment_day
from sifdesk.office.money.payment_plan import HOLD_REASONS
from sifdesk.office.register.insured_summary import InsuredSummary
from sifdesk.office.register.renewals import Renewal, open_year, renewal
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import Factory, Insured
from sifdesk.store.tables.choices import InsuredKind
from sifdesk.store.tables.money import Purpose
from sifdesk.store.tables.succession import Death


class Mood(StrEnum):
    """Whether an answer is good news. The words always say the same."""

    PLAIN = "plain"
    GOOD = "good"
    WARNING = "warning"
    ALARM = "alarm"


class Answer(NamedTuple):
    """The answer to one of a planter's questions: a name, a figure, and a sentence or two."""

    label: str  # to be translated
    figure: Argument
    notes: Sequence[Message] = ()
    mood: Mood = Mood.PLAIN


class Payable(NamedTuple):
    """Something that a run could pay now: it is not held back, and is in no run yet."""

    purpose: Purpose
    crop_year: int | None
    name: Message


class Money(NamedTuple):
    balance: Answer
    last_payment: Answer
    next_payment: Answer
    owes: Cents  # all that the insured could pay now
    payable: list[Payable]


class Standing(NamedTuple):
    money: Money | None  # None for a user who may not see amounts
    renewal: Answer

    @property
    def answers(self) -> list[Answer]:
        return [*(self.money[:3] if self.money else ()), self.renewal]


def standing_of(office: Office, summary: InsuredSummary) -> Standing:
    money, sees_amounts = None, office.may(Right.SEE_AMOUNTS)
    if sees_amounts:
        with office.reading() as connection:
            money = _money(connection, summary)
    return Standing(money, _renewal(office, summary))


def _money(connection: Connection, summary: InsuredSummary) -> Money:
    account = summary.insured.account
    items = open_items(connection, account).get(account, {})
    owed = debts(items, approved_years(connection))
    news = payments_to(connection, accounts_of(connection, account))
    coming = [one for one in news if one.is_to_come]
    prepared = {(one.run.crop_year, one.run.purpose) for one in coming if not one.run.paid_on}
    waiting = [
        one
        for one in unpaid(connection, account, items)
        if one.payment.held or (one.item.crop_year, one.item.head) not in prepared
    ]
    # A run that was prepared before a hold cannot be approved as it is.
    held = {(one.item.crop_year, one.item.head) for one in waiting if one.payment.held}
    coming = [x for x in coming if x.run.paid_on or (x.run.crop_year, x.run.purpose) not in held]
    drafts = [
        year.draft for year in summary.years if not year.draft.approved and year.result.compensation
    ]
    has_died = get(connection, Death, account) is not None
    years = {one.item.crop_year for one in waiting if one.item.head == Purpose.COMPENSATION}
    stated = [day for year in years if (day := expected_payment_day(connection, year))]
    payable = [
        Payable(Purpose(one.item.head), one.item.crop_year, one.item.name)
        for one in waiting
        if not one.payment.held
    ]
    if sum(line.amount for line in refund(items, (), owed)) and (0, Purpose.REFUND) not in prepared:
        payable.append(Payable(Purpose.REFUND, None, message("Refund")))
    return Money(
        _balance(items, any(one.run.paid_on for one in coming)),
        _last_payment([one for one in news if not one.is_to_come]),
        _next_payment(items, coming, waiting, drafts, has_died, min(stated, default=None)),
        sum(owed.values()),
        payable,
    )


def _balance(items: Items, is_on_its_way: bool) -> Answer:
    """Give the ledger's balance, which an approved payment has left before the money arrives."""
    apart = [message("This does not include the next payment.")] if is_on_its_way else []
    charged = {item: sums.balance for item, sums in items.items() if sums.balance > 0}
    granted = {item: -sums.balance for item, sums in items.items() if sums.balance < 0}
    owes, is_owed = sum(charged.values()), sum(granted.values())
    if not items:
        notes = apart or [message("Nothing is owed either way.")]
        return Answer(N_("Balance"), rs(0), notes, Mood.GOOD)
    if owes and is_owed:
        text = N_("{granted} to receive, less {charged} to pay.")
        text = N_("{charged} to pay, less {granted} to receive.") if owes > is_owed else text
        notes = [message(text, granted=rs(is_owed), charged=rs(owes))]
    else:
        largest = sorted((charged or granted).items(), key=lambda pair: -pair[1])
        notes = [message("{item}: {amount}.", item=i.name, amount=rs(a)) for i, a in largest[:2]]
        if rest := sum(amount for _item, amount in largest[2:]):
            notes.append(message("Other items: {amount}.", amount=rs(rest)))
    notes += apart
    if owes > is_owed:
        return Answer(N_("Owes the Board"), rs(owes - is_owed), notes, Mood.WARNING)
    return Answer(N_("The Board owes"), rs(is_owed - owes), notes, Mood.GOOD)


def _last_payment(made: Sequence[PaymentNews]) -> Answer:
    if not made:
        note = message("The Board has paid nothing to this account.")
        return Answer(N_("Last payment"), message("None yet"), [note])
    last = made[0]
    alike = [one for one in made if (one.run.number, one.stage) == (last.run.number, last.stage)]
    if last.stage is Stage.RETURNED:
        return Answer(N_("Payment came back"), _total(alike), [_news(alike)], Mood.ALARM)
    return Answer(N_("Last payment"), _total(alike), [_news(alike)])


def _next_payment(
    items: Items,
    coming: Sequence[PaymentNews],
    waiting: Sequence[Unpaid],
    drafts: Sequence[Draft],
    has_died: bool,
    expected: date | None,
) -> Answer:
    label = N_("Next payment")
    held = [one for one in waiting if one.payment.held]
    amount_held = rs(-sum(items[one.item].balance for one in held))
    reasons = dict.fromkeys(HOLD_REASONS[one.payment.held] for one in held)
    why = [message("{reason}.", reason=message(reason)) for reason in reasons]
    if coming:
        first = [one for one in coming if one.run.number == coming[-1].run.number]
        notes = [_news(first)]
        if later := [one for one in coming if one not in first]:
            notes.append(message("A further {amount} follows.", amount=_total(later)))
        if held:
            notes += [message("{amount} is held back.", amount=amount_held), *why]
        return Answer(label, _total(first), notes, Mood.WARNING if held else Mood.GOOD)
    if held:
        if free := [one for one in waiting if one not in held]:
            rest = rs(-sum(items[one.item].balance for one in free))
            why.append(message("A further {amount} is not held back.", amount=rest))
        return Answer(N_("Held back"), amount_held, why, Mood.ALARM)
    if waiting:
        payment = waiting[0].payment
        where = message("to the heirs") if has_died else route_said(payment.route, payment.payee)
        if expected:
            text = N_("The Board expects to pay the compensation by {day}. It will go {where}.")
            note = message(text, day=on(expected), where=where)
            return Answer(label, message("Announced"), [note])
        note = message("The Board has not prepared it yet. It will go {where}.", where=where)
        return Answer(label, message("No date yet"), [note], Mood.WARNING)
    if drafts:
        text = N_("Compensation for {year} can be paid once the Board approves that crop year.")
        return Answer(label, message("No date yet"), [message(text, year=drafts[0].crop_year)])
    if sum(sums.balance for sums in items.values()) < 0:
        note = message("What was paid ahead goes towards the next premium, or can be refunded.")
        return Answer(label, message("None due"), [note])
    return Answer(label, message("None due"), [message("Nothing is held back.")])


def _total(news: Sequence[PaymentNews]) -> Argument:
    return rs(sum(one.payout.amount for one in news))


def _news(alike: Sequence[PaymentNews]) -> Message:
    """Say how far the parts of one payment have got. Several parts are those of heirs."""
    said = alike[0].said
    if len(alike) == 1:
        return said
    return said._replace(arguments={**said.arguments, "where": message("to the heirs")})


def _renewal(office: Office, summary: InsuredSummary) -> Answer:
    insured, label = summary.insured, N_("Registration")
    if insured.withdrawn_on or summary.merged_into:
        return Answer(label, message("Closed"), [message("This account is no longer renewed.")])
    if insured.kind in (InsuredKind.MILLER, InsuredKind.REFINER):
        return _factory(office, insured)
    year = open_year()
    try:
        found = renewal(office, insured.account, year)
        latest = renewal(office, insured.account)  # the next crop year's, once that is open
    except BadRows:
        note = message("No rates are entered for crop year {year}.", year=year)
        return Answer(label, message("Not open"), [note])
    if latest.crop_year == year or latest.registered or not latest.due:
        return _renewal_for(latest if latest.registered else found)
    note = message(
        "The renewal for {year} is still to be done, by {day}.",
        year=latest.crop_year,
        day=on(latest.limits.for_registration()),
    )
    return Answer(label, message("Done for {year}", year=year), [note])


def _renewal_for(found: Renewal) -> Answer:
    label, year, last_day = N_("Registration"), found.crop_year, found.limits.for_registration()
    if found.due:
        is_late = clock.today() > last_day
        left = plural_message(
            "{count} holding is still to be registered for {year}.",
            "{count} holdings are still to be registered for {year}.",
            len(found.due),
            year=year,
        )
        when = N_("The last day was {day}.") if is_late else N_("The last day is {day}.")
        figure = message("Partly renewed") if found.registered else message("Not yet renewed")
        notes = [left, message(when, day=on(last_day))]
        return Answer(label, figure, notes, Mood.ALARM if is_late else Mood.WARNING)
    if not found.registered:
        note = message("This account cultivates no land in {year}.", year=year)
        return Answer(label, message("Nothing to renew"), [note])
    done = plural_message(
        "{count} holding was registered for {year} on {day}.",
        "{count} holdings were registered for {year} by {day}.",
        len(found.registered),
        year=year,
        day=on(max(one.registered_on for one in found.registered)),
    )
    return Answer(label, message("Done for {year}", year=year), [done], Mood.GOOD)


def _factory(office: Office, insured: Insured) -> Answer:
    label, year, factories = N_("Registration"), open_year(), Factory.table.c
    if insured.kind == InsuredKind.REFINER:
        return Answer(
            label,
            message("Nothing to renew"),
            [message("A refiner is insured by contract, and does not renew.")],
        )
    with office.reading() as connection:
        own = (factories.crop_year == year, factories.miller_account == insured.account)
        found = read(connection, Factory, *own)
    if not found:
        note = message("No factory is registered for {year}.", year=year)
        return Answer(label, message("Not yet renewed"), [note], Mood.WARNING)
    names = ", ".join(one.factory_area for one in found)
    note = message("Registered for {year}: {factories}.", year=year, factories=names)
    return Answer(label, message("Done for {year}", year=year), [note], Mood.GOOD)
