"""What a bundle stores by name or by position stays as the first release wrote it."""

import json

import pytest

from sifdesk.errors import Refused
from sifdesk.store import tables
from sifdesk.sync.bundle.contents import read_contents
from sifdesk.sync.bundle.row_id import RowId
from sifdesk.sync.bundle.row_state import Author, Edit
from sifdesk.sync.bundle.tables import columns_of

STORED = {
    "bundle": "b",
    "revision": "0001",
    "addressee": "office",
    "life": "l",
    "serial": 2,
    "since": "3:c",
    "mark": "4:d",
    "acknowledges": "5:e",
    "acknowledges_serial": 6,
    "states": [["fires", '["F"]', '[{"area_burnt":[[7,1,["e","w","s","t"]]]},["e"],[],["s"]]']],
    "copies": {"settings": [["name", "value"], [["a", "b"]], [["c"]]]},
    "declined": [["e", "rates", "[]", "s", "w", "t", "{}", 0]],
    "attachments": ["eA=="],
}


def test_stored_contents_are_read_by_name_and_written_back_the_same():
    stored = json.dumps(STORED, separators=(",", ":")).encode()
    contents = read_contents(stored, "file")
    by = Author(edit="e", who="w", station="s", at="t")
    state, (declined,) = contents.states[RowId("fires", '["F"]')], contents.declined
    assert state.fields == {"area_burnt": [Edit(value=7, rank=1, by=by)]}
    assert (declined.station, declined.who, declined.at) == ("s", "w", "t")
    assert contents.attachments == [b"x"]
    second_format = {name: value for name, value in STORED.items() if name != "attachments"}
    assert json.loads(contents.as_bytes()) == second_format | {"areas": None, "encrypted": False}


@pytest.mark.parametrize("wrong", [{"serial": "2"}, {"mark": 4}, {"more": 1}, {"declined": [[]]}])
def test_malformed_contents_are_refused(wrong):
    with pytest.raises(Refused, match="damaged"):
        read_contents(json.dumps(STORED | wrong).encode(), "file")


def test_only_an_insureds_identity_and_payment_details_stay_at_the_office():
    def left_out(table):
        return set(table.c.keys()) - set(columns_of(table)) - {"source_file", "source_row", "entry"}

    assert left_out(tables.registrations) == left_out(tables.fires) == set()
    assert left_out(tables.insureds) == {
        "identity_number",
        "bank_account",
        "bank",
        "paid_through",
        "broker",
    }
