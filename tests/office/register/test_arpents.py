import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.language.numbers import Unreadable
from sifdesk.office.register.arpents import in_arpents, read_area


@pytest.mark.parametrize(
    ("typed", "area"),
    [
        ("1.5", 15_000),
        ("1,5 ha", 15_000),
        ("1A", 4221),
        ("2a 36.922p", None),
        ("50 perches", 2110),
        ("2.5 arpents", 10_552),
        ("2A 50P", 10_552),
        ("", None),
        ("-1", None),
        ("3 acres", None),
    ],
)
def test_areas_are_read_in_hectares_or_in_arpents_and_perches(typed, area):
    if area is None:
        with pytest.raises(Unreadable):
            read_area(typed)
    else:
        assert read_area(typed) == area


@given(st.integers(0, 5000), st.integers(0, 99))
def test_arpents_and_perches_are_shown_as_they_were_typed(arpents, perches):
    typed = f"{arpents}A\xa0{perches:02d}P"
    assert in_arpents(read_area(typed)) == typed
