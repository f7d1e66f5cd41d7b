"""The journal, read back with nothing but SQL, zlib and SHA-256."""

import hashlib
import json
import zlib

import pytest

from sifdesk.office.assessment.assess import assess
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.save import find_row, withdraw_row
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import approve
from sifdesk.store import tables
from sifdesk.store.records import get_as_of
from sifdesk.store.tables.books import Price
from sifdesk.store.tables.core import Setting
from tests.helpers import enter, run_sql

HASHED = "entry format station at who action subject tables digest previous_hash"
PRICE = (2024, "large")


def read(office, query):
    return [row._asdict() for row in run_sql(office, query)]


@pytest.fixture
def worked(five):
    assess(five, 2023)
    approve(five, 2023)
    enter(five, prices="crop_year,class,price_rs\n2024,large,22500\n")
    withdraw_row(five, BOOKS["prices"], find_row(five, BOOKS["prices"], PRICE))
    return five


def test_each_change_is_one_entry_chained_to_the_last_by_hash(worked):
    entries, previous = read(worked, "SELECT * FROM journal ORDER BY entry"), ""
    actions = [entry["action"] for entry in entries]
    assert actions == ["create", "import", "assess", "approve", "import", "withdraw"]
    for number, entry in enumerate(entries, 1):
        fields = [entry[name] for name in HASHED.split()]
        text = json.dumps(fields, ensure_ascii=False, separators=(",", ":"))
        assert (entry["entry"], entry["previous_hash"]) == (number, previous)
        assert entry["digest"] == hashlib.sha256(zlib.decompress(entry["changes"])).hexdigest()
        assert entry["hash"] == hashlib.sha256(text.encode()).hexdigest()
        previous = entry["hash"]


def test_replaying_the_journal_gives_every_table(worked):
    journalled = [table for table in tables.metadata.tables.values() if "entry" in table.c]
    replayed = {table.name: set() for table in journalled if table is not tables.journal}
    for entry in read(worked, "SELECT changes FROM journal ORDER BY entry"):
        for change in map(json.loads, zlib.decompress(entry["changes"]).splitlines()):
            rows = replayed.get(change["table"], set())
            for row in change.get("before", ()):
                rows.remove(tuple(row))
            rows.update(map(tuple, change.get("after", ())))
    assert len(replayed["harvests"]) == 56
    for name, rows in replayed.items():
        assert {tuple(row.values())[:-1] for row in read(worked, f"SELECT * FROM {name}")} == rows


def test_a_row_can_be_read_as_it_stood_after_any_entry(worked):
    with worked.reading() as connection:
        rows = [get_as_of(connection, Price, PRICE, entry) for entry in range(1, 7)]
    assert [row and row.price // 100 for row in rows] == [None, 22000, 22000, 22000, 22500, None]


def test_a_change_that_fails_half_way_leaves_nothing(office):
    before = office.last_entry()
    with pytest.raises(ZeroDivisionError), office.changing(Right.SET_UP, "settings") as change:
        change.save(Setting(name="signatory", value="Secretary"))
        raise ZeroDivisionError
    assert (office.last_entry(), read(office, "SELECT * FROM settings")) == (before, [])
