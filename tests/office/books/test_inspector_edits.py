import pytest

from sifdesk.errors import Refused
from sifdesk.letters.kinds.fires import decision_letters, notices_on_the_spot
from sifdesk.letters.kinds.inspection_report import inspection_report
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.assessment.unconfirmed_fires import unconfirmed_warning
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.lists import fire_list
from sifdesk.office.today.fires import tasks
from sifdesk.office.visits.day_list import stops_of
from tests.helpers import act_as, command, csv_rows, pdf_text, staff
from tests.office.fires.fieldwork import confirm, edit_inspection, inspect, reported
from tests.sync.field import FIRE, correct, exchange, hand_in, join


@pytest.fixture
def laptop(five):
    with join(five, "north") as joined:
        yield joined


def waiting(office):
    return {f.reference: f.status.stage for f in fire_list(office) if f.is_unconfirmed}


def test_a_laptops_figure_counts_but_waits_until_it_is_confirmed(five, laptop, tmp_path):
    assert waiting(five) == waiting(laptop) == {}
    correct(laptop, cane_lost_t="25")
    hand_in(laptop, five)
    assert waiting(five) == waiting(laptop) == {FIRE: "inspected"}
    assert [task.text for task in tasks(five)] == [
        "An inspector's correction to 1 fire is waiting for confirmation."
    ]
    assert FIRE in command(five, "assess", 2023, "--out", tmp_path).stderr
    paid = {row["fire_compensation_rs"] for row in csv_rows(tmp_path / "accounts.csv")}
    assert "9750.00" in paid  # 25 t × Rs 390
    assert unconfirmed_warning(five, 2024) == ""
    with pytest.raises(Refused, match="Decide the fire first"):
        decision_letters(five, case_of(five, FIRE))

    case = confirm(five, FIRE, reason="Weighed again")
    assert [one.cane_lost for one in case.decisions] == [21_000, 25_000]
    exchange(five, laptop)
    assert waiting(five) == waiting(laptop) == {}
    correct(laptop, refused_under="a")
    hand_in(laptop, five)
    assert waiting(five) == {FIRE: "inspected"}


def test_the_report_the_notice_and_the_decision_follow_a_correction(five, laptop, tmp_path):
    reference = reported(laptop)
    key = inspect(laptop, reference)
    correct(laptop, reference, cane_lost_t="20")
    hand_in(laptop, five)
    for station in (laptop, five):
        case = case_of(station, reference)
        letters = notices_on_the_spot(station, case, case.latest)
        write_pdf([inspection_report(station, case, case.latest), *letters], tmp_path / "a.pdf")
        text = pdf_text(tmp_path / "a.pdf")
        assert "destroyed 20.000 t" in text
        assert "At the inspection: Cane lost 30.000 t" in text
        assert "would be Rs 7,800" in text
    assert [one.cane_lost for one in confirm(five, reference).decisions] == [20_000]

    edit_inspection(laptop, key, cane_lost=22_000)
    hand_in(laptop, five)
    assert confirm(five, reference, reason="Measured").fire.cane_lost == 22_000


@pytest.mark.parametrize(
    ("login", "cells", "waits"),
    [
        ("inspector", {"cane_lost_t": "25"}, True),
        ("inspector", {"cane_lost_t": ""}, True),
        ("inspector", {"holding": "H4"}, True),
        ("inspector", {"posted_on": "2023-09-05"}, True),
        ("clerk", {"cane_lost_t": "25"}, False),
        ("supervisor", {"cane_lost_t": "25"}, False),
    ],
)
def test_at_the_office_only_an_inspectors_import_waits(five, login, cells, waits):
    staff(five)
    correct(act_as(five, login), **cells)
    assert (FIRE in waiting(five)) == waits


def test_a_later_edit_of_another_field_confirms_nothing_but_a_figure_put_back_does(five, laptop):
    correct(laptop, cane_lost_t="25")
    hand_in(laptop, five)
    correct(five, area_burnt_ha="0.45")
    assert case_of(five, FIRE).correction.unconfirmed == ["cane_lost"]
    correct(laptop, cane_lost_t="21")
    hand_in(laptop, five)
    assert waiting(five) == {}


def test_a_laptops_report_that_the_office_decides_by_import_does_not_wait(five, laptop):
    reference = reported(laptop)
    hand_in(laptop, five)
    correct(five, reference, cane_lost_t="25")
    assert case_of(five, reference).status.stage == "decided"


def test_a_supervisor_cannot_confirm_their_own_correction_from_a_laptop(five):
    staff(five)
    with join(five, "north", inspectors=["supervisor"]) as laptop:
        correct(act_as(laptop, "supervisor"), cane_lost_t="25")
        hand_in(laptop, five)
    with pytest.raises(NotPermitted, match="somebody else"):
        confirm(act_as(five, "supervisor"), FIRE, reason="Mine")


def test_a_corrected_fire_that_nobody_inspected_is_on_no_round(five, laptop):
    inspect(laptop, reference := reported(laptop))
    correct(laptop, cane_lost_t="25")
    assert [stop.key for stop in stops_of(laptop)] == [reference]
