"""The death of an insured, their heirs, and what each heir is paid (ruling 30)."""

from datetime import date
from typing import Annotated

from sifdesk.language import LANGUAGES
from sifdesk.law.messages import N_
from sifdesk.store.book_fields import ACCOUNT, InBook
from sifdesk.store.schema import BookRecord, Journalled, Key, stored_in
from sifdesk.store.tables.choices import YES_NO, YesNo


@stored_in("deaths")
class Death(BookRecord):
    """The death of an insured, with the document that shows who succeeds them."""

    account: Annotated[Key[str], ACCOUNT]
    died_on: Annotated[date, InBook(N_("Date of death"))]
    certificate: Annotated[str | None, InBook(N_("Death certificate number"))] = None
    document: Annotated[str | None, InBook(N_("Document that names the heirs"))] = None


@stored_in("heirs")
class Heir(BookRecord):
    """An heir of an insured, or the one representative who is paid for them all."""

    account: Annotated[Key[str], ACCOUNT]
    name: Annotated[Key[str], InBook(N_("Name"))]
    share: Annotated[str, InBook(N_("Share"))]  # as it was written, such as 1/3
    identity_number: Annotated[str | None, InBook(N_("Identity number"))] = None
    bank_account: Annotated[str | None, InBook(N_("Bank account"))] = None
    bank: Annotated[str | None, InBook(N_("Bank's BIC or code"))] = None
    address: Annotated[str | None, InBook(N_("Address"))] = None
    language: Annotated[str | None, InBook(N_("Language"), choices=LANGUAGES)] = None
    representative: Annotated[YesNo | None, InBook(N_("Representative"), choices=YES_NO)] = None


@stored_in("heirs_approvals")
class HeirsApproval(Journalled):
    """A second person's approval of who is paid for an insured who has died, and where."""

    account: Key[str]
    digest: str  # of the names, shares and bank accounts that they saw


@stored_in("heirs_accounts")
class HeirsAccount(Journalled):
    """The account that was opened for an heir, so that each partition finds the same one."""

    account: Key[str]
    name: Key[str]
    to_account: str


@stored_in("succession_scans")
class SuccessionScan(Journalled):
    """A scan of a certificate or an affidavit. Its content is the attachment with this digest."""

    account: Key[str]
    digest: Key[str]
    name: str
    day: date


@stored_in("heir_payments")
class HeirPayment(Journalled):
    """One heir's part of a payment, as the heirs stood when the run was prepared."""

    run: Key[int]
    account: Key[str]
    number: Key[int]  # from 1, in the order of the heirs' names
    name: str
    share: str  # empty for a representative, who receives the whole
    amount: int
    held: int = 0  # in place of the amount, if a payment has come back from the bank account
    sent_again: int  # how much of it had come back from this heir, or had been held, before
    bank_account: str  # empty if the heir is paid through the Syndicate
    returned_on: date | None = None


deaths = Death.table
heirs = Heir.table
heir_payments = HeirPayment.table
