"""The demo's financial year: a named head, an accrual, an investment and a treaty."""

from datetime import timedelta

from sifdesk.law.money import accounts as ledger
from sifdesk.law.quantities import RUPEE
from sifdesk.office.accounts import registers
from sifdesk.office.accounts.heads import add_head
from sifdesk.office.accounts.journal_entries import JournalLine, make_journal_entry
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.store.tables.accounts import Investment, Side, Treaty

_AUTHORITY = "Invented minute"


def add_to(office: Office) -> None:
    day, year = today(), timedelta(365)
    fees, amount = add_head(office, "Audit fees", Side.EXPENSE), 180_000 * RUPEE
    lines = [
        JournalLine(fees, ledger.GENERAL, amount),
        JournalLine(ledger.OTHER_CREDITORS, ledger.GENERAL, -amount),
    ]
    make_journal_entry(office, lines, day, "Audit fee, not yet invoiced", _AUTHORITY)
    deposit = Investment(
        number=0,
        ledger_account=ledger.INVESTMENTS,
        fund=ledger.GENERAL,
        name="Twelve-month deposit",
        placed_with="An invented bank",
        amount=20_000_000 * RUPEE,
        already_posted=False,
        made_on=day,
        matures_on=day + year,
        interest=425,
        recommendation="Invented recommendation",
        authority=_AUTHORITY,
    )
    registers.register_investment(office, deposit)
    treaty = Treaty(
        number=0,
        name="Cyclone excess of loss",
        reinsurer="An invented reinsurer",
        starts_on=day,
        ends_on=day + year,
        retention=100_000_000 * RUPEE,
        cover=150_000_000 * RUPEE,
        premium=4_500_000 * RUPEE,
        authority=_AUTHORITY,
    )
    registers.save_treaty(office, treaty)
