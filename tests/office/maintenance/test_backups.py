import hashlib
import itertools
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest

from sifdesk.errors import Refused
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.maintenance import backups
from sifdesk.office.maintenance.backups import BackupFile, back_up, back_up_if_due, list_backups
from sifdesk.office.maintenance.restore import restore, restore_lost
from sifdesk.office.today.exchange import tasks
from sifdesk.store.backup import before_migration, check_backup
from sifdesk.store.rows import attachment
from sifdesk.store.seal import PLAIN, SIZE
from tests.helpers import roles_that_may, staff
from tests.sync.field import fire, record


def test_a_backup_has_what_is_still_in_the_write_ahead_log_but_no_unfinished_work(office, tmp_path):
    with office.changing(Right.INSPECT, "photo") as change:
        digest = change.attach(b"a photo")
    assert not office.database.file or Path(f"{office.database.file}-wal").stat().st_size
    with office.changing(Right.INSPECT, "photo") as change:
        change.attach(b"not yet stored")
        assert back_up(office, tmp_path / "copy")[1].attachments == 1
    restore_lost(str(tmp_path / "new.sifdesk"), tmp_path / "copy")
    with Office(str(tmp_path / "new.sifdesk")) as new, new.reading() as connection:
        assert attachment(connection, digest) == b"a photo"


def test_a_backup_may_lack_its_last_byte_only_if_windows_took_it_for_ctrl_z(five, tmp_path):
    back_up(five, tmp_path / "copy")
    database = (tmp_path / "copy").read_bytes()[:-SIZE]

    def cut_short(is_ctrl_z):
        for number in itertools.count():  # SQLite's user version, which nothing reads
            varied = database[:60] + number.to_bytes(4) + database[64:]
            if (digest := hashlib.sha256(varied).digest()).endswith(b"\x1a") == is_ctrl_z:
                break
        (tmp_path / "cut").write_bytes(varied + PLAIN + digest[:-1])
        return tmp_path / "cut"

    with pytest.raises(Refused, match="damaged"):
        restore(five, cut_short(is_ctrl_z=False))
    record(five, "LATER")
    restore(five, cut_short(is_ctrl_z=True))
    assert fire(five, "LATER") is None


def test_restore_keeps_what_it_replaces_and_other_windows_see_it(five, tmp_path):
    back_up(five, tmp_path / "copy")
    record(five, "LATER")
    with Office(five.database.place) as other:
        replaced = restore(five, tmp_path / "copy").replaced
        assert fire(other, "LATER") is None
    restore(five, replaced)
    assert fire(five, "LATER")


def test_a_damaged_backup_is_refused_and_nothing_is_touched(five, tmp_path):
    file, _holds = back_up(five, tmp_path / "copy")
    whole, before = file.read_bytes(), five.last_entry()
    for content in (b"", whole[:-2], whole[:8192], whole.replace(b"Triolet", b"Triolat")):
        file.write_bytes(content)
        with pytest.raises(Refused, match="copy is damaged"):
            restore(five, file)
        with pytest.raises(Refused, match="copy is damaged"):
            restore_lost(str(tmp_path / "new.sifdesk"), file)
    assert (five.last_entry(), list_backups(five)) == (before, [])
    assert not (tmp_path / "new.sifdesk").exists()


def test_there_is_one_automatic_backup_a_day_and_today_warns_when_it_is_old(
    five, tmp_path, monkeypatch
):
    backups.set_backup_folder(five, tmp_path / "disk")
    made = back_up_if_due(five)
    assert (made.parent, check_backup(made).fires) == (tmp_path / "disk", 3)
    assert back_up_if_due(five) is None
    assert list(tasks(five)) == []
    later = clock.today() + timedelta(days=4)
    monkeypatch.setattr(clock, "today", lambda: later)
    assert ["last good backup" in task.text for task in tasks(five)] == [True]


def test_an_absent_disk_stops_neither_the_day_nor_an_upgrade(five, tmp_path):
    backups.set_backup_folder(five, tmp_path / "disk")
    (tmp_path / "disk").rename(tmp_path / "unplugged")
    (tmp_path / "disk").write_text("not a folder")
    assert back_up_if_due(five) is None
    assert check_backup(before_migration(five.database.site)).fires == 3


def test_old_daily_backups_are_thinned_out():
    last = datetime(2025, 3, 12, 9).astimezone()  # a Wednesday
    daily = [BackupFile(last - timedelta(days=back), "daily", Path()) for back in range(500)]
    left = {one.at.date() for one in set(daily) - set(backups.thinned_out(daily))}
    days = {date(2025, 3, day) for day in range(6, 13)}
    sundays = {date(2025, 3, 2), date(2025, 2, 23), date(2025, 2, 16)}
    firsts = [*(date(2024, month, 1) for month in range(5, 13)), date(2024, 1, 1)]
    firsts += [date(2025, month, 1) for month in (1, 2, 3)]
    assert left == days | sundays | {first - timedelta(days=1) for first in firsts}


@pytest.mark.file_only
def test_thinning_touches_only_this_databases_daily_backups(five):
    first = back_up(five)[0]
    ending = first.name[-17:]
    old = [first.with_name(f"daily-2001-01-{day:02}-090000{ending}") for day in range(1, 15)]
    others = [first.with_name(f"manual-2001-01-01-090000{ending}")]
    others.append(first.with_name("daily-2001-01-01-090000-other.sifbackup"))
    for file in (*old, *others):
        file.touch()
    back_up_if_due(five)
    assert [file.exists() for file in (old[0], old[-1], *others)] == [False, True, True, True]


def test_only_an_administrator_copies_or_restores_the_office(five, tmp_path):
    staff(five)
    file, _holds = back_up(five, tmp_path / "copy")
    assert roles_that_may(five, back_up) == {"administrator"}
    assert roles_that_may(five, lambda office: restore(office, file)) == {"administrator"}
