"""What one insured owes and is paid: sections 24(5), 26(3), 26(6), 30 and 44."""

from collections.abc import Collection, Iterator, Mapping
from typing import Final, NamedTuple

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


class Standing(NamedTuple):
    """The postings to one item, as debits: what the Board owes is below nil."""

    due: Cents = 0
    limited: Cents = 0
    settled: Cents = 0

    @property
    def balance(self) -> Cents:
        return self.due + self.limited + self.settled


Items = Mapping[Item, Standing]

OWED: Final = "owed"
RECOVERED: Final = "recovered"
SET_OFF: Final = "set-off"
_LINE_NAMES = {
    OWED: N_("{item}"),
    "limited": N_("Less the reduction directed by the Minister (s29, s38)"),
    "had": N_("Less what was paid or set off before"),
    "later": N_("Less what is kept for a later instalment (s26(3))"),
    RECOVERED: N_("Less the advance paid (s30): {item}"),
    SET_OFF: N_("Less what you owe the Board (s26(6)): {item}"),
    "netted": N_("Less what you owe the Board: {item}"),
}


class AdviceLine(NamedTuple):
    """A payment is the sum of its lines."""

    kind: str
    item: Item
    amount: Cents

    @property
    def name(self) -> Message:
        return message(_LINE_NAMES[self.kind], item=self.item.name)


def debts(items: Items, approved_years: Collection[int]) -> dict[Item, Cents]:
    """Oldest first. An advance is a debt only so far as the approved compensation falls short."""
    owed = {}
    for item in sorted(items, key=in_turn):
        amount = items[item].balance
        if item.head == ADVANCE:
            to_come = min(items.get(Item(item.crop_year, COMPENSATION), Standing()).balance, 0)
            amount = amount + to_come if item.crop_year in approved_years else 0
        if amount > 0:
            owed[item] = amount
    return owed


def allocate(amount: Cents, owed: Mapping[Item, Cents]) -> dict[Item, Cents]:
    """Settles each in turn, as far as the amount goes."""
    parts = {}
    for item, debt in owed.items():
        if part := min(amount, debt):
            parts[item] = part
            amount -= part
    return parts


def credits_to_carry(items: Items) -> Iterator[tuple[Item, Item, Cents]]:
    """(from, to, amount). Section 24(5): an excess of general premium goes to a later year's."""
    left = {item: items[item].balance for item in sorted(items, key=in_turn)}
    for credit in [item for item, balance in left.items() if balance < 0]:
        if credit.head == GENERAL_PREMIUM:
            takers = [i for i in left if i.head == credit.head and i.crop_year > credit.crop_year]
        elif credit.head == ON_ACCOUNT:
            takers = [item for item in left if item.head in CHARGES]
        else:
            continue
        owed = {item: left[item] for item in takers if left[item] > 0}
        for item, part in allocate(-left[credit], owed).items():
            left[item] -= part
            yield credit, item, part


def instalment(
    item: Item, items: Items, percent: BasisPoints, owed: Mapping[Item, Cents]
) -> list[AdviceLine]:
    """Brings what has been paid of an item up to a percentage of it. `owed` may be set off."""
    standing = items.get(item, Standing())
    whole = -(standing.due + standing.limited)
    so_far = whole * percent // WHOLE
    payable = so_far - standing.settled
    if payable <= 0:
        return []
    lines = [
        AdviceLine(OWED, item, -standing.due),
        AdviceLine("limited", item, -standing.limited),
        AdviceLine("later", item, so_far - whole),
        AdviceLine("had", item, -standing.settled),
    ]
    advance = Item(item.crop_year, ADVANCE)
    deductible = {}
    if item.head == COMPENSATION:
        deductible[advance] = max(items.get(advance, Standing()).balance, 0)
    if item.head in _COMPENSATIONS:
        deductible |= {debt: amount for debt, amount in owed.items() if _may_set_off(debt, item)}
    for debt, part in allocate(payable, deductible).items():
        lines.append(AdviceLine(RECOVERED if debt == advance else SET_OFF, debt, -part))
    return [line for line in lines if line.amount]


def refund(items: Items, kept: Collection[Item], owed: Mapping[Item, Cents]) -> list[AdviceLine]:
    """What was paid to the Board over what was due, but for the items `kept`, less `owed`."""
    lines = [
        AdviceLine(OWED, item, -items[item].balance)
        for item in sorted(items)
        if item.head in _REFUNDABLE and items[item].balance < 0 and item not in kept
    ]
    netted = allocate(sum(line.amount for line in lines), owed)
    return [*lines, *(AdviceLine("netted", debt, -part) for debt, part in netted.items())]


def _may_set_off(debt: Item, paid: Item) -> bool:
    """Section 26(6) names neither the fire premium nor the late fee."""
    overpaid = debt.head in (*_COMPENSATIONS, ADVANCE) and debt.crop_year < paid.crop_year
    return debt.head == GENERAL_PREMIUM or overpaid


def in_turn(item: Item) -> tuple[int, int, str]:
    place = CHARGES.index(item.head) if item.head in CHARGES else len(CHARGES)
    return item.crop_year, place, item.head
