"""What each kind of event records besides its day and amount. Money is in paise."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from sifdesk.tea.proposal import PlainTerms, Proposal
from sifdesk.tea.quote import Quote


class NoticeGround(StrEnum):
    """Why a policy is cancelled. The values are stored."""

    INSURER = "insurer"
    INSURED = "insured"
    DEFAULT = "default"
    PREVIOUS_INSURER = "previous-insurer"


class Certificate(StrEnum):
    """What certifies a final statement (I 5.1). The values are stored."""

    AUDITOR = "auditor"
    CHIEF_EXECUTIVE = "chief-executive"
    EXCISE = "excise"
    BALANCE_SHEET = "balance-sheet"


@dataclass(frozen=True, kw_only=True)
class Cover:
    """A policy's terms and what they insure, as an event leaves them."""

    terms: PlainTerms | None  # None where the event leaves the terms as they were
    sum_insured: int
    war_and_srcc: int  # the part of the premium that a loss ratio leaves out


def cover_of(terms: Proposal, rated: Quote) -> Cover:
    """Return the cover that these terms give, as they were rated."""
    return Cover(
        terms=terms.plain(), sum_insured=rated.sum_insured.value, war_and_srcc=rated.war_and_srcc
    )


@dataclass(frozen=True, kw_only=True)
class IssueDetail:
    """The cover that a policy was issued with."""

    cover: Cover
    cover_from: date
    proposal_on: date | None  # when a proposal form was signed, if one was


@dataclass(frozen=True, kw_only=True)
class EndorsementDetail:
    """The cover after an endorsement, or after the final rating of a takeover."""

    cover: Cover


@dataclass(frozen=True, kw_only=True)
class AdjustmentDetail:
    """The outcome of a final adjustment, on a statement or by default."""

    cover: Cover
    owed: int  # with any earlier balance; negative for a refund
    certificate: Certificate | None
    pay_by: date | None  # only a demand on a crop policy has a last day


@dataclass(frozen=True, kw_only=True)
class ExtraDetail:
    """Extra cover for one consignment out of a lot."""

    lot: int  # counted from 0
    consignment: PlainTerms


@dataclass(frozen=True, kw_only=True)
class DeclarationDetail:
    """One consignment under an open policy."""

    sum_insured: int
    war_and_srcc: int
    consignment: PlainTerms
    sent_from: str = ""
    sent_to: str = ""


@dataclass(frozen=True, kw_only=True)
class NoticeDetail:
    """A notice of cancellation."""

    until: date  # the last day of cover
    ground: NoticeGround


@dataclass(frozen=True, kw_only=True)
class AssessmentDetail:
    """The loss assessed on a claim, for the first time or again."""

    claim: int
    loss: int
    war_or_srcc: bool
    lost_on: date


@dataclass(frozen=True, kw_only=True)
class ClaimPaymentDetail:
    """The claim that a payment or a recovery belongs to."""

    claim: int


Detail = (
    IssueDetail
    | EndorsementDetail
    | AdjustmentDetail
    | ExtraDetail
    | DeclarationDetail
    | NoticeDetail
    | AssessmentDetail
    | ClaimPaymentDetail
    | None
)
