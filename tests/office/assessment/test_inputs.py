"""The quick test of whether a year's inputs were touched must never miss a change."""

from contextlib import suppress

import pytest

from sifdesk.errors import Cancelled
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.inputs import INPUT_TABLES, inputs_touched_since, read_inputs
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.rates.in_force import RULE_TABLES, rules_in_force
from sifdesk.store import tables
from sifdesk.store.rows import fetch
from tests.helpers import enter

YEAR = 2024
LIMITATION = {"kind": "limitation", "fund": "general-insurance-account", "percent": 1000}
READ = [table for table in INPUT_TABLES if table not in RULE_TABLES]  # rules are compared whole


def outcome(office, write):
    """Whether that change alters the fingerprint, and whether it is said to touch the year."""
    with suppress(Cancelled), office.changing_unchecked("edit", "") as change:
        connection, before = change.connection, change.entry - 1
        rules = rules_in_force(connection, YEAR)
        then = read_inputs(connection, YEAR, before, rules).fingerprint
        write(change)
        change.seal("here", "somebody", "edit", "")
        now = read_inputs(connection, YEAR, change.entry, rules).fingerprint
        found = (then != now, inputs_touched_since(connection, YEAR, before, rules))
        raise Cancelled
    return found


def made_up(table, year):
    """A row of that crop year which no other has the key of."""
    known = {"account": "0000301", "miller_account": "0000100", "merged_into": "0000302"}

    def cell(column):
        if column.name.endswith("crop_year"):
            return year
        if table is tables.money.measures and column.name in LIMITATION:
            return LIMITATION[column.name]
        if column.name in known:
            return known[column.name]
        if column.nullable:
            return None
        if column.name.endswith(("_on", "_date")):
            return f"{year}-09-04"
        return column.name if column.type.python_type is str else 7

    return tuple(map(cell, table.c))[:-1]


@pytest.mark.parametrize("table", READ, ids=lambda table: table.name)
def test_a_row_added_or_removed_in_any_year_is_noticed_if_it_counts(five, table):
    assess(five, 2023)
    approve(five, 2023)
    with five.reading() as connection:
        stored = fetch(connection, table.select())
    writes = [lambda change, row=row: change.remove(table, [row]) for row in stored[::3]]
    if table is not tables.approvals:
        added = (made_up(table, year) for year in (2010, *range(2015, 2027)))
        writes += [lambda change, row=row: change.insert(table, [row]) for row in added]
    found = [outcome(five, write) for write in writes]
    assert (True, True) in found
    assert (True, False) not in found


def test_work_on_a_later_year_does_not_touch_this_one(five):
    draft = assess(five, 2023).draft
    approve(five, 2023)
    enter(five, harvests="crop_year,holding,cane_t\n2024,H3,125\n")
    with five.reading() as connection:
        assert not inputs_touched_since(connection, 2023, draft.as_of, draft.rules)
