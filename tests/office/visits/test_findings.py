from datetime import timedelta

import pytest

from sifdesk.errors import Refused
from sifdesk.office.core.clock import today
from sifdesk.office.visits.findings import accept, accept_all, all_proposals, decline
from sifdesk.office.visits.visits import (
    finish_visit,
    record_nothing_found,
    start_visit,
    withdraw_visit,
)
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import Finding, HoldingFinding, Registration
from sifdesk.store.tables.decisions import BoardDecision
from tests.helpers import act_as, roles_that_may, staff
from tests.office.fires.fieldwork import edit_visit


def visited(office, **found):
    key = start_visit(office, "H4", 2024)
    edit_visit(office, key, **found)
    assert all_proposals(office) == []
    finish_visit(office, key)
    return {one.kind: one for one in all_proposals(office)}


def test_each_accepted_finding_goes_to_its_own_record(five):
    found = visited(
        five,
        gaps=1000,
        weeds=500,
        neglect="Never weeded",
        extent_destroyed=7000,
        measured_area=40_000,
    )
    for kind in ("gaps", "extent_destroyed", "measured_area"):
        accept(five, found[kind], found[kind].value)
    accept(five, found["neglect"], 2500)
    decline(five, [found["weeds"]], "Cleared since")
    with five.reading() as connection:
        finding = get(connection, HoldingFinding, 2024, "H4")
        assert not get(connection, Finding, 2024)
        held = get(connection, Registration, 2024, "H4")
        decided = read(connection, BoardDecision)
    assert (finding.gaps, finding.weeds) == (1000, None)
    assert (held.area_under_cane, held.area_to_harvest) == (40_000, 40_000)
    assert [(one.kind, one.holding, one.figure) for one in decided] == [
        ("destroyed-extent", "H4", 7000),
        ("neglect", "H4", 2500),
    ]
    assert "waiting" not in {one.outcome for one in all_proposals(five)}


def test_an_extent_is_never_counted_twice_even_when_corrected(five):
    one = visited(five, extent_destroyed=7000)["extent_destroyed"]
    accept(five, one, 7000)
    with pytest.raises(Refused, match="already"):
        accept(five, one, 7000)
    edit_visit(five, one.visit.visit, extent_destroyed=8000)
    with pytest.raises(Refused, match="changed this in the meantime"):
        accept(five, one, 7000)
    (again,) = all_proposals(five)
    assert again.outcome == "waiting"
    with pytest.raises(Refused, match="Revoke it first"):
        accept(five, again, 8000)


def test_inspectors_visit_and_supervisors_settle(five):
    staff(five)
    assert roles_that_may(five, lambda o: start_visit(o, "H4", 2024)) == {"inspector", "supervisor"}
    one = visited(act_as(five, "inspector"), gaps=1000)["gaps"]
    assert roles_that_may(five, lambda o: accept(o, one, 1000)) == {"supervisor"}
    assert roles_that_may(five, lambda o: decline(o, [one], "No")) == {"supervisor"}


def found_at(office, holding, days_ago=0, **found):
    key = start_visit(office, holding, 2024)
    edit_visit(office, key, visited_on=today() - timedelta(days_ago), **found)
    finish_visit(office, key)
    return key


def on_record(office):
    with office.reading() as connection:
        return {one.holding: (one.gaps, one.weeds) for one in read(connection, HoldingFinding)}


def test_findings_are_accepted_together_and_the_later_visit_stands(five):
    found_at(five, "H3", gaps=300, weeds=700)
    found_at(five, "H3", days_ago=90, gaps=2000)
    found_at(five, "H4", weeds=900)
    accept_all(five, all_proposals(five))
    assert on_record(five) == {"H3": (300, 700), "H4": (None, 900)}


def test_one_proposal_that_cannot_be_accepted_stops_them_all_and_is_named(five):
    found_at(five, "H3", days_ago=1, gaps=300)
    key = found_at(five, "H4", weeds=900)
    seen = all_proposals(five)
    withdraw_visit(five, key)
    with pytest.raises(Refused, match=r"H4, Weeds.*meantime"):
        accept_all(five, seen)
    assert on_record(five) == {}


def test_two_visits_that_disagree_are_pointed_out_and_need_a_reason(five):
    found_at(five, "H4", gaps=2500)
    key = found_at(five, "H4", gaps=200)
    low, high = sorted(all_proposals(five), key=lambda one: one.value)
    assert "Gaps: 25" in low.doubt
    assert "Gaps: 2" in high.doubt
    with pytest.raises(Refused, match="on its own"):
        accept_all(five, [low, high])
    with pytest.raises(Refused, match="Say why"):
        accept(five, low, 200)
    accept(five, low, 200, "The first was of the next field")
    assert on_record(five) == {"H4": (200, None)}
    with pytest.raises(Refused, match="has been accepted"):
        withdraw_visit(five, key)


def test_a_visit_that_found_nothing_speaks_against_a_finding_but_a_near_figure_does_not(five):
    found_at(five, "H3", days_ago=9, weeds=1000)
    found_at(five, "H3", weeds=1200)
    found_at(five, "H4", weeds=3000)
    record_nothing_found(five, "H4", 2024)
    doubts = {one.value: one.doubt for one in all_proposals(five)}
    assert doubts[1000] == doubts[1200] == ""
    assert doubts[3000].endswith("Nothing was found.")
