"""The Board's decisions, claims and appeals. All are numbered at the office, from 1."""

from datetime import date

from sifdesk.law.decisions import DecisionKind
from sifdesk.store.schema import Account, BookRecord, Journalled, Key, stored_in


@stored_in("decisions")
class BoardDecision(BookRecord):
    """A decision is never edited. It is ended (revoked, or released), and another is recorded."""

    number: Key[int]
    crop_year: int
    kind: DecisionKind
    reason: str
    decided_on: date
    approver: str
    account: Account | None = None
    enlarged_area: str | None = None
    holding: str | None = None
    other_account: Account | None = None
    controller: str | None = None
    ranking: int | None = None
    unreliable_year: int | None = None
    sugar_yield: int | None = None
    years_used: int | None = None
    area: int | None = None
    amount: int | None = None
    cut: int | None = None
    ended_on: date | None = None
    ended_by: str | None = None
    end_reason: str | None = None
    figure: int | None = None  # whichever of the seven its kind uses


@stored_in("publications")
class Publication(Journalled):
    """A price is published for its class, with no area."""

    number: Key[int]
    crop_year: int
    enlarged_area: str
    insured_class: str
    medium: str
    title: str
    published_on: date


@stored_in("event_requests")
class EventRequest(Journalled):
    number: Key[int]
    crop_year: int
    account: Account
    enlarged_area: str
    insured_class: str
    requested_on: date
    refused_on: date | None = None
    refused_by: str | None = None
    reason: str | None = None
    notified_on: date | None = None


@stored_in("claims")
class Claim(Journalled):
    number: Key[int]
    crop_year: int
    account: Account
    kind: str
    lodged_on: date
    grounds: str
    changes_reported: str
    outcome: str | None = None
    decided_on: date | None = None
    decided_by: str | None = None
    reason: str | None = None
    tests: str | None = None  # of section 32(2), frozen when the claim is decided
    notified_on: date | None = None


@stored_in("appeals")
class Appeal(Journalled):
    number: Key[int]
    crop_year: int
    account: Account
    section: str
    lodged_on: date
    court_reference: str
    grounds: str
    outcome: str | None = None
    decided_on: date | None = None
    reason: str | None = None


@stored_in("refiner_contracts")
class RefinerContract(Journalled):
    number: Key[int]
    account: Account
    shareholding_certificate: str
    shareholding_certified_on: date
    syndicate_certificate: str
    syndicate_certified_on: date
    starts_on: date
    ends_on: date
    terms: str


@stored_in("refiner_amounts")
class RefinerAmount(Journalled):
    number: Key[int]
    contract: int
    crop_year: int
    kind: str
    amount: int
    due_on: date
    basis: str
    reversed_on: date | None = None


@stored_in("actuary_reviews")
class ActuaryReview(Journalled):
    number: Key[int]
    actuary: str
    reviewed_on: date


decisions = BoardDecision.table
publications = Publication.table
event_requests = EventRequest.table
claims = Claim.table
appeals = Appeal.table
refiner_contracts = RefinerContract.table
refiner_amounts = RefinerAmount.table
actuary_reviews = ActuaryReview.table
