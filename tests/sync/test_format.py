from functools import reduce
from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

from sifdesk.office.rights import Right
from sifdesk.store import tables
from sifdesk.store.tables.stations import this_station
from sifdesk.sync.receiving import import_bundle
from sifdesk.sync.states import Author, State, read_state
from tests.helpers import ROOT
from tests.sync.field import column, fire

# The addressee of the bundle in tests/cases/bundles.
KEYS = {
    "private_key": bytes(range(64)).hex(),
    "public_key": (
        "03a107bff3ce10be1d70dd18e74bc09967e4d6309ba50d5f1ddc8664125531b8"
        "358072d6365880d1aeea329adf9121383851ed21a28e3b75e965d0d2cd166254"
    ),
}


def test_a_bundle_of_format_1_opens_whole(office):
    with office.changing(Right.EXCHANGE, "station-request") as change:
        change.put(this_station, name="north", noted=change.entry, **KEYS)
    import_bundle(office, ROOT / "tests" / "cases" / "bundles" / "format-1.sifbundle")
    assert column(office, tables.areas, "factory_area") == {"Rivière Noire"}
    assert fire(office, "F1")["area_burnt"] == 5000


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
