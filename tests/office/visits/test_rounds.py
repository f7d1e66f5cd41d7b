import hashlib
from collections import Counter
from datetime import date, timedelta
from xml.etree.ElementTree import parse

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.office.core.clock import today
from sifdesk.office.core.unusual import Unusual, asking
from sifdesk.office.map.layers import field_work
from sifdesk.office.today import tasks
from sifdesk.office.visits.choosing import draw, reason_for
from sifdesk.office.visits.coverage import coverage_of, lines_of_round
from sifdesk.office.visits.day_list import Showing, stops_of, write_gpx
from sifdesk.office.visits.rounds import propose_round, reassign, save_round, take_off
from sifdesk.office.visits.routes import in_groups, in_route_order
from sifdesk.office.visits.visits import record_nothing_found, start_visit, withdraw_visit
from tests.helpers import act_as, command, csv_rows, enter, roles_that_may, staff
from tests.office.fires.fieldwork import edit_visit, reported
from tests.office.visits.planned import place, planned, request
from tests.sync.field import bundle, hand_in, hand_out, join

NAMES = [f"N{number:02}" for number in range(35)]


@pytest.fixture
def forty(five):
    """Adds 35 alike holdings. N01 burnt twice, N02 tripled its yield and N03 grew by half."""
    land = "crop_year,holding,account,factory_area,"
    land += "area_under_cane_ha,area_to_harvest_ha,registered_on\n"
    crops = "crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n"
    for name in NAMES:
        for year in (2023, 2024):
            area = 1.5 if (name, year) == ("N03", 2024) else 1
            land += f"{year},{name},0000301,Mon Loisir,{area},{area},{year}-04-15\n"
        for year in (2021, 2022, 2023):
            crops += f"{year},{name},1,{180 if (name, year) == ('N02', 2023) else 60},10\n"
    fires = "reference,holding,fire_date,posted_on,area_burnt_ha,cane_lost_t\n"
    fires += "A,N01,2023-09-01,2023-09-02,0.1,5\nB,N01,2024-09-01,2024-09-02,0.1,5\n"
    enter(five, registrations=land, harvests=crops, fires=fires)
    return five


def test_the_command_draws_a_quarter_by_lot_and_the_rest_by_risk_and_stores_nothing(
    forty, tmp_path
):
    before, out = forty.last_entry(), tmp_path / "round.csv"
    assert (
        command(forty, "visits", "plan", 2024, "--count", 12, "--seed", 5, "--out", out).exit_code
        == 0
    )
    rows = csv_rows(out)
    assert list(rows[0]) == ["holding", "account", "reason"]
    reasons = {row["holding"]: " ".join(row["reason"].split()) for row in rows}
    everybody = [*NAMES, "H1", "H2", "H3", "H4", "H5"]
    by_hand = sorted(everybody, key=lambda h: hashlib.sha256(f"5/2024/{h}".encode()).hexdigest())
    assert [h for h, why in reasons.items() if why == "Drawn at random."] == by_hand[:3]
    assert len(reasons) == 12
    assert reasons["N01"] == "It had 2 fires in 5 crop years."
    assert reasons["N02"] == "Its yield in 2023 was 300% of its usual yield."
    assert reasons["N03"] == "Its area changed from 1.0000 ha to 1.5000 ha."
    assert forty.last_entry() == before
    refused = command(forty, "visits", "plan", 2030, "--count", 3, "--seed", 5, "--out", out)
    assert (refused.exit_code, "No holding is registered" in refused.output) == (1, True)


def test_a_holding_just_visited_waits_behind_those_never_visited_and_one_due_is_left_out(forty):
    riskiest = draw(forty, 2024, 40, 5).choices[10].land.holding  # the first after the lot
    record_nothing_found(forty, riskiest, 2024)
    assert draw(forty, 2024, 40, 5).choices[-1].land.holding == riskiest
    assert reason_for(draw(forty, 2024, 40, 5).choices[-2].risks).startswith("No visit to this")
    first = {one.holding for one in planned(forty, count=30).visits}
    second = propose_round(forty, request(count=30))
    assert (second.round.round, len(second.visits)) == ("2024/2", 10)
    assert not first & {one.holding for one in second.visits}


def test_inspectors_get_the_holdings_near_each_other_on_working_days(forty):
    east = set(NAMES[::2]) | {"H1", "H2"}
    everybody = [*NAMES, "H1", "H2", "H3", "H4", "H5"]
    place(
        forty, {h: (57.7 if h in east else 57.5, -20.1 - n / 1000) for n, h in enumerate(everybody)}
    )
    days = {"starts_on": date(2024, 12, 21), "ends_on": date(2024, 12, 29)}  # Saturday to Sunday
    plan = propose_round(forty, request(count=40, inspectors=["West", "East"], **days))
    assert {one.holding for one in plan.visits if one.inspector == "East"} == east
    assert Counter(one.due_on.day for one in plan.visits) == {23: 10, 24: 10, 26: 10, 27: 10}


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.tuples(st.floats(57, 58), st.floats(-21, -20)), max_size=25), st.integers(1, 7))
def test_sharing_and_ordering_lose_no_stop_and_shares_are_even(places, count):
    stops = [(at, number) for number, at in enumerate(places)]
    groups = in_groups(stops, count)
    assert len(groups) == count
    assert max(map(len, groups)) - min(map(len, groups)) <= 1
    assert sorted(n for group in groups for n in in_route_order(group)) == list(range(len(places)))


def test_the_days_list_follows_the_road_and_is_saved_as_gpx(five, tmp_path):
    place(
        five,
        {"H1": (57.6, -20.03), "H2": (57.6, -20.01), "H3": (57.6, -20.04), "H4": (57.6, -20.02)},
    )
    planned(five)
    stops = stops_of(five)
    assert [stop.holding for stop in stops] == ["H2", "H4", "H1", "H3", "H5"]
    file = tmp_path / "day.gpx"
    assert write_gpx(stops, file) == 1
    points = parse(file).findall("{*}wpt")
    assert [one.findtext("{*}name") for one in points] == ["1 H2", "2 H4", "3 H1", "4 H3"]
    assert points[0].attrib == {"lat": "-20.0100000", "lon": "57.6000000"}
    (layer,) = [one for one in field_work(five, 2024).layers if one.title == "Visits due"]
    assert len(layer.points) == 4


def test_coverage_follows_visits_made_withdrawn_moved_and_taken_off(five):
    plan = {one.holding: one for one in planned(five).visits}
    record_nothing_found(five, "H3", 2024)
    withdraw_visit(five, record_nothing_found(five, "H4", 2024))
    reassign(five, [plan["H1"]], "South", today() - timedelta(1))
    take_off(five, [plan["H2"], plan["H3"]], "The road is closed")
    states = {one.planned.holding: one.state for one in lines_of_round(five, "2024/1")}
    assert states == {"H1": "overdue", "H2": "taken_off", "H3": "made", "H4": "due", "H5": "due"}
    found = coverage_of(five, 2024)
    assert (found.whole.share, found.whole.area_visited, found.whole.due) == (2000, 20_000, 3)
    assert [(one.name, one.visited, one.overdue) for one in found.by_inspector] == [
        ("North", 1, 0),
        ("South", 0, 1),
    ]
    with asking(), pytest.raises(Unusual, match="already has a visit today"):
        start_visit(five, "H3", 2024)


def test_only_a_supervisor_saves_a_round_and_only_once(five):
    staff(five)
    plan = propose_round(act_as(five, "supervisor"), request(inspectors=["inspector"]))
    assert roles_that_may(five, lambda office: save_round(office, plan)) == {"supervisor"}
    save_round(act_as(five, "supervisor"), plan)
    with pytest.raises(Refused, match="meantime"):
        save_round(five, plan)
    with pytest.raises(Refused, match="who may inspect"):
        reassign(five, plan.visits, "clerk", None)


def said(office):
    return " ".join(task.text for task in tasks(office, with_crop_years=False))


def test_a_round_goes_to_a_laptop_whose_today_tells_what_is_left_and_its_visits_come_back(five):
    with join(five, "north", ["Belle Vue"]) as laptop:
        assert "not been sent" not in said(laptop)
        planned(five)
        assert "5 planned visits are on no laptop" in said(five)
        hand_out(five, laptop)
        assert "2 planned visits are on no laptop" in said(five)  # those of Mon Loisir
        assert said(laptop) == (
            "3 routine visits are due. "
            "Anybody who copies this computer's files can read the records. Encrypt them."
        )
        key = record_nothing_found(laptop, "H4", 2024)
        edit_visit(laptop, key, visited_on=date(2001, 1, 1))  # the clock was wrong
        fire = reported(laptop, holding="H5")
        assert said(laptop).startswith("1 reported fire has not been inspected")
        assert "3 records have not been sent" in said(laptop)  # the visit, the fire and its report
        assert stops_of(laptop)[0].key == fire
        hand_out(five, laptop)
        edit_visit(laptop, key, present="The planter")
        assert "3 records have not been sent" in said(laptop)
        bundle(laptop)
        assert "not been sent" not in said(laptop)
        hand_in(laptop, five)
    assert {stop.holding for stop in stops_of(five, Showing.ALL_DUE)} == {"H1", "H2", "H3", "H5"}
