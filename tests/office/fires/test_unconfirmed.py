import pytest

from sifdesk.errors import Refused
from sifdesk.office.approving import approve
from sifdesk.office.assessing import assess
from sifdesk.office.fires.unconfirmed import unconfirmed_warning
from sifdesk.office.rights import NotPermitted
from sifdesk.office.trail.verifying import verify
from tests.helpers import act_as, command, staff
from tests.office.fires.fieldwork import confirm
from tests.sync.field import FIRE, correct, hand_in, join


def corrected_in_the_field(office, login=None, **cells):
    with join(office, "north") as laptop:
        correct(act_as(laptop, login) if login else laptop, **cells)
        hand_in(laptop, office)


def test_a_year_waits_until_the_figure_is_confirmed_and_needs_no_new_draft(five):
    corrected_in_the_field(five, cane_lost_t="25")
    assess(five, 2023)
    before = five.last_entry()
    with pytest.raises(Refused, match=rf"2023 cannot be approved yet.*\({FIRE}\)"):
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
    assess(act_as(five, "clerk"), 2023)
    with pytest.raises(NotPermitted, match="somebody else"):
        approve(act_as(five, "supervisor"), 2023, "Mine")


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
