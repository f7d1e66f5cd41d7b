"""The Board's decisions, claims and appeals. All are numbered at the office, from 1."""

from dataclasses import replace
from datetime import date
from enum import StrEnum
from typing import Annotated

from sifdesk.law.decisions import DecisionKind
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.store.book_fields import (
    ACCOUNT,
    CROP_YEAR,
    DERIVED,
    ENLARGED_AREA,
    HOLDING,
    RANKING,
    SUGAR_YIELD,
    InBook,
)
from sifdesk.store.schema import Account, BookRecord, Journalled, Key, stored_in
from sifdesk.store.tables.choices import InsuredClass, YesNo

_TITLES: dict[str, str] = {kind: kind.power.title for kind in DecisionKind}


class Medium(StrEnum):
    """Where a notice is published."""

    GAZETTE = "gazette"
    NEWSPAPER = "newspaper"


class ClaimKind(StrEnum):
    COMPENSATION = "compensation"
    REASSESSMENT = "re-assessment"


class ClaimOutcome(StrEnum):
    ALLOWED = "allowed"
    REFUSED = "refused"
    BARRED = "barred"  # it fails a condition of section 32(2), so the Board may not consider it


class AppealSection(StrEnum):
    """The sections under which a decision can be appealed against (section 52)."""

    PLANTERS_SUGAR = "s22"
    MILLERS_SUGAR = "s23"
    EVENT_YEAR = "s25"
    COMPENSATION = "s26"
    GAPS_AND_WEEDS = "s27"
    NEGLECT = "s32"
    FORFEITURE = "s33"
    FIRE_COMPENSATION = "s37"
    WITHHOLDING = "s53(2)"


class AppealOutcome(StrEnum):
    ALLOWED = "allowed"
    ALLOWED_IN_PART = "allowed-in-part"
    DISMISSED = "dismissed"
    WITHDRAWN = "withdrawn"


class RefinerAmountKind(StrEnum):
    """The values are also the heads under which the ledger keeps these amounts."""

    PREMIUM = "refiner_premium"
    CLAIM = "refiner_claim"


@stored_in("decisions")
class BoardDecision(BookRecord):
    """A decision of the Board. It is never edited, only revoked or released."""

    number: Annotated[Key[int], InBook(N_("Number"), Measure.COUNT, lowest=1, highest=10**9)]
    crop_year: Annotated[int, CROP_YEAR]
    kind: Annotated[DecisionKind, InBook(N_("Decision"), choices=_TITLES)]
    reason: Annotated[str, InBook(N_("Reason"))]
    decided_on: Annotated[date, InBook(N_("Decided on"))]
    approver: Annotated[str, InBook(N_("Approved by"))]
    account: Annotated[Account | None, ACCOUNT] = None
    enlarged_area: Annotated[str | None, ENLARGED_AREA] = None
    holding: Annotated[str | None, HOLDING] = None
    other_account: Annotated[Account | None, replace(ACCOUNT, label=N_("Other planter"))] = None
    controller: Annotated[str | None, InBook(N_("Controlled by"))] = None
    ranking: Annotated[int | None, RANKING] = None
    unreliable_year: Annotated[int | None, InBook(N_("Unreliable year"), Measure.YEAR)] = None
    sugar_yield: Annotated[int | None, SUGAR_YIELD] = None
    years_used: Annotated[int | None, InBook(N_("Latest normal years used"), Measure.COUNT)] = None
    area: Annotated[int | None, InBook(N_("Extent destroyed"), Measure.HECTARES, "area_ha")] = None
    amount: Annotated[int | None, InBook(N_("Amount"), Measure.RUPEES, "amount_rs")] = None
    cut: Annotated[int | None, InBook(N_("Cut"), Measure.PERCENT, "cut_pct")] = None
    ended_on: Annotated[date | None, InBook(N_("Ended on"))] = None
    ended_by: Annotated[str | None, InBook(N_("Ended by"))] = None
    end_reason: Annotated[str | None, InBook(N_("Reason for revoking or releasing it"))] = None
    figure: Annotated[int | None, DERIVED] = None  # whichever of the seven its kind uses


@stored_in("publications")
class Publication(Journalled):
    """A notice of an event year, or of a price, in the Gazette or a newspaper."""

    number: Key[int]
    crop_year: int
    enlarged_area: str  # empty for a price
    insured_class: InsuredClass
    medium: Medium
    title: str
    published_on: date


@stored_in("event_requests")
class EventRequest(Journalled):
    """An insured's request that the Board declare an event year (section 25(4))."""

    number: Key[int]
    crop_year: int
    account: Account
    enlarged_area: str
    insured_class: InsuredClass
    requested_on: date
    refused_on: date | None = None
    refused_by: str | None = None
    reason: str | None = None
    notified_on: date | None = None


@stored_in("claims")
class Claim(Journalled):
    """A claim for compensation or for re-assessment, with the Board's answer."""

    number: Key[int]
    crop_year: int
    account: Account
    kind: ClaimKind
    lodged_on: date
    grounds: str
    changes_reported: YesNo
    outcome: ClaimOutcome | None = None
    decided_on: date | None = None
    decided_by: str | None = None
    reason: str | None = None
    tests: str | None = None  # the conditions of section 32(2), as JSON, once it is decided
    notified_on: date | None = None


@stored_in("appeals")
class Appeal(Journalled):
    """An appeal to the Supreme Court, with its outcome."""

    number: Key[int]
    crop_year: int
    account: Account
    section: AppealSection
    lodged_on: date
    court_reference: str
    grounds: str
    outcome: AppealOutcome | None = None
    decided_on: date | None = None
    reason: str | None = None


@stored_in("refiner_contracts")
class RefinerContract(Journalled):
    """A refiner's contract of insurance, with the two certificates of section 33A."""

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
    """A premium charged or a claim admitted under a refiner's contract."""

    number: Key[int]
    contract: int
    crop_year: int
    kind: RefinerAmountKind
    amount: int
    due_on: date
    basis: str
    reversed_on: date | None = None


@stored_in("actuary_reviews")
class ActuaryReview(Journalled):
    """A review of the Fund by a consulting actuary (section 48)."""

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
