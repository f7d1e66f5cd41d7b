from hypothesis import given
from hypothesis import strategies as st

from sifdesk.law.change_split import Split, Terms, split_change
from sifdesk.law.records import UnitKey

A, B = UnitKey("North", "large", "1"), UnitKey("North", "large", "2")


def test_each_cause_is_valued_after_the_ones_before_it():
    # 100 ha × 8 t × Rs 20,000 × 5% = Rs 800,000. With 110 ha: 880,000; then 7 t: 770,000;
    # then Rs 22,000: 847,000; then 4%: 677,600.
    before = {A: Terms(800_000_00, 1_000_000, 20_000_00, 500)}
    after = {A: Terms(677_600_00, 1_100_000, 22_000_00, 400)}
    parts = split_change(-122_400_00, before, after)
    assert parts == Split(80_000_00, -110_000_00, 77_000_00, -169_400_00)


def test_a_unit_that_came_or_went_counts_under_hectares():
    before, after = {A: Terms(300_00, 1, 1, 1)}, {B: Terms(500_00, 2, 2, 2)}
    assert split_change(200_00, before, after) == Split(200_00, 0, 0, 0)


def test_a_first_event_year_is_all_yield_at_unchanged_terms():
    before, after = {A: Terms(0, 10, 100, 5_000)}, {A: Terms(900_00, 12, 100, 5_000)}
    assert split_change(900_00, before, after) == Split(0, 900_00, 0, 0)


TERMS = st.builds(
    Terms,
    st.integers(0, 10**11),
    st.integers(0, 10**8),
    st.integers(1, 10**7),
    st.integers(0, 10**4),
)


@given(TERMS, TERMS, st.sets(st.sampled_from(["area", "price", "percentage"])))
def test_the_parts_add_up_and_a_term_that_did_not_move_has_none(old, new, same):
    new = new._replace(**{name: getattr(old, name) for name in same})
    parts = split_change(new.amount - old.amount, {A: old}, {A: new})
    assert sum(parts) == new.amount - old.amount
    moved = {"area": parts.hectares, "price": parts.price, "percentage": parts.ranking}
    assert not any(moved[name] for name in same)
