import json

import pytest
from click.testing import CliRunner
from sqlalchemy import select

from sifdesk.cli import sifdesk
from sifdesk.errors import Refused
from sifdesk.office.core.default_database import default_location, own_file
from sifdesk.office.core.office import Office, exists
from sifdesk.office.core.settings import set_setting
from sifdesk.office.maintenance import backups, restore
from sifdesk.office.maintenance.move_to_server import move_office
from sifdesk.store import tables
from sifdesk.store.rows import fetch
from tests import servers
from tests.helpers import FIVE_HOLDINGS, command, load, roles_that_may, run_sql, staff
from tests.office.money.scene import approved, pay
from tests.sync.field import fire, hand_in, join, record

SECRET = "p@ss/wörd 1"


def plain(*arguments):
    return CliRunner().invoke(sifdesk, arguments, catch_exceptions=False)


def contents(office):
    with office.database.reading() as connection:
        every = tables.metadata.tables.items()
        return {
            name: sorted(fetch(connection, select(table)))
            for name, table in every
            if name != "cached_results"
        }


@pytest.fixture
def own():
    """The five holdings, in this computer's own file."""
    with Office(None, create=True) as office:
        load(office, FIVE_HOLDINGS / "books")
        yield office


def test_an_office_moves_whole_and_its_laptops_follow(empty_server, own):
    pay(approved(own))
    with join(own, "North") as north:
        before = contents(own)
        assert "agrees with its journal" in command(own, "server", "move", empty_server).stdout
        record(north, "LATER")
        with Office(empty_server) as moved:
            assert contents(moved) == before
            hand_in(north, moved)
            assert fire(moved, "LATER")
    assert default_location() == str(own_file())  # it was named with --db


def test_the_old_file_can_be_read_but_not_changed_until_it_is_restored(empty_server, own, tmp_path):
    move_office(own, empty_server)
    assert command(own, "verify").exit_code == 0
    with pytest.raises(Refused, match="has moved to postgresql://"):
        set_setting(own, "a", "b")
    restore.restore(own, backups.back_up(own, tmp_path / "copy")[0])
    set_setting(own, "a", "b")


def test_records_that_differ_from_their_journal_are_not_moved(empty_server, own):
    run_sql(own, "UPDATE harvests SET cane = 1")
    assert "nothing was moved" in command(own, "server", "move", empty_server).stderr
    assert not exists(empty_server)
    set_setting(own, "still", "open")


def test_an_office_is_never_moved_over_another(empty_server, own):
    with Office(empty_server, create=True) as other:
        for mover in (own, other):
            assert "is not empty" in command(mover, "server", "move", empty_server).stderr
        assert other.last_entry() == 1


def test_only_an_administrator_moves_the_office(empty_server, own):
    staff(own)
    assert roles_that_may(own, lambda trial: move_office(trial, empty_server)) == {"administrator"}


def test_the_password_is_kept_in_the_keyring_and_nowhere_else(
    empty_server, own, keyring, data_folder
):
    place = servers.with_password(empty_server, SECRET)
    runs = [plain("server", "move", servers.holding(place, "wrong one"))]
    assert "did not accept the user or the password" in runs[0].stderr
    runs += [plain("server", "move", servers.holding(place, SECRET)), plain("assess", "2023")]
    assert [ran.exit_code for ran in runs] == [1, 0, 0]
    assert keyring == {("sifdesk", place): SECRET}
    saved = json.loads((data_folder / "connection.json").read_text())
    assert saved == {"format": 1, "server": place}
    written = b"".join(file.read_bytes() for file in data_folder.iterdir() if file.is_file())
    written += "".join(ran.output for ran in runs).encode()
    assert not [word for word in (b"p@ss", b"p%40ss", b"wrong one", b"wrong%20") if word in written]
    assert plain("server", "leave").exit_code == 0
    assert (keyring, default_location()) == ({}, str(own_file()))


def test_with_no_keyring_joining_says_so_and_commands_read_pgpassword(empty_server, monkeypatch):
    place = servers.with_password(empty_server, SECRET)
    assert "There is no office" in plain("server", "join", servers.holding(place, SECRET)).stderr
    Office(servers.holding(place, SECRET), create=True).close()
    assert "has no keyring" in plain("server", "join", servers.holding(place, SECRET)).stderr
    assert "password" in plain("verify").stderr
    monkeypatch.setenv("PGPASSWORD", SECRET)
    assert plain("verify").exit_code == 0


def test_a_backup_goes_from_a_file_to_a_server_and_back(empty_server, own, tmp_path):
    before, back = contents(approved(own)), tmp_path / "back.sifdesk"
    for step in (
        (own, "backup", tmp_path / "one"),
        (empty_server, "restore", tmp_path / "one"),
        (empty_server, "backup", tmp_path / "two"),
        (back, "restore", tmp_path / "two"),
        (back, "verify"),
    ):
        assert command(*step).exit_code == 0
    with Office(str(back)) as office:
        after = contents(office)
    assert {name for name in before if before[name] != after[name]} == {
        "about",
        "journal",
        "superseded",
        *("dropped_work", "last_numbers", "spent_numbers"),  # the old database counts as lost
    }
    assert after["journal"][:-2] == before["journal"]


def test_a_servers_daily_backup_waits_for_a_folder_to_be_chosen(empty_server, tmp_path):
    with Office(empty_server, create=True) as office:
        assert backups.back_up_if_due(office) is None
        backups.set_backup_folder(office, tmp_path / "share")
        assert backups.back_up_if_due(office).parent == tmp_path / "share"


@pytest.mark.parametrize("content", ["", "[]", '{"format": 2}', '{"format": 1, "server": 3}'])
def test_a_damaged_connection_file_never_falls_back_to_another_database(own, data_folder, content):
    (data_folder / "connection.json").write_text(content)
    ran = plain("verify")
    assert (ran.exit_code, "connection.json is damaged" in ran.stderr) == (1, True)
