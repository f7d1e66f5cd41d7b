import json
from datetime import date
from typing import NamedTuple

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import fetch, json_bytes, rows_as_of


class Pair(NamedTuple):
    left: object
    right: object


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(),
    lambda inner: (
        st.lists(inner) | st.builds(Pair, inner, inner) | st.dictionaries(st.text(), inner)
    ),
    max_leaves=12,
)


@given(VALUES)
@example(["".join(map(chr, range(0x100))), "\u2028\U0001f33e"])
@example(Pair(2**64, -(2**63) - 1))
def test_digests_are_taken_of_the_same_bytes_as_standard_json_gives(value):
    standard = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    assert json_bytes(value) == standard.encode()


@pytest.mark.parametrize("value", [date(2023, 9, 4), {1, 2}])
def test_a_value_that_would_not_come_back_as_it_was_is_refused(value):
    with pytest.raises(TypeError):
        json_bytes([value])


@pytest.mark.parametrize("count", [199, 200, 401])
def test_every_row_of_a_long_insert_is_stored(office, count):
    rows = [(f"name {number:03d}", f"value {number}") for number in range(count)]
    with office.changing_unchecked("edit", "") as change:
        change.insert(tables.settings, rows)
    with office.reading() as connection:
        assert sorted(row[:2] for row in fetch(connection, tables.settings.select())) == rows


def test_rows_as_of_an_entry_come_back_as_they_were_written(office):
    texts = ["", "007", "[1]", "null", 'a "b" \\ \t\n\x01', "L’Étoile \U0001f33e"]
    rows = [(text, 2**31 - 1, text, None, 2**63 - 1 - at) for at, text in enumerate(texts)]
    with office.changing(Right.KEEP_REGISTER, "edit", "areas") as change:
        change.insert(tables.areas, rows)
    with office.reading() as connection:
        names = tables.areas.c.keys()[:-1]
        assert sorted(rows_as_of(connection, tables.areas, names, change.entry)) == sorted(rows)
        assert rows_as_of(connection, tables.areas, names, 0) == []
