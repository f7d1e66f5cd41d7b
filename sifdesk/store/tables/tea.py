"""The tea desk's tables. Money is in paise, and no table of the Fund refers to these."""

from datetime import date
from enum import StrEnum
from typing import Annotated

from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.store.book_fields import InBook
from sifdesk.store.schema import BookRecord, Journalled, Key, stored_in


class RiskKind(StrEnum):
    """What a client insures."""

    GARDEN = "garden"
    FACTORY = "factory"
    TRANSIT = "transit"
    BLENDING = "blending"


class EventKind(StrEnum):
    """What can happen to a policy."""

    ISSUE = "issue"
    ENDORSEMENT = "endorsement"
    EXTRA = "extra"
    DECLARATION = "declaration"
    PAYMENT = "payment"
    REFUND = "refund"
    NOTICE = "notice"
    ADJUSTMENT = "adjustment"
    DEFAULT = "default"
    CLAIM = "claim"
    CLAIM_PAID = "claim_paid"
    RECOVERY = "recovery"
    APPLICATION = "application"
    DROPPED = "dropped"
    PROPOSAL_COPIED = "proposal_copied"
    STATISTICS_ASKED = "statistics_asked"
    FINAL_RATING = "final_rating"
    LEVIES_CORRECTED = "levies_corrected"
    LEVIES_WAIVED = "levies_waived"


@stored_in("tea_clients")
class Client(Journalled):
    """A person or company that insures tea."""

    client: Key[str]
    name: str
    address: str | None = None
    language: str
    contact: str | None = None
    phone: str | None = None
    email: str | None = None
    other_contacts: str | None = None
    tax_number: str | None = None
    broker: str | None = None


@stored_in("tea_risks")
class Risk(Journalled):
    """A garden, a factory, or a transit or blending business, with its own loss ratio."""

    risk: Key[str]
    name: str
    kind: RiskKind
    client: str
    address: str | None = None
    first_month: int  # of the owner's financial year
    owner_since: int | None = None


@stored_in("tea_policies")
class StoredPolicy(Journalled):
    """A policy as it was quoted. Its events hold all that happened afterwards."""

    policy: Key[str]
    risk: str
    client: str
    year: int
    start: date
    expiry: date
    quoted_on: date
    terms: str  # JSON
    rates: str  # the digest of an attachment
    working: str  # the digest of an attachment
    premium: int
    war_and_srcc: int
    sum_insured: int
    previous_insurer: str | None = None


@stored_in("tea_events")
class PolicyEvent(Journalled):
    """Something that happened to a policy. A wrong one is struck out, and stays on record."""

    policy: Key[str]
    number: Key[int]
    kind: EventKind
    day: date
    amount: int
    note: str
    detail: str  # JSON
    working: str | None = None  # the digest of an attachment
    struck: str | None = None  # why it was struck out


class StepKind(StrEnum):
    """What can be done on a claim, besides assessing it and paying it."""

    REPORTED = "reported"
    ESTIMATED = "estimated"
    SURVEYOR = "surveyor"
    DOCUMENT = "document"
    APPROVED = "approved"
    REFUSED = "refused"


@stored_in("tea_claim_steps")
class ClaimStep(Journalled):
    """A step in a claim's file. A wrong one is struck out, and stays on record."""

    policy: Key[str]
    number: Key[int]
    claim: int
    event: int  # the claim's latest estimate or assessment at the time
    kind: StepKind
    day: date
    who: str
    text: str
    document: str | None = None  # the digest of an attachment
    struck: str | None = None  # why it was struck out


def _amount(label: str, heading: str) -> InBook:
    return InBook(label, Measure.RUPEES, heading, currency="₹")


@stored_in("tea_past_years")
class PastYear(BookRecord):
    """A risk's premium and claims in a year before the desk was used."""

    risk: Annotated[Key[str], InBook(N_("Garden or business"), heading="name")]
    year: Annotated[Key[int], InBook(N_("Policy year"), Measure.YEAR)]
    premium: Annotated[int, _amount(N_("Premium"), "premium_inr")]
    claims_paid: Annotated[int, _amount(N_("Claims paid"), "claims_paid_inr")]
    claims_outstanding: Annotated[int, _amount(N_("Claims outstanding"), "claims_outstanding_inr")]
    recoveries: Annotated[int | None, _amount(N_("Recoveries"), "recoveries_inr")] = None
    # In hundredths of a kilogram.
    crop: Annotated[int | None, InBook(N_("Crop (kg)"), Measure.NUMBER, "crop_kg")] = None


@stored_in("tea_rates")
class OwnRate(Journalled):
    """A percentage that a user entered for a rate that is lost from the published tariff."""

    name: Key[str]
    first_day: Key[date]
    percent: str
    source: str


clients = Client.table
risks = Risk.table
policies = StoredPolicy.table
events = PolicyEvent.table
past_years = PastYear.table
own_rates = OwnRate.table
