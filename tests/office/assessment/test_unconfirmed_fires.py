import pytest

from sifdesk.errors import Refused
from sifdesk.language import current
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.corrections import correction_of
from sifdesk.office.assessment.unconfirmed_fires import unconfirmed_warning
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.crop_year.approve import accept_checks, approve
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.warnings import about_correction
from tests.helpers import act_as, command, csv_rows, enter, staff
from tests.office.fires.fieldwork import confirm
from tests.sync.field import FIRE, correct, hand_in, join, record


def corrected_in_the_field(office, login=None, **cells):
    with join(office, "north", inspectors=[login] if login else []) as laptop:
        correct(act_as(laptop, login) if login else laptop, **cells)
        hand_in(laptop, office)


def test_a_year_waits_until_the_figure_is_confirmed_and_needs_no_new_draft(five):
    corrected_in_the_field(five, cane_lost_t="25")
    assess(five, 2023)
    before = five.last_entry()
    with pytest.raises(Refused, match=rf"checks are open.*\n- Fire {FIRE} counts at figures"):
        approve(five, 2023, " ")
    assert five.last_entry() == before
    confirm(five, FIRE, reason="Weighed again")
    year = approve(five, 2023)
    assert year.draft.approved
    assert [one for one in year.checks if one.reason] == []


def test_a_correction_of_an_approved_year_waits_too(five):
    assess(five, 2023)
    approve(five, 2023)
    corrected_in_the_field(five, cane_lost_t="25")
    assess(five, 2023)
    with pytest.raises(Refused, match=FIRE):
        approve(five, 2023)
    assert approve(five, 2023, "Seen").draft.version == 2


def test_a_figure_that_is_signed_unconfirmed_stays_on_the_years_record(five):
    corrected_in_the_field(five, cane_lost_t="25")
    assess(five, 2023)
    assert command(five, "approve", 2023).exit_code == 1
    assert command(five, "approve", 2023, "--accept", "The Board saw the field").exit_code == 0
    (accepted,) = (one for one in assess(five, 2023).checks if one.reason)
    assert (accepted.check.holding, accepted.reason) == ("H3", "The Board saw the field")
    assert f"Fire {FIRE} counts at figures from" in command(five, "assess", 2023).output
    assert verify(five).faults == []


def test_its_author_cannot_sign_it_with_a_reason(five):
    staff(five)
    corrected_in_the_field(five, "supervisor", cane_lost_t="25")
    (check,) = assess(act_as(five, "clerk"), 2023).open_checks
    with pytest.raises(NotPermitted, match="somebody else"):
        approve(act_as(five, "supervisor"), 2023, "Mine")
    with pytest.raises(NotPermitted, match="somebody else"):
        accept_checks(five, 2023, [check.mark], "Mine")


def test_it_is_an_open_check_of_the_draft_until_it_is_confirmed(five, tmp_path):
    corrected_in_the_field(five, cane_lost_t="25")
    assert "1 check is open." in command(five, "assess", 2023, "--out", tmp_path).output
    (row,) = csv_rows(tmp_path / "checks.csv")
    assert (row["check"], row["holding"]) == ("unconfirmed-fire", "H3")
    assert FIRE in row["message"]
    confirm(five, FIRE, reason="Weighed again")
    command(five, "assess", 2023, "--out", tmp_path)
    assert csv_rows(tmp_path / "checks.csv") == []


def test_an_acceptance_covers_that_figure_and_not_the_next(five):
    with join(five, "north") as laptop:
        for tonnes in ("25", "26"):
            correct(laptop, cane_lost_t=tonnes)
            hand_in(laptop, five)
            (check,) = assess(five, 2023).open_checks
            accept_checks(five, 2023, [check.mark], f"Saw {tonnes} t")
            assert (assess(five, 2023).open_checks, unconfirmed_warning(five, 2023)) == ([], "")
    assert [one.reason for one in approve(five, 2023).checks if one.reason] == ["Saw 26 t"]


def test_a_drafted_correction_sees_the_confirmation(five):
    assess(five, 2023)
    approve(five, 2023)
    corrected_in_the_field(five, cane_lost_t="25")
    assess(five, 2023)
    assert len(correction_of(five, 2023).open_checks) == 1
    confirm(five, FIRE, reason="Weighed again")
    assert correction_of(five, 2023).open_checks == []


def test_a_later_year_that_is_corrected_too_brings_its_own_fires_check(five):
    for year in (2023, 2024):
        assess(five, year)
        approve(five, year)
    with join(five, "north") as laptop:
        record(laptop, "N1")
        correct(laptop, "N1", cane_lost_t="12")
        hand_in(laptop, five)
    enter(five, harvests="crop_year,holding,cane_t\n2023,H4,250\n")
    assess(five, 2023)
    later = {one.check.kind: one.check for one in correction_of(five, 2023).later_checks}
    assert later.keys() == {"unconfirmed-fire", "fire-area"}  # its holding was harvested whole
    assert later["unconfirmed-fire"].source.key == ("N1",)
    approve(five, 2023, "Seen")
    accepted = {one.check.kind: one.reason for one in assess(five, 2024).checks}
    assert accepted["unconfirmed-fire"] == "Seen"


def test_people_are_named_and_not_their_logins(five):
    staff(five)
    corrected_in_the_field(five, "inspector", cane_lost_t="25")
    year = assess(act_as(five, "clerk"), 2023)
    assert "prepared by The clerk on" in year.draft.title
    assert "figures from The inspector," in current().say(year.open_checks[0].check.message)
    (remark,) = about_correction(case_of(five, FIRE))
    assert remark.text.startswith("The inspector corrected")


@pytest.mark.parametrize(
    ("cells", "years"),
    [
        ({"cane_lost_t": "25"}, [2023]),
        ({"refused_under": "a"}, [2023, 2024, 2025]),
        ({"cane_lost_t": ""}, [2023, 2024, 2025]),
    ],
)
def test_later_years_wait_only_if_their_discount_could_change(five, cells, years):
    corrected_in_the_field(five, **cells)
    assert [year for year in range(2022, 2027) if unconfirmed_warning(five, year)] == years
