"""The office takes any text from a laptop, so a case must open whatever its fields hold."""

from dataclasses import replace

import pytest

from sifdesk.language import current
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.columns import FINDINGS
from sifdesk.office.fires.lists import fire_list
from sifdesk.office.fires.reports import correct_report
from sifdesk.office.fires.summaries import pairs, report_pairs
from sifdesk.store.tables.choices import Ground
from tests.office.fires.fieldwork import confirm, edit_inspection, inspect, reported
from tests.sync.field import hand_in, join


@pytest.fixture
def laptop(five):
    with join(five, "north") as joined:
        yield joined


def send(laptop, office, *records):
    """Store records on the laptop without the checks of its forms, and hand them in."""
    with laptop.changing(Right.INSPECT, "inspect") as change:
        change.save(*records)
    hand_in(laptop, office)


def test_a_choice_that_the_forms_do_not_offer_is_shown_and_kept(five, laptop):
    key = inspect(laptop, reference := reported(laptop))
    case = case_of(laptop, reference)
    report = replace(case.report, category="second growth", notified="by phone")
    send(laptop, five, report, replace(case.latest, cause="fireworks", ground_a="perhaps"))
    edit_inspection(five, key, remarks="Seen")
    case = confirm(five, reference)
    assert dict(report_pairs(case, current()))["Category of cane"] == "second growth"
    assert dict(pairs(FINDINGS, case.latest, current()))["Cause"] == "fireworks"
    assert (case.latest.ground_a, case.fire.refused_under) == ("perhaps", None)


def test_a_fire_on_a_holding_that_the_office_does_not_know_can_be_refused(five, laptop):
    reference = reported(laptop)
    send(laptop, five, replace(case_of(laptop, reference).fire, holding="H99"))
    seen = case_of(five, reference)
    correct_report(five, seen, replace(seen.details, place="By the river"))
    case = confirm(five, reference, refused_under=Ground.NOT_DUE_FOR_HARVEST, reason="No cane")
    assert (case.fire.holding, case.fire.refused_under) == ("H99", "b")
    assert case.report.place == "By the river"


def test_a_field_that_holds_no_date_or_ground_hides_no_fire(five, laptop):
    inspect(laptop, reference := reported(laptop))
    case = case_of(laptop, reference)
    report, fire = replace(case.report, recorded_on="Monday"), replace(case.fire, refused_under="")
    send(laptop, five, fire, report, replace(case.latest, finished_on="2024-09-06T10:15"))
    assert confirm(five, reference).fire.cane_lost == 30_000
    assert {one.reference: one.status.stage for one in fire_list(five)}[reference] == "decided"
    assert case_of(five, reference).report.recorded_on == "Monday"
