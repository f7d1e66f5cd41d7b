"""What happens to USB sticks, clocks and laptops."""

from datetime import date, datetime, timedelta

import pytest

from sifdesk.errors import Cancelled, Refused
from sifdesk.office.core.office import Office
from sifdesk.office.core.stations import station_code
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.restore import restore
from sifdesk.store import journal, tables
from sifdesk.sync.bundle import envelope
from sifdesk.sync.conflicts import choose, open_conflicts
from sifdesk.sync.enrolment import revoke
from sifdesk.sync.labels import remarks
from sifdesk.sync.receive import import_bundle
from tests.helpers import enter
from tests.sync.field import (
    FIRE,
    bundle,
    column,
    correct,
    exchange,
    fire,
    hand_in,
    hand_out,
    record,
    rows,
    withdraw,
)


def values(station):
    return [(c.field, [edit.value for edit in c.edits]) for c in open_conflicts(station)]


def code(station):
    with station.reading() as connection:
        return station_code(connection)


def refused(station, file, reason):
    before = station.last_entry()
    with pytest.raises(Refused, match=reason):
        import_bundle(station, file)
    assert station.last_entry() == before


def test_the_same_bundle_twice_changes_nothing_and_says_so(five, north):
    record(north, "N1")
    file = bundle(north)
    assert import_bundle(five, file).counts["fires"]["new"] == 1
    before = five.last_entry()
    assert "already imported" in remarks(import_bundle(five, file))[0]
    assert five.last_entry() == before


@pytest.mark.parametrize("order", [(1, 0), (1,)], ids=["late", "lost"])
def test_a_late_or_lost_bundle_loses_nothing_and_undoes_nothing(five, north, order):
    record(north, "N1")
    correct(north, cane_lost_t="22")
    enter(five, insureds="account,phone\n0000301,111\n0000302,333\n")
    up, down = [bundle(north)], [bundle(five, "north")]
    correct(north, cane_lost_t="23")
    enter(five, insureds="account,phone\n0000301,222\n")
    up.append(bundle(north))
    down.append(bundle(five, "north"))
    for place in order:
        import_bundle(five, up[place])
        import_bundle(north, down[place])
    assert fire(five, "N1")
    assert (fire(five).cane_lost, values(five)) == (23_000, [])
    assert column(north, tables.insureds, "phone") & {"111", "222", "333"} == {"222", "333"}


def test_changes_to_different_fields_both_stand(five, north, south):
    correct(north, cane_lost_t="30")
    correct(south, posted_on="2023-09-05")
    exchange(five, north, south)
    for station in (five, north, south):
        assert (fire(station).cane_lost, fire(station).posted_on) == (30_000, date(2023, 9, 5))
        assert values(station) == []


@pytest.mark.parametrize("days", [0, 365, -365])
def test_a_conflict_keeps_both_values_until_a_choice_whatever_the_clock(
    five, north, monkeypatch, days
):
    class Wrong(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) + timedelta(days=days)

    with monkeypatch.context() as patch:
        patch.setattr(journal, "datetime", Wrong)
        correct(north, cane_lost_t="30")
    correct(five, cane_lost_t="40")
    assert hand_in(north, five).conflicts == 1
    exchange(five, north)
    correct(five, cane_lost_t="41")  # an edit is not a choice
    exchange(five, north)
    with Office(five.database.place) as restarted:
        assert values(restarted) == values(north) == [("cane_lost", [41_000, 30_000])]
        (conflict,) = open_conflicts(restarted)
        assert [edit.by.station for edit in conflict.edits] == ["office", "north"]
        choose(restarted, conflict, 30_000)
    hand_out(five, north)
    assert values(five) == values(north) == []
    assert fire(five).cane_lost == fire(north).cane_lost == 30_000


def test_a_choice_is_refused_when_the_conflict_has_changed(five, north, south):
    for station, tonnes in ((five, "1"), (north, "2"), (south, "3")):
        correct(station, cane_lost_t=tonnes)
    hand_in(north, five)
    (seen,) = open_conflicts(five)
    hand_in(south, five)
    with pytest.raises(Refused, match="changed in the meantime"):
        choose(five, seen, 2000)


@pytest.mark.parametrize("keep", [0, 1])
def test_editing_what_another_withdrew_is_a_conflict(five, north, keep):
    withdraw(five, tables.fires, [FIRE])
    correct(north, cane_lost_t="30")
    exchange(five, north)
    assert values(five) == [("", [1, 0])]
    assert fire(five).cane_lost == 30_000
    choose(five, open_conflicts(five)[0], keep)
    exchange(five, north)
    assert (bool(fire(five)), bool(fire(north)), values(north)) == (keep, keep, [])


def test_entering_a_withdrawn_fire_afresh_settles_none_of_its_conflicts(five, north, south):
    correct(five, cane_lost_t="40")
    hand_out(five, south)
    correct(north, cane_lost_t="20")
    hand_in(north, five)
    correct(south, cane_lost_t="30")
    for station in (five, south):
        withdraw(station, tables.fires, [FIRE])
    hand_in(south, five)
    record(five, FIRE)
    correct(five, cane_lost_t="50")
    ((field, (in_force, *others)),) = values(five)
    assert (field, in_force, sorted(others)) == ("cane_lost", 50_000, [20_000, 30_000])


def test_two_laptops_first_fires_are_two_fires(five, north, south):
    references = {f"{code(station)}-1": station for station in (five, north, south)}
    for reference, station in references.items():
        record(station, reference)
    exchange(five, north, south)
    assert len(references) == 3
    assert column(south, tables.fires, "reference") == {FIRE, "F2023-002", "F2023-003", *references}


def test_a_restored_laptop_sends_its_new_work_and_gets_back_its_old(five, north, tmp_path):
    back_up(north, tmp_path / "last week")
    used = code(north)
    record(north, "N1")
    enter(five, insureds="account,phone\n0000301,111\n")
    for _ in range(3):
        exchange(five, north)
    restore(north, tmp_path / "last week")
    assert code(north) != used
    assert hand_out(five, north).gap
    record(north, "N2")
    exchange(five, north)
    for station in (five, north):
        assert {"N1", "N2"} <= column(station, tables.fires, "reference")
    assert "111" in column(north, tables.insureds, "phone")


def test_a_restored_office_gets_its_fires_back_and_keeps_a_laptop_revoked(
    five, north, south, tmp_path
):
    back_up(five, tmp_path / "last week")
    record(north, "N1")
    record(five, "O1")
    for _ in range(2):
        exchange(five, north)
    revoke(five, "south")
    restore(five, tmp_path / "last week")
    for _ in range(2):
        exchange(five, north)
    assert {"N1", "O1"} <= column(five, tables.fires, "reference")
    refused(five, bundle(south), "revoked")


def test_work_that_a_restore_lost_comes_back_from_a_bundle_that_arrives_late(five, north, tmp_path):
    back_up(five, tmp_path / "last week")
    record(five, "O1")
    late = bundle(five, "north")
    restore(five, tmp_path / "last week")
    for _ in range(2):
        exchange(five, north)
    import_bundle(north, late)
    hand_in(north, five)
    assert fire(five, "O1")


def test_choosing_a_value_of_a_withdrawn_fire_does_not_bring_the_fire_back(five, north):
    correct(north, area_burnt_ha="0.2")
    correct(five, area_burnt_ha="0.3")
    hand_in(north, five)
    withdraw(five, tables.fires, [FIRE])
    (conflict,) = open_conflicts(five)
    choose(five, conflict, 2000)
    exchange(five, north)
    assert (fire(five), fire(north), open_conflicts(north)) == (None, None, [])


def test_a_cut_off_or_altered_bundle_is_refused_whole(five, north):
    record(north, "N1")
    file = bundle(north)
    whole = file.read_bytes()
    for size in (0, 9, 100, len(whole) - 1):
        file.write_bytes(whole[:size])
        refused(five, file, "is incomplete")
    for place in range(len(whole)):
        file.write_bytes(whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :])
        with pytest.raises(Refused, match="altered" if place > 190 else file.name):
            import_bundle(five, file)
    file.write_bytes(whole + b"\n")
    refused(five, file, "altered")
    file.write_text("reference,holding\n")
    refused(five, file, "not a sifdesk bundle")
    refused(five, file.with_name("absent"), "could not be read")


def test_a_wrongly_addressed_or_revoked_laptops_bundle_is_refused(five, north, south):
    refused(south, bundle(five, "north"), "addressed to another station")
    refused(north, bundle(north), "made here")
    file = bundle(north)
    revoke(five, "North")
    refused(five, file, "north has been revoked")
    with pytest.raises(Refused, match="revoked"):
        bundle(five, "north")


def test_an_oversized_bundle_is_refused(five, north, monkeypatch):
    file = bundle(north)
    monkeypatch.setattr(envelope, "LARGEST_UNPACKED", 100)
    refused(five, file, "unpacks to more")
    with pytest.raises(Refused, match="would exceed the limit"):
        bundle(north)
    monkeypatch.setattr(envelope, "LARGEST_FILE", 100)
    refused(five, file, "over the limit")


def test_an_import_that_is_stopped_half_way_leaves_nothing(five, north):
    enter(five, insureds="account,phone\n0000301,111\n")
    file, before = bundle(five, "north"), rows(north, tables.journal)

    def stop(what, done, total):
        if what == "Merging":
            raise Cancelled

    with pytest.raises(Cancelled):
        import_bundle(north, file, stop)
    assert rows(north, tables.journal) == before
    assert "111" not in column(north, tables.insureds, "phone")
