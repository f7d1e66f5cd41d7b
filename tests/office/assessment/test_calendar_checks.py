"""Checks that need today's date or the office's records, and acceptances made by the release."""

from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core import clock
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import accept_checks, approve
from sifdesk.store.tables.field_work import FindingKind, ProposalOutcome, Visit, VisitOutcome
from tests.helpers import enter


def open_kinds(office):
    return [stored.check.kind for stored in assess(office, 2023).open_checks]


def test_a_crop_year_that_has_not_begun_cannot_be_approved_for_any_reason(five, monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: date(2023, 5, 31))
    assess(five, 2023)
    with pytest.raises(Refused, match="does not begin until"):
        approve(five, 2023, "In a hurry")


def test_a_declaration_dated_tomorrow_is_open_until_that_day(five, monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: date(2024, 2, 11))
    year = assess(five, 2023)
    assert [stored.check.kind for stored in year.open_checks] == ["future-declaration"] * 2
    paid = sorted((u.compensation for u in year.units if u.insured_class != "miller"), reverse=True)
    assert [stored.check.stake for stored in year.open_checks] == paid
    monkeypatch.setattr(clock, "today", lambda: date(2024, 2, 12))
    assert approve(five, 2023).checks == []


def visit(office, key, crop_year=2023):
    day = date(2023, 9, 1)
    when = {"crop_year": crop_year, "visited_on": day, "finished_on": day}
    with office.changing(Right.INSPECT, "visit") as change:
        change.add(Visit(visit=key, holding="H3", inspector="ivy", gaps=2000, **when))


def test_a_finding_is_a_check_on_its_year_until_it_is_settled(five):
    visit(five, "V0", 2024)
    assert open_kinds(five) == []
    visit(five, "V1")
    assert open_kinds(five) == ["waiting-findings"]
    declined = {"proposal": FindingKind.GAPS, "outcome": ProposalOutcome.DECLINED}
    with five.changing(Right.APPROVE, "settle-proposal") as change:
        change.add(VisitOutcome(visit="V1", holding="H3", proposed="2000", **declined))
    assert open_kinds(five) == []


def test_accepting_the_waiting_findings_does_not_cover_a_later_one(five):
    visit(five, "V1")
    accept_checks(five, 2023, [assess(five, 2023).checks[0].mark], "Too late for this year")
    assert open_kinds(five) == []
    visit(five, "V2")
    assert open_kinds(five) == ["waiting-findings"]


def test_a_check_keeps_the_mark_that_the_release_gave_it(five):
    enter(five, harvests="crop_year,holding,cane_t\n2018,H4,21\n")
    (stored,) = assess(five, 2023).open_checks
    assert stored.check.message != stored.check.finding  # it now names a cause too
    assert stored.mark == "8e5ec507dcf53f91461ec925"
