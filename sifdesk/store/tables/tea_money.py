"""The tea desk's tables of money. Amounts are in paise, and percentages in hundredths."""

from datetime import date
from enum import StrEnum

from sifdesk.store.schema import Journalled, Key, stored_in

QUOTATION = 0  # stands for an event's number in the bill of a quotation


class LevyKind(StrEnum):
    """What the insurer collects for the state."""

    TAX = "tax"
    STAMP_DUTY = "stamp_duty"


@stored_in("tea_levies")
class Levy(Journalled):
    """A rate of tax on premium, or the stamp duty on a policy, from a given day."""

    kind: Key[LevyKind]
    first_day: Key[date]
    percent: int | None = None
    amount: int | None = None
    source: str


@stored_in("tea_bills")
class Bill(Journalled):
    """What a quotation, a charge or a payment held besides premium.

    The first release wrote none, and its letters are printed as they were.
    """

    policy: Key[str]
    event: Key[int]
    earlier_balance: int = 0  # on the policies that a quotation renews
    percent: int | None = None  # of tax; none on a reduction, which returns a share
    tax: int | None = None  # None where no rate had been entered
    stamp_duty: int | None = None
    voucher: str | None = None  # the number of the receipt or credit note
    broker: str | None = None
    commission_percent: int | None = None
    commission: int | None = None


@stored_in("tea_brokers")
class Broker(Journalled):
    """Somebody who brings clients, for a share of their premium."""

    broker: Key[str]
    name: str
    address: str | None = None
    language: str
    commission_percent: int
    tax_number: str | None = None


@stored_in("tea_commission_payments")
class CommissionPayment(Journalled):
    """Commission paid to a broker. A wrong one is struck out, and stays on record."""

    broker: Key[str]
    number: Key[int]
    day: date
    amount: int
    note: str
    struck: str | None = None
