from dataclasses import replace
from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.decisions import allow_transport, decide
from sifdesk.office.fires.reports import correct_report
from tests.helpers import command, csv_rows, enter, roles_that_may, staff
from tests.office.fires.fieldwork import JOURNEY, confirm, inspect, reported, set_transport_rate


def test_a_decision_pays_metayer_owner_and_miller_as_the_assessment_does(five, tmp_path):
    def assessed():
        assert command(five, "assess", 2024, "--out", tmp_path).exit_code == 0
        rows = csv_rows(tmp_path / "accounts.csv")
        return {
            r["account"]: r["fire_compensation_rs"]
            for r in rows
            if r["fire_compensation_rs"] != "0.00"
        }

    command(five, "assess", 2023)
    command(five, "approve", 2023, "--accept", "For the test")
    reference = reported(five, holding="H5")
    inspect(five, reference, cane_lost=30_001)
    assert assessed() == {}
    case = confirm(five, reference)
    # 30.001 t × 390 = 11,700.39, of which the owner has 20%; × 110 = 3,300.11
    due = [(one.insured.account, one.amount.value) for one in case.dues()]
    assert due == [("0000303", 936_031), ("0000200", 234_008), ("0000100", 330_011)]
    assert assessed() == {"0000303": "9360.31", "0000200": "2340.08", "0000100": "3300.11"}


def test_a_revision_needs_a_reason_and_both_decisions_stay(five):
    reference = reported(five)
    inspect(five, reference, ground_c="yes", facts_c="The mill was running")
    assert confirm(five, reference).fire.refused_under == "c"
    inspect(five, reference, cane_lost=20_000)
    with pytest.raises(Refused, match="reason"):
        confirm(five, reference)
    case = confirm(five, reference, reason="The mill had broken down")
    assert [(one.cane_lost, one.refused_under) for one in case.decisions] == [
        (30_000, "c"),
        (20_000, None),
    ]
    assert (case.fire.cane_lost, case.fire.refused_under) == (20_000, None)


@pytest.mark.parametrize(
    ("report", "decision", "why"),
    [
        ({}, {"cane_lost": 300_000}, "Give the reason"),
        ({}, {"cane_lost": None, "reason": "x"}, "Enter the cane lost"),
        ({}, {"area_burnt": 45_001, "reason": "x"}, "more than the holding"),
        ({"holding": "H6"}, {}, "not registered"),
        ({"posted_on": date(2024, 9, 13)}, {"refused_under": None, "reason": "x"}, "in time"),
        ({"notified": "no"}, {}, "in time"),
    ],
)
def test_compensation_that_the_facts_do_not_bear_is_refused(five, report, decision, why):
    reference = reported(five, **report)
    inspect(five, reference)
    with pytest.raises(Refused, match=why):
        confirm(five, reference, **decision)
    assert not case_of(five, reference).is_decided


def test_an_imported_decision_and_the_area_reported_stay_when_revised(five):
    inspect(five, "F2023-001", area_burnt=4000)
    case = confirm(five, "F2023-001", reason="Measured again")
    assert [one.cane_lost for one in case.decisions] == [21_000, 30_000]
    assert (case.area_reported, case.fire.area_burnt) == (5000, 4000)


def test_without_an_inspection_a_fire_can_be_refused_but_not_paid(five):
    with pytest.raises(Refused, match="inspection"):
        confirm(five, reported(five), cane_lost=1000, reason="x")
    assert confirm(five, reported(five, posted_on=date(2024, 9, 13))).fire.refused_under == "d"


def test_a_fire_that_nobody_reported_is_paid_once_its_letter_is_recorded(five):
    reference = reported(five, notified="no", posted_on=None)
    inspect(five, reference)
    seen = case_of(five, reference)
    correct_report(five, seen, replace(seen.details, notified="yes", posted_on=date(2024, 9, 10)))
    assert confirm(five, reference).dues()[0].amount.value == 1_170_000


def test_a_decision_on_figures_that_have_changed_is_refused(five):
    reference = reported(five)
    inspect(five, reference)
    seen = case_of(five, reference)
    inspect(five, reference, cane_lost=90_000)
    with pytest.raises(Refused, match="changed in the meantime"):
        decide(five, seen)


@pytest.fixture
def milled_elsewhere(five):
    enter(five, areas="factory_area,from_crop_year,enlarged_area\nFuel,2015,East")
    reference = reported(five)
    inspect(five, reference, ground_e="yes", facts_e="Taken east")
    confirm(five, reference)
    return reference


def test_the_allowance_needs_the_boards_rate_and_falls_with_ground_a(five, milled_elsewhere):
    with pytest.raises(Refused, match="rate for the transport allowance"):
        allow_transport(five, milled_elsewhere, JOURNEY)
    set_transport_rate(five)
    allow_transport(five, milled_elsewhere, JOURNEY)
    allowed = case_of(five, milled_elsewhere).allowance
    assert (allowed.account, allowed.crop_year, allowed.amount) == (
        "0000302",
        2024,
        212_500,
    )
    case = confirm(five, milled_elsewhere, refused_under="a", reason="Police report")
    assert case.allowance.amount == 0
    with pytest.raises(Refused, match=r"37\(2\)\(a\)"):
        allow_transport(five, milled_elsewhere, JOURNEY)


@pytest.mark.parametrize(
    ("journey", "why"),
    [
        ({"distance": 640}, "more than 6.4 km"),
        ({"taken_to": "North"}, "another enlarged area"),
        ({"factory_stopped": "no"}, "not working"),
    ],
)
def test_each_condition_of_the_allowance_must_hold(five, milled_elsewhere, journey, why):
    set_transport_rate(five)
    with pytest.raises(Refused, match=why):
        allow_transport(five, milled_elsewhere, JOURNEY._replace(**journey))


def test_only_a_supervisor_allows_transport(five, milled_elsewhere):
    set_transport_rate(five)
    staff(five)
    assert roles_that_may(five, lambda o: allow_transport(o, milled_elsewhere, JOURNEY)) == {
        "supervisor"
    }
