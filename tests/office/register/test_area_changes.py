from datetime import date

import pytest

from sifdesk.office.books.save import EditConflict
from sifdesk.office.register import area_changes, holdings
from sifdesk.store.tables.register import AreaChangeKind
from tests.register_scene import (
    SPRING,
    held,
)


def test_a_survey_keeps_the_old_areas_and_a_second_clerk_is_told(five):
    seen = held(five, "H4")
    area_changes.change_area(
        five, seen, 44_000, 41_000, AreaChangeKind.SURVEY, SPRING, "Certificate 7"
    )
    with pytest.raises(EditConflict, match=r"Under cane: 4\.4000"):
        area_changes.change_area(
            five, seen, 50_000, 41_000, AreaChangeKind.CHANGE, SPRING, "Letter"
        )
    (change,) = holdings.past_of(five, "H4").area_changes
    assert (change.under_cane_before, change.under_cane) == (45_000, 44_000)
    assert held(five, "H4").registered_on == date(2024, 4, 15)
