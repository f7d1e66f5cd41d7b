"""The stored texts here are in the format of release 845cf5d. Never edit them."""

from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.office.tea.event_details import (
    AdjustmentDetail,
    AssessmentDetail,
    Certificate,
    ClaimPaymentDetail,
    Cover,
    DeclarationDetail,
    EndorsementDetail,
    ExtraDetail,
    IssueDetail,
    NoticeDetail,
    NoticeGround,
)
from sifdesk.office.tea.stored_details import freeze_detail, freeze_terms, thaw_detail, thaw_terms
from sifdesk.store.tables.tea import EventKind, RiskKind
from sifdesk.tea.proposal import proposal_from
from tests.helpers import run_sql
from tests.tea.desk import CROP, open_desk

TERMS = (
    '{"version":1,"section":"crop","start":"2020-04-01","basis":"garden","valuation":"B",'
    '"tea":[{"to":"auction","kg":"100000","value_per_kg":"100","waste":false,"distance_km":"500",'
    '"container":false,"fob":false,"shut_out_craft":false}]}'
)
PROPOSAL = proposal_from({"section": "crop", "start": "2020-04-01", **CROP})
STORED_COVER = f'"terms":{TERMS},"sum_insured":1000000000,"war_and_srcc":0'
COVER = Cover(terms=PROPOSAL.plain(), sum_insured=1_00_00_000_00, war_and_srcc=0)
APRIL, JUNE, JULY = date(2020, 4, 1), date(2020, 6, 1), date(2020, 7, 1)

# The stored kinds, their stored text, and what it means.
EVENTS = [
    (
        "issue",
        '{"version":1,"cover_from":"2020-04-01","proposal_on":"2020-04-01",COVER}',
        IssueDetail(cover=COVER, cover_from=APRIL, proposal_on=APRIL),
    ),
    (
        "issue",
        '{"version":1,"cover_from":"2020-04-01","proposal_on":null,COVER}',
        IssueDetail(cover=COVER, cover_from=APRIL, proposal_on=None),
    ),
    ("endorsement final_rating", '{"version":1,COVER}', EndorsementDetail(cover=COVER)),
    (
        "adjustment default",
        '{"version":1,"owed":525000,"certificate":"auditor",COVER,"pay_by":"2021-07-01"}',
        AdjustmentDetail(
            cover=COVER, owed=5_250_00, certificate=Certificate.AUDITOR, pay_by=date(2021, 7, 1)
        ),
    ),
    (
        "adjustment",
        '{"version":1,"owed":-88000,"certificate":null,"sum_insured":77000000,"war_and_srcc":0}',
        AdjustmentDetail(
            cover=Cover(terms=None, sum_insured=7_70_000_00, war_and_srcc=0),
            owed=-880_00,
            certificate=None,
            pay_by=None,
        ),
    ),
    (
        "extra",
        '{"version":1,"lot":0,"consignment":{"kg":10000,"late_storage_days":8}}',
        ExtraDetail(lot=0, consignment={"kg": 10_000, "late_storage_days": 8}),
    ),
    (
        "declaration",
        '{"version":1,"sum_insured":55000000,"war_and_srcc":0,'
        '"consignment":{"invoice_value":500000}}',
        DeclarationDetail(
            sum_insured=5_50_000_00, war_and_srcc=0, consignment={"invoice_value": 500_000}
        ),
    ),
    (
        "notice",
        '{"version":1,"until":"2020-07-01","ground":"insured"}',
        NoticeDetail(until=JULY, ground=NoticeGround.INSURED),
    ),
    (
        "claim",
        '{"version":1,"loss":300000,"claim":2,"war_or_srcc":true,"lost_on":"2020-06-01"}',
        AssessmentDetail(claim=2, loss=3_000_00, war_or_srcc=True, lost_on=JUNE),
    ),
    ("claim_paid recovery", '{"version":1,"claim":1}', ClaimPaymentDetail(claim=1)),
    ("payment refund application dropped proposal_copied statistics_asked", '{"version":1}', None),
    ("levies_corrected levies_waived", '{"version":1}', None),
]


@pytest.mark.parametrize(("kinds", "text", "detail"), EVENTS, ids=[kinds for kinds, *_ in EVENTS])
def test_an_event_is_read_and_written_as_the_release_stored_it(kinds, text, detail):
    text = text.replace("COVER", STORED_COVER)
    assert freeze_detail(detail) == text
    for kind in kinds.split():
        assert thaw_detail(EventKind(kind), text) == detail


def test_every_kind_of_event_has_a_stored_text_above():
    assert {kind for kinds, *_ in EVENTS for kind in kinds.split()} == set(EventKind)


def test_terms_are_read_and_written_as_the_release_stored_them():
    assert freeze_terms(PROPOSAL) == TERMS
    assert proposal_from(thaw_terms(TERMS)) == PROPOSAL


def test_the_stored_choices_keep_their_values():
    assert set(RiskKind) >= {"garden", "factory", "transit", "blending"}
    assert set(NoticeGround) >= {"insurer", "insured", "default", "previous-insurer"}
    assert set(Certificate) >= {"auditor", "chief-executive", "excise", "balance-sheet"}


def test_the_insurer_is_stored_under_the_releases_names(office):
    open_desk(office)
    assert dict(run_sql(office, "select name, value from settings where name like 'tea%'")) == {
        "tea_name": "Leaf Mutual",
        "tea_address": "1 Test Road",
        "tea_signatory": "The manager",
        "tea_desk": "on",
    }


def test_a_newer_version_is_refused():
    with pytest.raises(Refused, match="newer release"):
        thaw_detail(EventKind.PAYMENT, '{"version":2}')
    with pytest.raises(Refused, match="newer release"):
        thaw_terms(TERMS.replace('"version":1', '"version":2'))
