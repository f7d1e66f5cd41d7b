"""The demo's records for money: last year's premiums mostly in, and a few things left to do."""

from datetime import date

from sifdesk.demo.island import DROUGHT_YEAR
from sifdesk.law.money.accounts import FIRE, GENERAL
from sifdesk.law.quantities import RUPEE
from sifdesk.office.books.definitions import BOARD_ACCOUNTS
from sifdesk.office.books.save import save_row
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.money.collections import request_to_syndicate
from sifdesk.office.money.manual_entries import make_entry
from sifdesk.office.money.remittances import Remitted, import_remittance
from sifdesk.store.tables.paying import BoardAccount

_ACCOUNT, _IBAN = (
    "Current account",
    "MU54DEMO0101000000000001000MUR",
)  # at a bank that does not exist
_LEFT_OUT = 3  # accounts that the Syndicate's remittance does not cover


def add_to(office: Office) -> None:
    """Post opening balances, and a remittance with a few rows that do not match."""
    year = DROUGHT_YEAR - 1
    opened = date(year, 6, 1)
    save_row(office, BOARD_ACCOUNTS, BoardAccount(name=_ACCOUNT, iban=_IBAN), None)
    for fund, rupees in ((GENERAL, 400_000_000), (FIRE, 8_000_000)):
        make_entry(
            office,
            "opening",
            rupees * RUPEE,
            opened,
            "Invented balance",
            fund=fund,
            board_account=_ACCOUNT,
        )
    request = request_to_syndicate(office, year)
    rows = [
        Remitted(row, account, request.names[account], sum(items.values()))
        for row, (account, items) in enumerate(request.owed.items(), 2)
    ][:-_LEFT_OUT]
    rows[-1] = rows[-1]._replace(amount=rows[-1].amount // 2)
    rows.append(Remitted(len(rows) + 2, "9999999", "Not on the register", 1_250 * RUPEE))
    import_remittance(office, "remittance.csv", rows, year, today(), "Invented remittance")
