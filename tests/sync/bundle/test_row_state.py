from functools import reduce
from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

from sifdesk.sync.bundle.row_state import Author, State, read_state

STATIONS = st.integers(0, 2)


@given(st.lists(st.tuples(STATIONS, STATIONS, st.sampled_from("abw<"), st.integers(0, 2))))
def test_merging_gives_one_result_in_any_order_and_however_often(steps):
    states = [State(), State(), State()]
    for number, (here, there, what, value) in enumerate(steps):
        by = Author(str(number), "somebody", str(here), "")
        if what == "<":
            states[here] = states[here].merged_with(read_state(states[there].as_text()))
        elif what == "w":
            states[here].withdraw(by)
        else:
            states[here].edit(by, {what: value})
    orders = [*permutations(states), states * 2]
    assert len({reduce(State.merged_with, order).as_text() for order in orders}) == 1
