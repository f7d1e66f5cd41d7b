"""On the five holdings. In 2023 account 0000301 is due Rs 43,004 and 0000302 Rs 76,764."""

from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.working import steps
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.deadlines import last_day_to_declare
from sifdesk.office.assessment.explain import draft_of, working_of
from sifdesk.office.assessment.source_rows import Origins
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.board import event_years, refiners
from sifdesk.office.board.appeals import close_appeal, record_appeal
from sifdesk.office.board.claims import claims_of, decide_claim, lodge_claim
from sifdesk.office.board.decisions import decide, end_decision
from sifdesk.office.board.records import note_notified
from sifdesk.office.core import clock
from sifdesk.office.core.validation import BadRows
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.crop_year.status import year_status
from sifdesk.office.money.ledger import fund_positions
from sifdesk.office.money.withholding import withheld_accounts
from sifdesk.office.today.board import tasks
from sifdesk.store.tables.choices import InsuredClass, YesNo
from sifdesk.store.tables.decisions import (
    AppealOutcome,
    AppealSection,
    Claim,
    ClaimKind,
    ClaimOutcome,
    EventRequest,
    Medium,
    RefinerAmountKind,
)
from tests.helpers import act_as, enter, roles_that_may, staff

DAY = date(2024, 11, 20)
MARIE, ANIL, ESTATE, MILL = "0000301", "0000302", "0000200", "0000100"
CONTRACT = refiners.Contract(
    "R1", "MSA 12", DAY, "MSS 7", DAY, date(2023, 7, 1), date(2025, 6, 30), "2% of value"
)


def take(office, kind, **particulars):
    return decide(office, kind, 2023, reason="Minute 7", decided_on=DAY, **particulars)


def due(office, account):
    return account_results(office, assess(office, 2023).draft, account)[0].compensation


def today(office):
    return [(task.text, task.deadline) for task in tasks(office) if "s47" not in task.text]


def on(monkeypatch, *day):
    monkeypatch.setattr(clock, "today", lambda: date(*day))


def test_a_decision_makes_the_draft_stale_and_revoking_it_restores_the_amount(five):
    assert due(five, MARIE) == 4_300_400
    number = take(five, DecisionKind.NEGLECT, holding="H3", figure=2_500)
    assert year_status(five, 2023).changed
    with pytest.raises(Refused, match="Assess it again"):
        approve(five, 2023)
    assert working_of(five, draft_of(five, 2023), MARIE).amounts[3].value == 4_300_400
    assert due(five, MARIE) == 3_225_300
    end_decision(five, number, DAY, "Taken in error")
    assert working_of(five, draft_of(five, 2023), MARIE).amounts[3].value == 3_225_300
    assert due(five, MARIE) == 4_300_400


def test_an_approved_working_keeps_the_decision_and_names_the_rows_of_a_pool(five):
    take(
        five,
        DecisionKind.CONTROLLING_INTEREST,
        enlarged_area="North",
        account=MARIE,
        other_account=ESTATE,
    )
    assess(five, 2023)
    draft = approve(five, 2023).draft
    figures = [i for step in steps(working_of(five, draft, ESTATE).amounts) for i in step.inputs]
    origins = Origins(five, draft)
    reason = next(figure for figure in figures if figure.value == "Minute 7")
    assert origins.describe(reason.source) == "decision 1 of the Board"
    pooled = next(f.source for f in figures if f.source and "pool" in (f.source.unit or ()))
    assert [row.holding for row in origins.rows(pooled)] == ["H1", "H2", "H3"]


def test_a_withholding_changes_no_amount_and_lasts_until_it_is_released(five):
    assess(five, 2023)
    number = take(five, DecisionKind.WITHHELD_RETURN, account=ANIL)
    assert not year_status(five, 2023).changed
    with five.reading() as connection:
        assert [withheld_accounts(connection, y) for y in (2023, 2024)] == [{ANIL: "s45(4)"}, {}]
    end_decision(five, number, DAY, "The return came")
    with five.reading() as connection:
        assert withheld_accounts(connection, 2023) == {}


def test_a_decision_after_approval_is_posted_as_a_correction(five):
    assess(five, 2023)
    approve(five, 2023)
    before = general_account(five)
    take(five, DecisionKind.NEGLECT, holding="H3", figure=2_500)
    assess(five, 2023)
    approve(five, 2023)
    assert general_account(five) - before == 1_075_100  # a quarter of Rs 43,004


NORTH = {"enlarged_area": "North"}


@pytest.mark.parametrize(
    ("kind", "particulars", "field"),
    [
        (DecisionKind.NEGLECT, {"holding": "H6", "figure": 1}, "holding"),
        (DecisionKind.NEGLECT, {"holding": "H3", "account": ANIL, "figure": 1}, "holding"),
        (DecisionKind.NEGLECT, {"holding": "H3", "figure": 10_001}, "figure"),
        (DecisionKind.NEGLECT, {"holding": "H4", "figure": 1}, "reason"),  # it is cut already
        (DecisionKind.NEGLECT_AMOUNT, {**NORTH, "account": MARIE, "figure": 150}, "figure"),
        (DecisionKind.DESTROYED_EXTENT, {"holding": "H3", "figure": 20_001}, "figure"),
        (DecisionKind.IMPROVED_YIELD, {**NORTH, "account": MARIE, "figure": 1}, "account"),
        (DecisionKind.DESTROYED_RATE, {"enlarged_area": "West", "figure": 1}, "enlarged_area"),
        (DecisionKind.FORFEITURE, {"account": MILL}, "account"),
        (DecisionKind.FORFEITURE, {"account": "nobody"}, "account"),
        (DecisionKind.RANKING, {"figure": 100}, "account"),
        (
            DecisionKind.CONTROLLING_INTEREST,
            {**NORTH, "account": ANIL, "other_account": MARIE},
            "account",
        ),
    ],
)
def test_a_decision_that_cannot_stand_is_refused_beside_its_field(five, kind, particulars, field):
    take(five, DecisionKind.NEGLECT_AMOUNT, **NORTH, account=ANIL, figure=100)
    take(five, DecisionKind.CONTROLLING_INTEREST, **NORTH, account=MARIE, other_account=ESTATE)
    before = five.last_entry()
    with pytest.raises(BadRows) as refusal:
        take(five, kind, **particulars)
    assert (refusal.value.problems[0].column, five.last_entry()) == (field, before)


@pytest.mark.parametrize(
    ("account", "day", "met"),
    [
        (MARIE, 12, [True, True, True]),  # nine months from 12 February
        (MARIE, 13, [False, True, True]),
        ("0000304", 12, [True, False, True]),
        (MILL, 12, [True]),
    ],
)
def test_a_claim_is_tested_for_time_and_registration(five, account, day, met):
    number = lodge_claim(
        five, 2023, account, ClaimKind.COMPENSATION, date(2024, 11, day), "Too little"
    )
    assert [one.met for one in claims_of(five, 2023)[0].conditions] == met
    right, wrong = (
        (ClaimOutcome.ALLOWED, ClaimOutcome.BARRED)
        if all(met)
        else (ClaimOutcome.BARRED, ClaimOutcome.ALLOWED)
    )
    with pytest.raises(BadRows):
        decide_claim(five, number, wrong, DAY, "Minute 8")
    decide_claim(five, number, right, DAY, "Minute 8")
    with pytest.raises(Refused, match="already"):
        decide_claim(five, number, right, DAY, "Minute 9")


def test_a_courts_order_reopens_the_time_but_not_a_claim_that_was_decided(five):
    for account in (MARIE, ANIL):
        lodge_claim(five, 2023, account, ClaimKind.COMPENSATION, DAY, "Too little")
    decide_claim(five, 1, ClaimOutcome.BARRED, DAY, "Late")
    order = "crop_year,enlarged_area,class,court_order,court_order_on\n"
    enter(five, declarations=order + "2023,North,growing-unit,SCR 9,2024-10-15")
    assert [row.conditions[0].met for row in claims_of(five, 2023)] == [True, False]
    with pytest.raises(BadRows, match="not reported"):
        decide_claim(five, 2, ClaimOutcome.ALLOWED, DAY, "Minute 8", changes_reported=YesNo.NO)


def test_a_declaration_stays_on_today_until_its_last_day_to_claim(five, monkeypatch):
    on(monkeypatch, 2024, 11, 12)
    last_day = ("Last day for claims from North (s32(2)).", date(2024, 11, 12))
    for medium, title in [
        (Medium.GAZETTE, "GN 1"),
        (Medium.NEWSPAPER, "Le Matin"),
        (Medium.NEWSPAPER, "le matin"),
    ]:
        event_years.record_publication(five, 2023, medium, title, date(2024, 2, 15))
    assert [text[:7] for text, _deadline in today(five)] == ["Publish", "Last da"]
    event_years.record_publication(five, 2023, Medium.NEWSPAPER, "Le Soir", date(2024, 2, 15))
    assert today(five) == [last_day]
    on(monkeypatch, 2024, 11, 13)
    assert today(five) == []


def test_a_request_is_followed_from_its_last_day_to_the_notice_of_refusal(five, monkeypatch):
    on(monkeypatch, 2026, 6, 1)  # 31 May is a Sunday
    assert [deadline for _text, deadline in today(five)] == [date(2026, 6, 1)]
    on(monkeypatch, 2026, 6, 2)
    for day in (1, 2):
        event_years.record_request(
            five, 2024, ANIL, "North", InsuredClass.GROWING_UNIT, date(2026, 6, day)
        )
    assert [row.late for row in event_years.requests_of(five, 2024)] == [True, False]
    assert today(five) == [
        ("2 requests for a declaration are waiting for an answer (s25(5)).", date(2026, 7, 15))
    ]
    for number in (1, 2):
        event_years.refuse_request(five, number, date(2026, 6, 2), "A normal crop")
    note_notified(five, EventRequest, 1, date(2026, 6, 2))
    assert today(five) == [("1 refusal to declare is still to be sent (s25(6)).", None)]
    header = "crop_year,enlarged_area,class,causes,declared_on\n"
    enter(five, declarations=header + "2024,North,growing-unit,cyclone,2026-06-02")
    assert {row.state for row in event_years.requests_of(five, 2024)} == {
        event_years.RequestState.DECLARED
    }
    assert not event_years.declared_areas(five, 2024)[0].late


def test_the_last_day_to_register_a_factory_shows_in_good_time(five, monkeypatch):
    on(monkeypatch, 2025, 4, 2)
    assert today(five) == []
    on(monkeypatch, 2025, 4, 3)  # 60 days before Monday 2 June: 31 May is a Saturday
    assert today(five) == [
        ("Last day for an insured to request a declaration (s25(4)).", date(2025, 6, 2)),
        ("Last day for millers to register their factories (s40(1)).", date(2025, 6, 2)),
    ]


def test_a_last_day_follows_the_boards_own_rate_and_history_has_one_too(five):
    assert last_day_to_declare(five, 2024) == date(2026, 3, 2)
    enter(five, rates="rate,from_crop_year,value,source\nextend_to_working_day,2024,no,Minute 1")
    assert last_day_to_declare(five, 2024) == date(2026, 2, 28)
    assert last_day_to_declare(five, 2015) == date(2017, 2, 28)


def general_account(office):
    with office.reading() as connection:
        return fund_positions(connection)["general-insurance-account"]


def test_a_refiners_amounts_reach_the_ledger_once_and_can_be_reversed(five):
    enter(five, insureds="account,name,kind\nR1,Refinery Ltd,refiner")
    for wrong in ({"syndicate_certificate": " "}, {"account": MILL}, {"ends_on": date(2023, 1, 1)}):
        with pytest.raises(BadRows):
            refiners.record_contract(five, CONTRACT._replace(**wrong))
    number = refiners.record_contract(five, CONTRACT)
    with pytest.raises(BadRows, match="covers part"):
        refiners.record_contract(five, CONTRACT)
    refiners.post_amount(five, number, 2023, RefinerAmountKind.PREMIUM, 500_000, "Clause 4")
    claim = refiners.post_amount(five, number, 2023, RefinerAmountKind.CLAIM, 120_001, "Clause 9")
    for year, why in ((2023, "already been posted"), (2026, "2023 to 2025")):
        with pytest.raises(BadRows, match=why):
            refiners.post_amount(five, number, year, RefinerAmountKind.PREMIUM, 500_000, "Clause 4")
    assert general_account(five) == 379_999
    refiners.reverse_amount(five, claim, "Admitted in error")
    assert general_account(five) == 500_000


def test_each_use_case_is_for_its_own_roles(five):
    enter(five, insureds="account,name,kind\nR1,Refinery Ltd,refiner")
    staff(five)
    act_as(five, "supervisor")
    appeal = {"lodged_on": DAY, "court_reference": "SCR 1", "grounds": "Wrong"}
    keeping = [
        lambda o: lodge_claim(
            o, 2023, MARIE, ClaimKind.COMPENSATION, date(2024, 3, 1), "Too little"
        ),
        lambda o: record_appeal(o, 2023, MARIE, AppealSection.COMPENSATION, **appeal),
        lambda o: event_years.record_request(o, 2024, ANIL, "North", InsuredClass.LARGE, DAY),
    ]
    for use_case in (*keeping, keeping[0]):
        use_case(five)
    take(five, DecisionKind.FORFEITURE, account=ANIL)
    decide_claim(five, 2, ClaimOutcome.REFUSED, DAY, "No")
    refiners.record_contract(five, CONTRACT)
    deciding = [
        lambda o: take(o, DecisionKind.FORFEITURE, account=MARIE),
        lambda o: end_decision(o, 1, DAY, "Error"),
        lambda o: decide_claim(o, 1, ClaimOutcome.ALLOWED, DAY, "Yes"),
        lambda o: close_appeal(o, 1, AppealOutcome.DISMISSED, DAY, "No merit"),
        lambda o: event_years.refuse_request(o, 1, DAY, "No"),
        lambda o: refiners.record_contract(o, CONTRACT._replace(terms="3%"), 1),
        lambda o: refiners.post_amount(o, 1, 2023, RefinerAmountKind.CLAIM, 1, "Clause 9"),
    ]
    sending = [
        lambda o: note_notified(o, Claim, 2, DAY),
        lambda o: event_years.record_publication(o, 2023, Medium.GAZETTE, "GN 1", DAY),
    ]
    charging = [
        lambda o: refiners.post_amount(o, 1, 2023, RefinerAmountKind.PREMIUM, 1, "Clause 4")
    ]
    for use_cases, roles in [
        (keeping, {"clerk", "supervisor"}),
        (deciding, {"supervisor"}),
        (sending, {"clerk", "supervisor", "accountant"}),
        (charging, {"accountant"}),
        (
            [lambda o: claims_of(o, 2023)],
            {"clerk", "supervisor", "accountant", "auditor", "administrator"},
        ),
    ]:
        assert [roles_that_may(five, use_case) for use_case in use_cases] == [roles] * len(
            use_cases
        )
