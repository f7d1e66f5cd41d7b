from dataclasses import replace
from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.core.validation import BadRows
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.inspections import (
    finish_inspection,
    inspection_of,
    save_inspection,
    start_inspection,
)
from sifdesk.office.fires.lists import fire_list
from sifdesk.office.fires.reports import assign, correct_report
from sifdesk.office.fires.warnings import PartialReport, advice_on
from sifdesk.office.today.fires import tasks
from tests.helpers import act_as, enter, roles_that_may, staff
from tests.office.fires.fieldwork import REPORT, confirm, edit_inspection, inspect, reported


def warnings(office, **values):
    remarks = advice_on(office, PartialReport(**vars(REPORT) | values))
    return " ".join(one.text for one in remarks if one.is_warning).replace("\xa0", " ")


@pytest.mark.parametrize(
    ("fire_date", "posted_on", "late"),
    [
        (date(2024, 9, 2), date(2024, 9, 12), False),
        (date(2024, 9, 2), date(2024, 9, 13), True),
        (date(2024, 9, 4), date(2024, 9, 16), False),  # the tenth day is a Saturday
        (date(2024, 9, 4), date(2024, 9, 17), True),
    ],
)
def test_notice_is_in_time_up_to_the_tenth_day(five, fire_date, posted_on, late):
    assert ("Late" in warnings(five, fire_date=fire_date, posted_on=posted_on)) == late


def test_a_second_report_too_much_area_and_unregistered_land_are_pointed_out(five):
    assert warnings(five) == ""
    first = reported(five)
    assert f"second report of fire {first}" in warnings(five, fire_date=date(2024, 9, 3))
    later = {"fire_date": date(2024, 11, 4), "posted_on": date(2024, 11, 5)}
    assert warnings(five, area_burnt=40_000, **later) == ""
    assert "come to 4.5001 ha" in warnings(five, area_burnt=40_001, **later)
    assert "H6 is not registered for crop year 2024" in warnings(five, holding="H6")


@pytest.mark.parametrize(("lost", "doubted"), [(3_000, True), (30_000, False), (300_000, True)])
def test_cane_lost_far_from_the_holdings_yield_is_pointed_out(five, lost, doubted):
    assert ("Check the cane lost" in warnings(five, cane_lost=lost)) == doubted


@pytest.mark.parametrize(
    "wrong",
    [
        {"holding": "H99"},
        {"posted_on": date(2024, 9, 1)},
        {"posted_on": None},
        {"fire_time": "25:00"},
    ],
)
def test_a_wrong_report_names_its_field_and_stores_nothing(five, wrong):
    before = five.last_entry()
    with pytest.raises(BadRows) as refusal:
        reported(five, **wrong)
    assert [problem.column for problem in refusal.value.problems] == list(wrong)
    assert five.last_entry() == before


@pytest.mark.parametrize(
    ("typed", "kept"),
    [("14h30", "14:30"), ("0930", "09:30"), ("12 am", "00:00"), ("2.05pm", "14:05")],
)
def test_a_time_is_read_as_people_write_it(five, typed, kept):
    assert case_of(five, reported(five, fire_time=typed)).report.fire_time == kept


def test_two_corrections_both_stand_unless_they_are_of_one_field(five):
    seen = case_of(five, "F2023-001")
    correct_report(five, seen, replace(seen.details, place="North end"))
    correct_report(five, seen, replace(seen.details, variety="R570"))
    with pytest.raises(BadRows, match="North end"):
        correct_report(five, seen, replace(seen.details, place="South end"))
    now = case_of(five, "F2023-001")
    assert (now.report.place, now.report.variety, now.fire.cane_lost) == (
        "North end",
        "R570",
        21_000,
    )


def test_only_a_supervisor_moves_the_dates_of_a_decided_fire(five):
    seen = case_of(five, "F2023-002")
    staff(five)
    in_time = replace(seen.details, posted_on=date(2023, 10, 3))
    assert roles_that_may(five, lambda o: correct_report(o, seen, in_time)) == {"supervisor"}


def test_a_fire_passes_through_its_stages_and_today_follows_it(five):
    def now():
        (fire,) = [one for one in fire_list(five) if one.reference == reference]
        return fire.status.stage, fire.status.inspector, [task.place[2] for task in tasks(five)]

    reference = reported(five)
    assert now() == ("reported", None, ["reported"])
    assign(five, [reference], "North")
    assert now() == ("assigned", "North", ["visits"])
    key = inspect(five, reference)
    assert now() == ("inspected", None, ["inspected"])
    confirm(five, reference)
    assert now() == ("decided", None, [])
    edit_inspection(five, key, remarks="Wind from the east")
    assert now()[0] == "decided"
    edit_inspection(five, key, cane_lost=31_000)
    assert now()[0] == "inspected"
    confirm(five, reference, reason="Corrected")
    assign(five, [reference], "South")
    assert now() == ("assigned", "South", ["visits"])


def test_an_open_report_that_was_imported_can_be_inspected_and_decided(five):
    heads = "reference,holding,fire_date,posted_on,area_burnt_ha"
    enter(five, fires=f"{heads}\n007,H3,2024-09-02,2024-09-03,0.5")
    inspect(five, "007")
    assert confirm(five, "007").fire.cane_lost == 30_000


def test_an_inspection_is_finished_only_when_complete_and_stays_so(five):
    key = start_inspection(five, reported(five))
    edit_inspection(five, key, ground_a="yes", inspected_on=date(2024, 9, 1))
    with pytest.raises(BadRows) as refusal:
        finish_inspection(five, key)
    lacking = {problem.column for problem in refusal.value.problems}
    assert lacking == {"area_burnt", "cane_lost", "cause", "facts_a", "inspected_on"}
    done = inspect(five, reported(five, holding="H3"))
    with pytest.raises(Refused):
        edit_inspection(five, done, cane_lost=None)


def test_each_step_is_for_its_roles(five):
    reference = reported(five)
    staff(five)
    assert roles_that_may(five, reported) == {"clerk", "inspector", "supervisor"}
    assigning = roles_that_may(five, lambda o: assign(o, [reference], "inspector"))
    assert assigning == {"clerk", "supervisor"}
    inspecting = roles_that_may(five, lambda o: start_inspection(o, reference))
    assert inspecting == {"inspector", "supervisor"}
    key = inspect(act_as(five, "inspector"), reference)
    seen = inspection_of(five, key)
    assert roles_that_may(five, lambda o: save_inspection(o, seen, replace(seen, cane_lost=1))) == {
        "inspector"
    }
    assert roles_that_may(five, lambda o: confirm(o, reference)) == {"supervisor"}
    inspect(act_as(five, "supervisor"), reference)
    with pytest.raises(NotPermitted, match="somebody else"):
        confirm(five, reference)
    with pytest.raises(BadRows, match="Choose an inspector"):
        assign(five, [reference], "clerk")
