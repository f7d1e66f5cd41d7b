"""A laptop holds only its own inspectors' hashes and its own areas' people."""

import zlib
from dataclasses import replace

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.issue import LetterRun
from sifdesk.letters.kinds.fires import acknowledgement
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import NotPermitted, Right
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.reports import assign
from sifdesk.office.maintenance.backups import back_up, back_up_if_due, list_backups
from sifdesk.office.maintenance.restore import restore
from sifdesk.office.today import exchange as today
from sifdesk.office.today.visits import tasks as visit_tasks
from sifdesk.office.users.accounts import add_user
from sifdesk.office.visits.rounds import propose_round, save_round
from sifdesk.office.visits.visits import start_visit
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.field_work import Photo
from sifdesk.store.tables.letters import letters
from sifdesk.store.tables.stations import Station
from sifdesk.sync.enrolment import change_laptop, enrol, read_request, request_to_join
from sifdesk.sync.held import held_by
from sifdesk.sync.labels import remarks
from sifdesk.sync.receive import preview_bundle
from sifdesk.sync.status import overview
from tests.helpers import PASSWORD, act_as, command, roles_that_may, staff
from tests.office.fires.fieldwork import reported
from tests.office.visits.planned import request
from tests.sync.field import (
    FIRE,
    bundle,
    column,
    exchange,
    fire,
    hand_in,
    hand_out,
    join,
    record,
    rows,
)

PICTURE = b"\xff\xd8 the burnt cane of H3"


def all_that_it_holds(laptop):
    """Its files and backups, byte for byte, with the journal and the letters unpacked."""
    file = laptop.database.file
    files = [*file.parent.glob(f"{file.name}*"), *(one.path for one in list_backups(laptop))]
    packed = [entry.changes for entry in rows(laptop, tables.journal)]
    packed += [one.content for one in rows(laptop, tables.attachments) if one.content[:1] == b"x"]
    return b"".join([*(one.read_bytes() for one in files), *map(zlib.decompress, packed)])


def hashes_on(laptop, office):
    held = all_that_it_holds(laptop)
    return {u.login for u in rows(office, tables.users) if u.password_hash.encode() in held}


def photograph(station, key="P1", holding="H3"):
    with station.changing(Right.INSPECT, "photo") as change:
        digest = change.attach(PICTURE + key.encode())
        change.add(Photo(photo=key, subject="I1", holding=holding, digest=digest))


@pytest.fixture
def staffed(five):
    staff(five)
    add_user(act_as(five, "administrator"), "asha", "Asha", PASSWORD, ["inspector"])
    return five


def test_a_laptop_holds_the_hashes_of_its_named_inspectors_and_no_others(staffed):
    with join(staffed, "north", inspectors=["Asha"]) as north:
        assert hashes_on(north, staffed) == {"asha"}
        exchange(staffed, act_as(north, "asha"))
        record(north, "UNSENT")
        back_up_if_due(north)
        change_laptop(staffed, "north", inspectors=["inspector"])
        assert hand_out(staffed, north).erased
        assert hashes_on(north, staffed) == {"inspector"}
        assert len(list_backups(north)) == 1
        with pytest.raises(NotPermitted):
            act_as(north, "asha")
        assert [user.login for user in held_by(staffed, "north").users] == ["asha", "inspector"]
        outcome = hand_in(act_as(north, "inspector"), staffed)
        assert (outcome.gap, outcome.declined, outcome.counts) == (False, [], {"fires": {"new": 1}})
        assert [user.login for user in held_by(staffed, "north").users] == ["inspector"]
        assert verify(north).faults == []


def test_the_first_bundle_says_who_can_sign_in(staffed, tmp_path):
    with Office(str(tmp_path / "new.sifdesk"), create=True) as laptop:
        request_to_join(laptop, "north", file := tmp_path / "stick")
        enrol(staffed, read_request(file), file, inspectors=["asha"])
        assert "This laptop is for Asha. Sign in" in remarks(preview_bundle(laptop, file))[1]


def test_with_no_names_a_laptop_is_for_the_inspectors_and_not_the_supervisors(staffed):
    with join(staffed, "north") as north:
        assert hashes_on(north, staffed) == {"asha", "inspector"}
    with pytest.raises(Refused, match="clerk is not an active inspector"):
        change_laptop(staffed, "north", inspectors=["clerk"])
    changing = roles_that_may(staffed, lambda one: change_laptop(one, "north", areas=[]))
    assert changing == {"supervisor", "administrator"}


def test_a_laptop_enrolled_without_names_keeps_its_supervisor_until_they_are_given(staffed):
    with join(staffed, "north") as north:
        with staffed.changing(Right.SET_UP, "edit") as change:  # as the release stored it
            laptop = get(change.connection, Station, "north")
            change.save(replace(laptop, inspectors=None))
        hand_out(staffed, act_as(north, "asha"))
        assert "supervisor" in hashes_on(north, staffed)
        assert any("Name the inspectors" in task.text for task in today.tasks(staffed))
        change_laptop(staffed, "north", inspectors=["asha"])
        hand_out(staffed, north)
        assert hashes_on(north, staffed) == {"asha"}
        assert not any("Name the inspectors" in task.text for task in today.tasks(staffed))


def test_an_area_that_is_taken_away_is_erased_once_its_work_is_handed_in(five):
    with five.reading() as connection:
        name = get(connection, Insured, "0000301").name.encode()
    with join(five, "north", ["Mon Loisir"]) as north:
        exchange(five, north)
        record(north, "N1")
        photograph(north)
        LetterRun(north, [acknowledgement(north, case_of(north, "N1"))]).issue()
        assert name in all_that_it_holds(north)
        change_laptop(five, "north", areas=["Belle Vue"])
        hand_out(five, north)
        assert "0000301" not in column(north, tables.insureds, "account")
        assert fire(north, "N1")
        assert held_by(five, "north").areas == ["Belle Vue", "Mon Loisir"]
        exchange(five, north)
        assert (fire(north, "N1"), fire(north, FIRE), rows(north, letters)) == (None, None, [])
        held = all_that_it_holds(north)
        assert (name in held, PICTURE in held) == (False, False)
        assert verify(north).faults == []
        outcome = hand_in(north, five)
        assert (outcome.gap, outcome.declined, outcome.counts) == (False, [], {})
        assert held_by(five, "north").areas == ["Belle Vue"]
        assert (bool(fire(five, "N1")), len(rows(five, letters))) == (True, 1)
        change_laptop(five, "north", areas=[])
        hand_out(five, north)
        assert fire(north, "N1")
        assert PICTURE in all_that_it_holds(north)


def test_a_laptop_does_not_give_the_key_of_erased_work_again(five, monkeypatch):
    symbols = iter("AAAA" + "AAAA" + "BBBB")
    monkeypatch.setattr("secrets.choice", lambda _among: next(symbols))
    with join(five, "north", ["Mon Loisir"]) as north:
        exchange(five, north)
        first = start_visit(north, "H3", 2024)
        change_laptop(five, "north", areas=["Belle Vue"])
        exchange(five, north)
        assert rows(north, tables.field_work.visits) == []
        second = start_visit(north, "H4", 2024)
        assert hand_in(north, five).conflicts == 0
    found = {one.visit: one.holding for one in rows(five, tables.field_work.visits)}
    assert found == {first: "H3", second: "H4"}


def test_today_tells_of_work_that_cannot_reach_its_inspectors_laptop(staffed):
    def said():
        return " ".join(task.text for task in visit_tasks(staffed))

    with join(staffed, "north", ["Belle Vue"], ["asha"]), join(staffed, "s", [], ["inspector"]):
        assign(act_as(staffed, "supervisor"), [reported(staffed, holding="H3")], "asha")
        save_round(staffed, propose_round(staffed, request(inspectors=["asha"])))
        assert "Asha has 3 fires or visits in Mon Loisir" in said()
        bundle(staffed, "s")  # it has every area, but she cannot sign in on it
        assert "5 planned visits are on no laptop" in said()
        change_laptop(staffed, "north", areas=[])
        bundle(staffed, "north")
        assert "laptop" not in said()


def test_erasing_does_not_make_a_laptop_send_its_old_work_again(five, north):
    photograph(north, holding="H5")
    exchange(five, north)
    change_laptop(five, "north", areas=["Belle Vue"])
    hand_in(north, five)
    for _twice in range(2):
        hand_out(five, north)
        assert overview(north).stations[0].waiting == 0
    assert not hand_in(north, five).gap


def test_erasing_does_not_hide_a_journal_that_was_edited(five, north):
    with north.database.site.writing() as connection:
        connection.execute(
            tables.journal.update().where(tables.journal.c.entry == 3).values(who="x")
        )
        connection.commit()
    change_laptop(five, "north", areas=["Belle Vue"])
    assert hand_out(five, north).erased
    assert verify(north).faults == ["Table journal, row 3 has been edited."]


def test_a_restored_office_gets_back_work_of_an_area_that_the_backup_did_not_give(five, tmp_path):
    with join(five, "north", ["Belle Vue"]) as north:
        exchange(five, north)
        back_up(five, tmp_path / "old")
        change_laptop(five, "north", areas=[])
        record(five, "O1")
        exchange(five, north)
        restore(five, tmp_path / "old")
        for _round in range(3):
            exchange(five, north)
        assert (bool(fire(five, "O1")), fire(north, "O1")) == (True, None)


def test_the_commands_name_inspectors_and_say_what_a_revoked_laptop_held(staffed, monkeypatch):
    def station(*arguments):
        return command(staffed, "--user", "administrator", "station", *arguments)

    monkeypatch.setenv("SIFDESK_PASSWORD", PASSWORD)
    with join(staffed, "north", ["Mon Loisir"], ["asha"]) as north:
        photograph(act_as(north, "asha"))
        hand_in(north, staffed)
    assert station("change", "north").exit_code == 2
    said = station("change", "North", "--inspector", "inspector").output
    assert "Mon Loisir" in said
    assert "The inspector (inspector)" in said
    said = station("revoke", "north").output  # no bundle has taken the change to it
    assert "of 2 planters, and 1 photo. Factory areas: Mon Loisir." in said
    assert "1. Set new passwords for Asha (asha)." in said
    assert "was not encrypted" in said
