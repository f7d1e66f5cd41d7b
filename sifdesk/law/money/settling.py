"""What one insured owes and is paid: sections 24(5), 26(3), 26(6), 30 and 44."""

from collections.abc import Collection, Iterator, Mapping
from enum import StrEnum
from typing import NamedTuple

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import (
    ADVANCE,
    CHARGES,
    COMPENSATION,
    FIRE_COMPENSATION,
    FIRE_PREMIUM,
    GENERAL_PREMIUM,
    ON_ACCOUNT,
    Item,
)
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents

_COMPENSATIONS = (COMPENSATION, FIRE_COMPENSATION)
_REFUNDABLE = (*CHARGES, ON_ACCOUNT, ADVANCE)  # an advance may come back after it was deducted
PREMIUMS = (GENERAL_PREMIUM, FIRE_PREMIUM)
PRIVILEGED = (*PREMIUMS, *_COMPENSATIONS, ADVANCE)  # section 44(1)


class ItemTotals(NamedTuple):
    """The sums posted to one item, as debits, so that what the Board owes is below nil."""

    due: Cents = 0
    limited: Cents = 0
    settled: Cents = 0

    @property
    def balance(self) -> Cents:
        return self.due + self.limited + self.settled


Items = Mapping[Item, ItemTotals]


class LineKind(StrEnum):
    """What a line of a payment advice adds or takes off. The values are stored."""

    OWED = "owed"
    LIMITED = "limited"
    PAID_BEFORE = "had"
    LATER = "later"
    RECOVERED = "recovered"
    SET_OFF = "set-off"
    NETTED = "netted"
    HELD = "held"


_LINE_NAMES = {
    LineKind.OWED: N_("{item}"),
    LineKind.LIMITED: N_("Less the reduction directed by the Minister (s29, s38)"),
    LineKind.PAID_BEFORE: N_("Less what was paid or set off before"),
    LineKind.LATER: N_("Less what is kept for a later instalment (s26(3))"),
    LineKind.RECOVERED: N_("Less the advance paid (s30): {item}"),
    LineKind.SET_OFF: N_("Less what you owe the Board (s26(6)): {item}"),
    LineKind.NETTED: N_("Less what you owe the Board: {item}"),
    LineKind.HELD: N_("Less an heir's share that is held back"),
}


class AdviceLine(NamedTuple):
    """One line of a payment advice. A payment is the sum of its lines."""

    kind: LineKind
    item: Item
    amount: Cents

    @property
    def name(self) -> Message:
        return message(_LINE_NAMES[self.kind], item=self.item.name)


def debts(items: Items, approved_years: Collection[int]) -> dict[Item, Cents]:
    """Return what the insured owes on each item, oldest first.

    An advance is a debt only so far as the approved compensation falls short of it.
    """
    owed = {}
    for item in sorted(items, key=settlement_order):
        amount = items[item].balance
        if item.head == ADVANCE:
            to_come = min(items.get(Item(item.crop_year, COMPENSATION), ItemTotals()).balance, 0)
            amount = amount + to_come if item.crop_year in approved_years else 0
        if amount > 0:
            owed[item] = amount
    return owed


def allocate(amount: Cents, owed: Mapping[Item, Cents]) -> dict[Item, Cents]:
    """Share an amount among debts in their order, as far as it goes."""
    parts = {}
    for item, debt in owed.items():
        if part := min(amount, debt):
            parts[item] = part
            amount -= part
    return parts


def credits_to_carry(items: Items) -> Iterator[tuple[Item, Item, Cents]]:
    """Yield each credit that can meet a charge, with that charge and the amount.

    An excess of general premium goes to a later year's (section 24(5)). Money on account goes to
    any charge.
    """
    left = {item: items[item].balance for item in sorted(items, key=settlement_order)}
    for credit in [item for item, balance in left.items() if balance < 0]:
        if credit.head == GENERAL_PREMIUM:
            charges = [i for i in left if i.head == credit.head and i.crop_year > credit.crop_year]
        elif credit.head == ON_ACCOUNT:
            charges = [item for item in left if item.head in CHARGES]
        else:
            continue
        owed = {item: left[item] for item in charges if left[item] > 0}
        for item, part in allocate(-left[credit], owed).items():
            left[item] -= part
            yield credit, item, part


def instalment(
    item: Item, items: Items, percent: BasisPoints, owed: Mapping[Item, Cents]
) -> list[AdviceLine]:
    """Return the advice lines that bring what is paid of an item up to a percentage of it.

    The debts in `owed` are set off where section 26(6) allows it.
    """
    totals = items.get(item, ItemTotals())
    whole = -(totals.due + totals.limited)
    so_far = whole * percent // WHOLE
    payable = so_far - totals.settled
    if payable <= 0:
        return []
    lines = [
        AdviceLine(LineKind.OWED, item, -totals.due),
        AdviceLine(LineKind.LIMITED, item, -totals.limited),
        AdviceLine(LineKind.LATER, item, so_far - whole),
        AdviceLine(LineKind.PAID_BEFORE, item, -totals.settled),
    ]
    advance = Item(item.crop_year, ADVANCE)
    deductible = {}
    if item.head == COMPENSATION:
        deductible[advance] = max(items.get(advance, ItemTotals()).balance, 0)
    if item.head in _COMPENSATIONS:
        deductible |= {debt: amount for debt, amount in owed.items() if _may_set_off(debt, item)}
    for debt, part in allocate(payable, deductible).items():
        lines.append(
            AdviceLine(LineKind.RECOVERED if debt == advance else LineKind.SET_OFF, debt, -part)
        )
    return [line for line in lines if line.amount]


def refund(items: Items, kept: Collection[Item], owed: Mapping[Item, Cents]) -> list[AdviceLine]:
    """Return the advice lines that pay back what the insured paid in excess.

    The items in `kept` are not refunded, and the debts in `owed` are taken off.
    """
    lines = [
        AdviceLine(LineKind.OWED, item, -items[item].balance)
        for item in sorted(items)
        if item.head in _REFUNDABLE and items[item].balance < 0 and item not in kept
    ]
    netted = allocate(sum(line.amount for line in lines), owed)
    return [*lines, *(AdviceLine(LineKind.NETTED, debt, -part) for debt, part in netted.items())]


def _may_set_off(debt: Item, paid: Item) -> bool:
    """Tell whether a debt may be taken from this compensation.

    Section 26(6) names neither the fire premium nor the late fee.
    """
    overpaid = debt.head in (*_COMPENSATIONS, ADVANCE) and debt.crop_year < paid.crop_year
    return debt.head == GENERAL_PREMIUM or overpaid


def settlement_order(item: Item) -> tuple[int, int, str]:
    """Return the key that sorts debts as they are settled: by year, with charges first."""
    place = CHARGES.index(item.head) if item.head in CHARGES else len(CHARGES)
    return item.crop_year, place, item.head
