"""The cache saves work, and never changes what is shown."""

from dataclasses import replace
from datetime import date

import pytest

from sifdesk.office.assessment.assess import assess
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.cache import Cache, digest_of, for_showing
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.crop_year.status import returns_in, year_status
from sifdesk.office.money.aged_debts import debts_by_age
from sifdesk.office.money.collections import request_totals, take_receipt
from sifdesk.office.money.statements import trial_balance
from sifdesk.office.today import tasks
from sifdesk.office.today.headlines import headlines
from sifdesk.store.records import read
from sifdesk.store.tables.core import CachedResult
from tests.helpers import enter
from tests.register_scene import MARIE

DAY = date(2024, 3, 1)


@pytest.fixture
def worked(five):
    assess(five, 2023)
    approve(five, 2023, "Seen")
    return five


@for_showing()
def shown(office):
    debts, owed = debts_by_age(office, DAY)
    money = list(debts), owed, trial_balance(office), request_totals(office, 2023)
    return tasks(office), headlines(office), year_status(office, 2024), money


def without_the_cache(office):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(office.cache, "reading", office.database.reading)
        return shown(office)


def reopened(office):
    """Only what is in the database is left."""
    office.cache = Cache(office.database)
    return office


def rows(office):
    with office.database.reading() as connection:
        return read(connection, CachedResult)


def put(office, kept):
    with office.database.site.writing() as connection:
        connection.execute(CachedResult.table.delete())
        for row in kept:
            connection.execute(CachedResult.table.insert(), vars(row))
        connection.commit()
    reopened(office)


def sealed(row, **changes):
    row = replace(row, **changes)
    return replace(row, digest=digest_of(row))


def test_a_result_is_never_shown_after_its_records_have_changed(worked):
    changes = [
        lambda: take_receipt(worked, MARIE, 100_00, DAY),
        lambda: enter(worked, harvests="crop_year,holding,cane_t\n2024,H3,60\n"),
        lambda: enter(worked, harvests="crop_year,holding,cane_t\n2023,H3,100\n"),
        lambda: (assess(worked, 2023), approve(worked, 2023, "Seen")),
    ]
    before = shown(worked)
    for change in changes:
        change()
        assert verify(worked, rework_cache=True).faults == []  # to be outdated is no fault
        now = shown(reopened(worked))
        assert before != now == without_the_cache(worked) == shown(worked)
        before = now
    put(worked, [])
    assert shown(worked) == before


def test_today_values_no_year_again_unless_its_own_inputs_change(worked, monkeypatch):
    enter(worked, harvests="crop_year,holding,cane_t\n2023,H3,100\n")
    shown(worked)
    take_receipt(worked, MARIE, 100_00, DAY)
    enter(worked, prices="crop_year,class,price_rs\n2025,large,20000\n")
    expected = without_the_cache(worked)
    for module in ("crop_year.readiness", "assessment.stored"):
        monkeypatch.setattr(f"sifdesk.office.{module}.read_inputs", None)
    assert shown(reopened(worked)) == expected


def test_an_edited_result_is_never_shown_and_verify_names_it(worked):
    true = shown(worked)
    edited = [replace(row, value=row.value.replace("1", "2") + " ") for row in rows(worked)]
    put(worked, edited)
    assert len(verify(worked).faults) == len(edited) > 10
    assert (rows(worked), verify(worked).faults) == ([], [])
    put(worked, edited)
    assert shown(worked) == true


@pytest.mark.parametrize("name", ["readiness", "_unsettled", "_debits"])
def test_verify_finds_an_old_result_that_was_passed_off_as_current(worked, name):
    shown(worked)
    old = next(row for row in rows(worked) if row.function.endswith(f":{name}"))
    take_receipt(worked, MARIE, 100_00, DAY)
    enter(worked, harvests="crop_year,holding,cane_t\n2024,H3,60\n")
    true = shown(worked)
    now = next(row for row in rows(worked) if row.key == old.key)
    put(worked, [sealed(now, value=old.value)])
    (fault,) = verify(worked, rework_cache=True).faults
    assert name in fault
    assert shown(worked) == true


def test_only_what_reads_for_showing_uses_the_cache(worked):
    shown(worked)
    put(worked, [sealed(r, value="[7,7]") for r in rows(worked) if "returns_in" in r.function])
    with for_showing(), worked.reading() as connection:
        assert returns_in(connection, 2024) == (7, 7)
    with worked.reading() as connection:
        assert returns_in(connection, 2024) == (5, 5)
    with for_showing(), worked.changing(Right.APPROVE, "edit") as change:
        assert returns_in(change.connection, 2024) == (5, 5)


@pytest.mark.file_only
def test_a_reader_does_not_wait_for_a_writer_to_store_a_result(worked):
    put(worked, [])
    with Office(worked.database.place) as other, other.changing(Right.APPROVE, "edit"):
        assert shown(worked) == without_the_cache(worked)
    assert rows(worked) == []
