"""What is left of a crop year's amounts, for the first page of a statement or a notice."""

from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.law.money import accounts as ledger
from sifdesk.law.money.accounts import Item
from sifdesk.law.money.settling import ItemTotals, LineKind, debts, instalment
from sifdesk.law.quantities import WHOLE, Cents
from sifdesk.office.money.balances import approved_years, open_items
from sifdesk.office.money.withholding import withheld_accounts

_CHARGED = (ledger.GENERAL_PREMIUM, ledger.FIRE_PREMIUM, ledger.LATE_FEE)
_GRANTED = (ledger.COMPENSATION, ledger.FIRE_COMPENSATION)


class Unsettled(NamedTuple):
    """What the ledger still has open of an amount. It is below nil if too much was paid."""

    amount: Cents
    deductions: dict[Item, Cents]  # the debts that paying it would settle

    @property
    def left(self) -> Cents:
        return self.amount - sum(self.deductions.values())


class YearBalances:
    """The ledger as it stands, for every account or for one."""

    def __init__(self, connection: Connection, crop_year: int, account: str | None) -> None:
        self._year, self._approved = crop_year, approved_years(connection)
        self._items = open_items(connection, account)
        self.withheld = withheld_accounts(connection, crop_year)

    def to_pay(self, account: str) -> Unsettled:
        return Unsettled(self._balance(account, _CHARGED), {})

    def to_receive(self, account: str) -> Unsettled:
        """Return the unpaid compensation, and what a payment run would deduct (s26(6), s30)."""
        items, granted = self._items.get(account, {}), [Item(self._year, h) for h in _GRANTED]
        owed = {
            item: due for item, due in debts(items, self._approved).items() if item not in granted
        }
        deducted: dict[Item, Cents] = {}
        for item in granted:
            left = {debt: due - deducted.get(debt, 0) for debt, due in owed.items()}
            for kind, debt, amount in instalment(item, items, WHOLE, left):
                if kind in (LineKind.SET_OFF, LineKind.RECOVERED):
                    deducted[debt] = deducted.get(debt, 0) - amount
        return Unsettled(-self._balance(account, _GRANTED), deducted)

    def _balance(self, account: str, heads: tuple[str, ...]) -> Cents:
        items = self._items.get(account, {})
        return sum(items.get(Item(self._year, head), ItemTotals()).balance for head in heads)
