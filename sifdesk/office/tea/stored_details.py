"""Writes a quotation's terms and an event's details as JSON text, and reads them back.

Every name in quotation marks here is a stored format, whatever the classes call their fields.
"""

import json
from datetime import date
from typing import assert_never

from sifdesk.office.tea.event_details import (
    AdjustmentDetail,
    AssessmentDetail,
    Certificate,
    ClaimPaymentDetail,
    Cover,
    DeclarationDetail,
    Detail,
    EndorsementDetail,
    ExtraDetail,
    IssueDetail,
    NoticeDetail,
    NoticeGround,
)
from sifdesk.office.tea.stored_working import check_version
from sifdesk.store.rows import as_json
from sifdesk.store.tables.tea import EventKind
from sifdesk.tea.proposal import VERSION as TERMS_VERSION
from sifdesk.tea.proposal import PlainTerms, Proposal

VERSION = 1


def freeze_terms(terms: Proposal) -> str:
    """Return a proposal as JSON, with the keys and the version that its file would have."""
    return as_json(terms.plain())


def thaw_terms(text: str) -> PlainTerms:
    """Read back what `freeze_terms` wrote."""
    terms: PlainTerms = json.loads(text)
    check_version(terms["version"], TERMS_VERSION)
    return terms


def freeze_detail(detail: Detail) -> str:
    """Return an event's detail as JSON."""
    stored: dict[str, object]
    match detail:
        case IssueDetail():
            stored = {"cover_from": detail.cover_from, "proposal_on": detail.proposal_on}
            stored |= _freeze_cover(detail.cover)
        case EndorsementDetail():
            stored = _freeze_cover(detail.cover)
        case AdjustmentDetail():
            stored = {"owed": detail.owed, "certificate": detail.certificate}
            stored |= _freeze_cover(detail.cover)
            stored |= {"pay_by": detail.pay_by} if detail.pay_by else {}
        case ExtraDetail():
            stored = {"lot": detail.lot, "consignment": detail.consignment}
        case DeclarationDetail():
            stored = {
                "sum_insured": detail.sum_insured,
                "war_and_srcc": detail.war_and_srcc,
                "consignment": detail.consignment,
            }
            places = {"sent_from": detail.sent_from, "sent_to": detail.sent_to}
            stored |= {name: place for name, place in places.items() if place}
        case NoticeDetail():
            stored = {"until": detail.until, "ground": detail.ground}
        case AssessmentDetail():
            stored = {
                "loss": detail.loss,
                "claim": detail.claim,
                "war_or_srcc": detail.war_or_srcc,
                "lost_on": detail.lost_on,
            }
        case ClaimPaymentDetail():
            stored = {"claim": detail.claim}
        case None:
            stored = {}
        case _:
            assert_never(detail)
    plain = {name: v.isoformat() if isinstance(v, date) else v for name, v in stored.items()}
    return as_json({"version": VERSION, **plain})


def thaw_detail(kind: EventKind, text: str) -> Detail:
    """Read back what `freeze_detail` wrote for an event of this kind."""
    stored = json.loads(text)
    check_version(stored["version"], VERSION)

    def cover() -> Cover:
        return Cover(
            terms=stored.get("terms"),
            sum_insured=stored["sum_insured"],
            war_and_srcc=stored["war_and_srcc"],
        )

    detail: Detail = None
    match kind:
        case EventKind.ISSUE:
            detail = IssueDetail(
                cover=cover(),
                cover_from=date.fromisoformat(stored["cover_from"]),
                proposal_on=_optional_date(stored["proposal_on"]),
            )
        case EventKind.ENDORSEMENT | EventKind.FINAL_RATING:
            detail = EndorsementDetail(cover=cover())
        case EventKind.ADJUSTMENT | EventKind.DEFAULT:
            detail = AdjustmentDetail(
                cover=cover(),
                owed=stored["owed"],
                certificate=Certificate(stored["certificate"]) if stored["certificate"] else None,
                pay_by=_optional_date(stored.get("pay_by")),
            )
        case EventKind.EXTRA:
            detail = ExtraDetail(lot=stored["lot"], consignment=stored["consignment"])
        case EventKind.DECLARATION:
            detail = DeclarationDetail(
                sum_insured=stored["sum_insured"],
                war_and_srcc=stored["war_and_srcc"],
                consignment=stored["consignment"],
                sent_from=stored.get("sent_from", ""),
                sent_to=stored.get("sent_to", ""),
            )
        case EventKind.NOTICE:
            until = date.fromisoformat(stored["until"])
            detail = NoticeDetail(until=until, ground=NoticeGround(stored["ground"]))
        case EventKind.CLAIM:
            detail = AssessmentDetail(
                claim=stored["claim"],
                loss=stored["loss"],
                war_or_srcc=stored["war_or_srcc"],
                lost_on=date.fromisoformat(stored["lost_on"]),
            )
        case EventKind.CLAIM_PAID | EventKind.RECOVERY:
            detail = ClaimPaymentDetail(claim=stored["claim"])
    return detail


def _freeze_cover(cover: Cover) -> dict[str, object]:
    terms = {} if cover.terms is None else {"terms": cover.terms}
    return {**terms, "sum_insured": cover.sum_insured, "war_and_srcc": cover.war_and_srcc}


def _optional_date(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None
