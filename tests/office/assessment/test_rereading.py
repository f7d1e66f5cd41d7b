"""A year that was approved under an earlier reading of the Act."""

import pytest

from sifdesk.errors import Refused
from sifdesk.law import valuation
from sifdesk.law.fire_loss import is_compensated
from sifdesk.office.assessment import assess as assessing
from sifdesk.office.assessment import stored
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.explain import draft_of, working_of
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.crop_year.status import year_status
from sifdesk.office.rates import holidays
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.office.today import tasks
from tests.helpers import enter
from tests.register_scene import MARIE, amounts

ARSON = "reference,refused_under\nF2023-001,a\n"


def as_the_first_release(office, *, approving=True):
    """Assess 2023 with no reading in its rules, no holidays book, and arson paid as drought."""

    def old_rules(connection, year):
        rules = rules_in_force(connection, year)
        return {"rates": rules["rates"], "holidays": rules["holidays"]}

    with pytest.MonkeyPatch.context() as old:
        old.setattr(assessing, "rules_in_force", old_rules)
        old.setattr(assessing, "enter_proposals", lambda change, year: None)
        old.setattr(stored, "has_todays_reading", lambda rules: True)
        old.setattr(valuation, "counts_as_fire_sugar", is_compensated)
        assess(office, 2023)
        if approving:
            approve(office, 2023, "Seen")


def warnings(office):
    return [task.text.replace("\xa0", " ") for task in tasks(office) if "correction" in task.text]


def test_a_year_that_both_readings_agree_on_is_not_out_of_date(five):
    as_the_first_release(five)
    assert (warnings(five), year_status(five, 2023).changed) == ([], False)
    assert assess(five, 2023).draft.approved


def test_it_stays_as_approved_blocks_no_later_year_and_can_be_corrected(five):
    enter(five, fires=ARSON)
    as_the_first_release(five)
    (warning,) = warnings(five)
    assert "approved under an earlier reading of the Act" in warning
    assert "would alter 5 accounts, with gains of Rs 0 and losses of Rs" in warning
    # (42.042 – 23.587) t × Rs 21,000 × 58.45% = Rs 226,526, of which 1.5 ha in 7.2
    assert working_of(five, draft_of(five, 2023), MARIE).to_receive.value == 47_193_00
    assess(five, 2024)
    assert approve(five, 2024, "Seen").draft.approved

    assert amounts(five, 2023)[MARIE].compensation == 43_004_00
    assert approve(five, 2023, "Seen").draft.version == 2
    assert warnings(five) == []


@pytest.mark.file_only
def test_today_does_not_assess_it_again_when_the_office_is_next_opened(five, monkeypatch):
    enter(five, fires=ARSON)
    as_the_first_release(five)
    first = warnings(five)
    enter(five, harvests="crop_year,holding,cane_t\n2024,H3,125\n")
    monkeypatch.setattr(stored, "Assessment", None)
    with Office(five.database.place) as again:
        assert warnings(again) == first != []


def test_a_draft_of_the_first_release_must_be_assessed_again(five):
    as_the_first_release(five, approving=False)
    with pytest.raises(Refused, match="drafted by an earlier release"):
        approve(five, 2023, "Seen")
    assess(five, 2023)
    assert approve(five, 2023, "Seen").draft.number == 2


def test_the_holidays_that_it_was_approved_with_are_those_proposed_later(five, monkeypatch):
    enter(five, fires="reference,fire_date,posted_on\nF2023-001,2023-09-10,2023-09-21\n")
    as_the_first_release(five)  # 20 September was a holiday, so the fire was paid for
    monkeypatch.setattr(holidays, "_from_library", lambda year: {})
    working = working_of(five, assess(five, 2024).draft, MARIE)
    assert working.amounts[1].inputs[0].inputs[0].value == 34_19  # no discount
    assert warnings(five) == []
