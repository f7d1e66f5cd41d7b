"""Where an insured's money is sent."""

from sifdesk.office.books.identifiers import compact
from sifdesk.store.rows import Record

REQUESTS = {"bank_account": ("bank_account",), "paid_through": ("paid_through", "broker")}


def payment_destination(what: str, row: Record) -> object:
    """Equal for two rows that send the money to the same place."""
    if what == "bank_account":
        return compact(row.get("bank_account"))
    way = row.get("paid_through") or "syndicate"
    return way, row.get("broker") if way == "broker" else None
