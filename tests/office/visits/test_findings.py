import pytest

from sifdesk.errors import Refused
from sifdesk.office.visits.findings import accept, all_proposals, decline
from sifdesk.office.visits.visits import finish_visit, start_visit
from sifdesk.store.records import get, read
from sifdesk.store.tables.books import Finding, Registration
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
    decline(five, found["weeds"], "Cleared since")
    with five.reading() as connection:
        finding = get(connection, Finding, 2024, "0000302", "North")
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
    with pytest.raises(Refused, match="changed this meanwhile"):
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
    assert roles_that_may(five, lambda o: decline(o, one, "No")) == {"supervisor"}
