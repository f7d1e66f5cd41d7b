"""The ledger's accounts, and the heads under which an insured owes or is owed.

The keys are stored and exported, so they never change.
"""

from typing import Final, NamedTuple

from sifdesk.law.messages import N_, Message, message

GENERAL: Final = "general-insurance-account"
FIRE: Final = "fire-insurance-account"
BULK_SUGAR: Final = "bulk-sugar-insurance-account"
RESERVE: Final = "reserve-fund"
REINSURANCE: Final = "reinsurance-fund"
SYNDICATE: Final = "syndicate"
CONSOLIDATED_FUND: Final = "consolidated-fund"
BANK: Final = "bank"
INVESTMENTS: Final = "investments"
BORROWINGS: Final = "borrowings"
LOANS_GRANTED: Final = "loans-to-syndicate"
INSUREDS: Final = "insureds"
OTHER_DEBTORS: Final = "other-debtors"
OTHER_CREDITORS: Final = "other-creditors"

FUNDS = (GENERAL, FIRE, BULK_SUGAR, RESERVE, REINSURANCE)
IN_CREDIT = (*FUNDS, BORROWINGS, OTHER_CREDITORS)  # whose balance is usually a credit
LEDGER_ACCOUNTS = {
    GENERAL: N_("General Insurance Account"),
    FIRE: N_("Fire Insurance Account"),
    BULK_SUGAR: N_("Bulk Sugar Insurance Account"),
    RESERVE: N_("Reserve Fund"),
    REINSURANCE: N_("Reinsurance Fund"),
    BANK: N_("Bank"),
    INSUREDS: N_("Insureds"),
    SYNDICATE: N_("Syndicate"),
    CONSOLIDATED_FUND: N_("Consolidated Fund"),
    INVESTMENTS: N_("Investments"),
    LOANS_GRANTED: N_("Loans to the Syndicate"),
    BORROWINGS: N_("Borrowings"),
    OTHER_DEBTORS: N_("Accrued income and prepayments"),
    OTHER_CREDITORS: N_("Accrued expenses and other creditors"),
}

GENERAL_PREMIUM: Final = "general_premium"
FIRE_PREMIUM: Final = "fire_premium"
LATE_FEE: Final = "late_fee"
COMPENSATION: Final = "compensation"
FIRE_COMPENSATION: Final = "fire_compensation"
TRANSPORT: Final = "transport_allowance"
ASSISTANCE: Final = "assistance"
ADVANCE: Final = "advance"
REFINER_PREMIUM: Final = "refiner_premium"
REFINER_CLAIM: Final = "refiner_claim"
ON_ACCOUNT: Final = "on_account"

HEADS = {
    GENERAL_PREMIUM: N_("General premium"),
    FIRE_PREMIUM: N_("Fire premium"),
    LATE_FEE: N_("Late registration fee"),
    REFINER_PREMIUM: N_("Refiner's premium"),
    COMPENSATION: N_("Compensation"),
    FIRE_COMPENSATION: N_("Fire compensation"),
    TRANSPORT: N_("Transport allowance"),
    ASSISTANCE: N_("One-off assistance"),
    REFINER_CLAIM: N_("Refiner's claim"),
    ADVANCE: N_("Advance"),
    ON_ACCOUNT: N_("Paid on account"),
}
CHARGES = (GENERAL_PREMIUM, FIRE_PREMIUM, LATE_FEE, REFINER_PREMIUM)
BENEFITS = (COMPENSATION, FIRE_COMPENSATION, TRANSPORT, ASSISTANCE, REFINER_CLAIM)
# The fund that takes or pays each of an assessed account's five amounts, in their order.
FUND_OF = {
    GENERAL_PREMIUM: GENERAL,
    FIRE_PREMIUM: FIRE,
    LATE_FEE: GENERAL,
    COMPENSATION: GENERAL,
    FIRE_COMPENSATION: FIRE,
}

# The heads, on a fund, of a debt that is given up and of a balance from before the ledger began.
WRITE_OFF: Final = "write_off"
OPENING: Final = "opening"


def fund_behind(head: str) -> str:
    """Return the fund to which an insured's balance under this head belongs."""
    return FIRE if head == TRANSPORT else FUND_OF.get(head, GENERAL)


class Item(NamedTuple):
    """One thing that an insured owes or is owed. Items sort oldest first."""

    crop_year: int  # 0 for money paid on account
    head: str

    @property
    def name(self) -> Message:
        head = message(HEADS[self.head])
        if not self.crop_year:
            return head
        return message("{head}, crop year {year}", head=head, year=self.crop_year)
