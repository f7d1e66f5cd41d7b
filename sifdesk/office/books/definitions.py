"""The books in which the Board's records arrive and leave, each with its rules.

Their columns follow from the record classes in `store.tables`.
"""

from sifdesk.language.folding import fold
from sifdesk.law.messages import N_
from sifdesk.office.books import decision_fields, row_rules
from sifdesk.office.books.identifiers import compact
from sifdesk.office.core.columns import Book, book_of
from sifdesk.office.core.rights import Right
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.accounts import OpeningBalance
from sifdesk.store.tables.books import (
    AccountMerger,
    AssessedYield,
    Declaration,
    Factory,
    FactoryArea,
    FactoryReturn,
    Finding,
    Fire,
    Harvest,
    HoldingFinding,
    Holiday,
    Insured,
    LineageLink,
    Price,
    Ranking,
    Rate,
    Registration,
)
from sifdesk.store.tables.decisions import BoardDecision
from sifdesk.store.tables.paying import BoardAccount
from sifdesk.store.tables.succession import Death, Heir


def _search_text(insured: Insured) -> str:
    """Return the text in which a search for an insured looks."""
    identity = insured.identity_number and compact(insured.identity_number)
    parts = (insured.name, insured.account, insured.address, insured.joint_names, identity)
    return fold(" ".join(filter(None, parts)))


AREAS = book_of(FactoryArea, N_("Factory areas"))
INSUREDS = book_of(
    Insured, N_("Insureds"), rule=row_rules.insured, derived={"folded": _search_text}
)
REGISTRATIONS = book_of(Registration, N_("Registrations"), rule=row_rules.registration)
LINEAGE = book_of(LineageLink, N_("Splits and mergers of land"))
ACCOUNT_MERGERS = book_of(AccountMerger, N_("Merged accounts"), right=Right.APPROVE)
DEATHS = book_of(Death, N_("Deaths"))
HEIRS = book_of(Heir, N_("Heirs"), rule=row_rules.heir)
FACTORIES = book_of(Factory, N_("Factories"), rule=row_rules.registered_in_time, can_withdraw=True)
HARVESTS = book_of(Harvest, N_("Harvests"), can_withdraw=True)
FACTORY_RETURNS = book_of(FactoryReturn, N_("Factory returns"), can_withdraw=True)
PRICES = book_of(Price, N_("Prices"), rule=row_rules.price, can_withdraw=True)
RANKINGS = book_of(Ranking, N_("Rankings"), rule=row_rules.ranking, can_withdraw=True)
DECLARATIONS = book_of(
    Declaration, N_("Declarations"), rule=row_rules.declaration, can_withdraw=True
)
FIRES = book_of(Fire, N_("Fires"), rule=row_rules.fire, right=Right.REPORT_FIRES)
FINDINGS = book_of(Finding, N_("Findings"), can_withdraw=True)
HOLDING_FINDINGS = book_of(HoldingFinding, N_("Findings on holdings"), can_withdraw=True)
HOLIDAYS = book_of(Holiday, N_("Public holidays"), right=Right.SET_RATES)
YIELDS = book_of(AssessedYield, N_("Assessed yields"), can_withdraw=True)
RATES = book_of(Rate, N_("Rates"), rule=row_rules.rate, can_withdraw=True, right=Right.SET_RATES)
BOARD_ACCOUNTS = book_of(
    BoardAccount,
    N_("The Board's bank accounts"),
    rule=row_rules.board_account,
    right=Right.KEEP_LEDGER,
)
OPENING_BALANCES = book_of(
    OpeningBalance,
    N_("Opening balances"),
    rule=row_rules.opening_balance,
    can_withdraw=True,
    right=Right.KEEP_LEDGER,
)

# Columns that many forms have.
CROP_YEAR = REGISTRATIONS.column("crop_year")
ACCOUNT = REGISTRATIONS.column("account")
HOLDING = FIRES.column("holding")
ENLARGED_AREA = FINDINGS.column("enlarged_area")

DECISIONS = book_of(
    BoardDecision,
    N_("Decisions"),
    rule=decision_fields.row_faults,
    derived={"figure": decision_fields.figure_of},
    right=Right.APPROVE,
)

# A book comes after those that it refers to.
BOOKS: dict[str, Book[BookRecord]] = {
    book.name: book
    for book in (
        AREAS,
        INSUREDS,
        REGISTRATIONS,
        HARVESTS,
        LINEAGE,
        ACCOUNT_MERGERS,
        DEATHS,
        HEIRS,
        FACTORIES,
        FACTORY_RETURNS,
        PRICES,
        RANKINGS,
        DECLARATIONS,
        FIRES,
        FINDINGS,
        HOLDING_FINDINGS,
        YIELDS,
        RATES,
        HOLIDAYS,
        DECISIONS,
        OPENING_BALANCES,
        BOARD_ACCOUNTS,
    )
}
