"""Whole islands, held against a second calculation that shares no code with the product."""

from dataclasses import fields, replace
from random import Random

import pytest

from sifdesk.demo.island import write_island
from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.year import checks_of
from sifdesk.law.money.accounts import GENERAL
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.explain import workings_of
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.core.clock import today
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.money.measures import record_measure
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.sheets.write.books import write_results
from sifdesk.shipped import RESOURCES
from sifdesk.store.tables.money import MeasureKind
from tests.helpers import csv_rows, enter, load
from tests.law import reference
from tests.law.islands import YEARS, write_hard_island

# The reference knows no weekends; test_fire_and_fees.py covers that setting.
CALENDAR_DAYS = "rate,from_crop_year,value,source\nextend_to_working_day,2017,no,Test\n"


def assert_equals_reference(office, folder, years, limitations):
    load(office, folder / "books")
    enter(office, rates=CALENDAR_DAYS)
    schedule = RESOURCES / "law" / "second-schedule.csv"
    expected = reference.assess(folder / "books", schedule, years, limitations)
    for year in years:
        write_results(office, assess(office, year), folder / "out")
        for name, rows in expected[year].items():
            assert csv_rows(folder / "out" / f"{name}.csv") == rows, (year, name)
        approve(office, year, "Random figures")
        if percent := limitations.get(year):
            terms = {"fund": GENERAL, "percent": percent * 100}
            record_measure(office, MeasureKind.LIMITATION, year, "GN 1", today(), **terms)


@pytest.mark.parametrize("seed", range(12))
def test_a_hard_island_equals_the_reference_year_after_year(office, tmp_path, seed):
    write_hard_island(tmp_path / "books", seed)
    assert_equals_reference(office, tmp_path, YEARS, {YEARS[seed % 2]: 5 * seed})


@pytest.mark.parametrize("seed", [1, 2])
def test_the_demos_island_equals_the_reference(office, tmp_path, seed):
    write_island(tmp_path / "books", 120, seed)
    assert_equals_reference(office, tmp_path, (2023, 2024), {})


@pytest.mark.parametrize("seed", range(4))
def test_row_order_changes_nothing(office, tmp_path, seed):
    write_hard_island(tmp_path / "books", seed)
    load(office, tmp_path / "books")
    write_hard_island(tmp_path / "books", seed, order=1)
    assert not load(office, tmp_path / "books").changes_anything
    with office.reading() as connection:
        rules = rules_in_force(connection, YEARS[0])
        books, rates, *_ = read_inputs(connection, YEARS[0], office.last_entry(), rules)
    lists = {f.name: getattr(books, f.name) for f in fields(books)}
    shuffled = {
        name: Random(seed).sample(rows, len(rows))
        for name, rows in lists.items()
        if isinstance(rows, list)
    }

    def outcome(books):
        found = Assessment(books, rates)
        workings = [found.working(row.account) for row in found.accounts]
        return found.units, found.accounts, found.event_tests, workings, checks_of(found)

    assert outcome(replace(books, **shuffled)) == outcome(books)


@pytest.mark.parametrize("seed", range(4))
def test_each_working_comes_to_its_result_and_the_accounts_to_the_units(office, tmp_path, seed):
    write_hard_island(tmp_path / "books", seed)
    load(office, tmp_path / "books")
    year = assess(office, YEARS[0])
    results = account_results(office, year.draft)
    accounts = [row.account for row in results]
    drafted = list(workings_of(office, year.draft, accounts))
    for row, working in zip(results, drafted, strict=True):
        assert tuple(amount.value for amount in working.amounts) == row[1:6]
        assert (working.to_pay.value, working.to_receive.value) == (sum(row[1:4]), sum(row[4:6]))
    for head in ("general_premium", "compensation"):
        by_unit = sum(getattr(unit, head) for unit in year.units)
        assert sum(getattr(row, head) for row in results) == by_unit
    frozen = approve(office, YEARS[0], "Random figures").draft
    assert list(workings_of(office, frozen, accounts)) == drafted
