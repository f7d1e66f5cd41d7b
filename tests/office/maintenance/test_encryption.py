import os
import re
import shutil
import sqlite3
from contextlib import closing

import pytest

from sifdesk.errors import Refused
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import NotPermitted
from sifdesk.office.maintenance import encryption
from sifdesk.office.maintenance.backups import back_up, back_up_if_due, set_backup_folder
from sifdesk.office.today.encryption import tasks
from sifdesk.store import cipher, encrypting, keys
from sifdesk.store.backup import check_backup
from sifdesk.store.dialects import site
from sifdesk.store.key_file import key_file_of
from sifdesk.sync.enrolment import request_to_join
from tests.helpers import FIVE_HOLDINGS, act_as, command, csv_rows, load, run_sql, staff

PASSPHRASE, OTHER = "cane by the old mill", "une phrase secrète à retenir"
NAME = csv_rows(FIVE_HOLDINGS / "books" / "insureds.csv")[0]["name"].encode()

file_only = pytest.mark.file_only


def run(location, *arguments, passphrase=PASSPHRASE, **options):
    """Run a command as a new program would, with no key unlocked."""
    keys.lock_all()
    environment = {keys.PASSPHRASE_VARIABLE: passphrase, "SIFDESK_NEW_PASSPHRASE": OTHER}
    return command(location, *arguments, env=environment, **options)


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def readable(folder):
    return [path.name for path in files_in(folder) if NAME in path.read_bytes()]


def recovery_key_in(result):
    assert result.exit_code == 0, result.output
    return re.search(r"Recovery key: (\S+)", result.stdout)[1]


@pytest.fixture
def file(five):
    """A plain database that no program has open, with a backup in its folder of backups."""
    back_up(five)
    five.close()
    return five.database.file


@file_only
def test_encrypting_leaves_nothing_readable_and_every_later_command_needs_a_way_in(file, tmp_path):
    run(file, "backup", tmp_path / "by hand.bak")
    seal = run(file, "verify").stdout
    assert len(readable(tmp_path)) == 3
    recovery_key = recovery_key_in(run(file, "encrypt"))
    assert (readable(tmp_path), len(files_in(tmp_path))) == ([], 4)  # the key file is the fourth
    if os.name != "nt":
        assert {path.stat().st_mode & 0o777 for path in files_in(tmp_path)} == {0o600}
    with closing(sqlite3.connect(file)) as tool, pytest.raises(sqlite3.DatabaseError):
        tool.execute("SELECT * FROM insureds")
    for wrong, said in ((None, "put it in SIFDESK_PASSPHRASE"), (OTHER, "does not open it")):
        refused = run(file, "verify", passphrase=wrong)
        assert (refused.exit_code, said in refused.stderr) == (1, True)
    for right in (PASSPHRASE, recovery_key.lower().replace("-", " ")):
        assert run(file, "verify", passphrase=right).stdout == seal
    assert run(file, "verify", passphrase=None, input=f"{PASSPHRASE}\n").stdout == seal
    assert recovery_key_in(run(file, "encrypt")) == recovery_key
    assert "the database itself" in run(file, "backup", key_file_of(file)).stderr


@file_only
def test_a_short_passphrase_or_another_open_program_changes_nothing(file, monkeypatch):
    monkeypatch.setattr(site, "WAIT_SECONDS", 0.1)
    monkeypatch.setattr("sifdesk.store.backup.WAIT_SECONDS", 0.1)
    assert "at least 12 characters" in run(file, "encrypt", passphrase="short").stderr
    with Office(str(file)):
        assert "in use by another program" in run(file, "encrypt").stderr
    assert (cipher.key_id_of(file), key_file_of(file).exists()) == (None, False)


@file_only
@pytest.mark.parametrize("by_recovery_key", [False, True])
def test_a_backup_alone_starts_a_new_computer(file, tmp_path, by_recovery_key):
    recovery_key = recovery_key_in(run(file, "encrypt"))
    (backup,), new = files_in(tmp_path / "office-backups"), tmp_path / "new" / "office.sifdesk"
    assert run(new, "restore", backup, passphrase=OTHER).exit_code == 1
    assert not new.parent.exists()
    typed = recovery_key if by_recovery_key else PASSPHRASE
    assert run(new, "restore", backup, passphrase=typed).exit_code == 0
    assert (run(new, "verify").exit_code, readable(new.parent)) == (0, [])


@file_only
def test_a_plain_backup_does_not_undo_the_encryption(file, tmp_path, tmp_path_factory):
    plain = tmp_path_factory.mktemp("stick") / "plain.sifbackup"
    run(file, "backup", plain)
    run(file, "encrypt")
    assert run(file, "restore", plain).exit_code == 0
    assert (run(file, "verify").exit_code, readable(tmp_path)) == (0, [])


@file_only
def test_a_plain_office_takes_the_encryption_of_the_backup_that_it_restores(file, tmp_path):
    run(file, "encrypt")
    (backup,), new = files_in(tmp_path / "office-backups"), tmp_path / "new" / "office.sifdesk"
    Office(str(new), create=True).close()
    assert run(new, "restore", backup).exit_code == 0
    assert (run(new, "verify").exit_code, readable(tmp_path)) == (0, [])


@file_only
def test_a_new_passphrase_or_key_shuts_out_the_old_one_in_the_backups_too(file, tmp_path):
    def opens(typed):
        with keys.asking(lambda locked: typed):
            return [opened(lambda: Office(str(file)).close()), opened(lambda: check_backup(backup))]

    def opened(work):
        keys.lock_all()
        try:
            work()
        except Refused:
            return False
        return True

    (backup,) = files_in(tmp_path / "office-backups")
    first_key = recovery_key_in(run(file, "encrypt"))
    assert run(file, "passphrase", passphrase=first_key).exit_code == 0
    assert [opens(typed) for typed in (PASSPHRASE, OTHER)] == [[False] * 2, [True] * 2]
    second_key = recovery_key_in(run(file, "encrypt", "--new-key", passphrase=OTHER))
    assert [opens(typed) for typed in (first_key, second_key)] == [[False] * 2, [True] * 2]


@file_only
def test_a_lost_key_file_comes_back_from_a_backup_or_from_the_recovery_key(file, tmp_path):
    recovery_key = recovery_key_in(run(file, "encrypt"))
    key_file_of(file).write_text("{")
    assert run(file, "verify").exit_code == 0
    key_file_of(file).unlink()
    shutil.rmtree(tmp_path / "office-backups")
    assert "Only its recovery key opens it" in run(file, "verify").stderr
    assert run(file, "passphrase", passphrase=recovery_key).exit_code == 0
    assert run(file, "verify", passphrase=OTHER).exit_code == 0


@file_only
def test_damaged_copies_are_encrypted_whole_and_another_offices_backup_is_left(file, tmp_path):
    (backup,) = files_in(tmp_path / "office-backups")
    os.truncate(backup, backup.stat().st_size - 1000)
    shutil.copyfile(file, tmp_path / "office.sifdesk.damaged-2024-01-01-000000")
    (tmp_path / "elsewhere").mkdir()
    with Office(str(tmp_path / "elsewhere" / "other.sifdesk"), create=True) as other:
        theirs = back_up(other, tmp_path / "theirs.sifbackup")[0]
    recovery_key_in(run(file, "encrypt"))
    assert (readable(tmp_path), len(list(tmp_path.rglob("*.sqlar")))) == ([], 2)
    assert cipher.key_id_of(theirs) is None


@file_only
@pytest.mark.parametrize("dies_in", ["write_locks", "_take_in"])
def test_today_asks_until_encrypting_that_was_cut_short_is_finished(file, monkeypatch, dies_in):
    def die(*arguments):
        raise KeyboardInterrupt

    with Office(str(file)) as office, monkeypatch.context() as patch:
        patch.setattr(encrypting if dies_in == "_take_in" else encrypting.key_file, dies_in, die)
        with pytest.raises(KeyboardInterrupt):
            encryption.encrypt(office, PASSPHRASE)
    with Office(str(file)) as office:
        assert run_sql(office, "PRAGMA journal_mode") == [("wal",)]
        (task,) = tasks(office)
        assert ("1 backup is not yet" if dies_in == "_take_in" else "Encrypt them") in task.text
        encryption.encrypt(office, PASSPHRASE)
        assert (list(tasks(office)), readable(file.parent)) == ([], [])


@file_only
def test_an_office_may_keep_its_key_in_the_keyring_and_a_laptop_may_not(office, keyring, tmp_path):
    encryption.encrypt(office, PASSPHRASE)
    encryption.keep_on_this_computer(office)
    assert run(office, "verify", passphrase=None).exit_code == 0
    request_to_join(office, "North", tmp_path / "request")
    with pytest.raises(Refused, match="A laptop always asks"):
        encryption.keep_on_this_computer(office)
    assert (run(office, "verify", passphrase=None).exit_code, keyring) == (1, {})


def test_only_an_administrator_who_knows_the_passphrase_is_shown_the_recovery_key(office):
    key = encryption.encrypt(office, PASSPHRASE).key
    staff(office)
    assert encryption.recovery_key(office, PASSPHRASE) == key
    with pytest.raises(Refused, match="not the passphrase"):
        encryption.recovery_key(office, OTHER)
    with pytest.raises(NotPermitted):
        encryption.recovery_key(act_as(office, "clerk"), PASSPHRASE)


def test_a_servers_backups_are_encrypted_and_its_clerks_are_not_asked(
    empty_server, keyring, tmp_path
):
    with Office(empty_server, create=True) as office:
        load(office, FIVE_HOLDINGS / "books")
        set_backup_folder(office, tmp_path / "backups")
        assert "server's backups" in next(tasks(office)).text
        recovery_key_in(run(empty_server, "encrypt"))
        encryption.keep_on_this_computer(office)
        keys.lock_all()
        daily = back_up_if_due(office)
    keyring.clear()
    assert (len(files_in(tmp_path / "backups")), readable(tmp_path)) == (2, [])
    assert run(empty_server, "verify", passphrase=None).exit_code == 0
    assert run(empty_server, "restore", daily, passphrase=None).exit_code == 1
    for place in (empty_server, tmp_path / "look.sifdesk"):
        assert run(place, "restore", daily).exit_code == 0
    assert readable(tmp_path) == []
