"""Each fault of a file or a disk says what to do, on the command line and in the window."""

import errno
import os
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
import sqlcipher3
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

from sifdesk import files
from sifdesk.errors import Refused
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import set_setting
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.restore import restore
from sifdesk.ui import application
from sifdesk.ui.kit import file_dialogs
from tests.helpers import ROOT, command
from tests.sync.field import fire, record
from tests.ui.driving import buttons, dialog, settle

on_posix = pytest.mark.skipif(os.name == "nt", reason="Windows cannot move an open file")


def change(file, edit):
    file.write_bytes(edit(file.read_bytes()))


@contextmanager
def locked(file):
    with closing(sqlcipher3.connect(file, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


@contextmanager
def read_only(file):
    """By the mark in its header, since permissions do not bind a superuser."""
    change(file, lambda content: content[:18] + b"\3" + content[19:])
    yield


@contextmanager
def damaged(file):
    change(file, lambda content: content.replace(b"CREATE TABLE", b"CREATE \xf0ABLE"))
    yield


@contextmanager
def foreign(file):
    file.unlink()
    with closing(sqlcipher3.connect(file)) as other:
        other.execute("CREATE TABLE songs (title)")
    yield


ADVICE = {
    locked: "in use by another program. Close that",
    read_only: "are not read-only",
    damaged: "go back to a backup",
    foreign: "not a sifdesk database, and has not been changed. Check the name",
}


@pytest.fixture
def file(five, monkeypatch):
    monkeypatch.setattr("sifdesk.store.dialects.site.WAIT_SECONDS", 0)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)  # the window sets its own
    five.close()
    return five.database.file


@pytest.fixture
def answer(qapp, monkeypatch):
    """As if started from a menu. Clicks these buttons in turn, and returns what the boxes said."""
    monkeypatch.setattr(application, "_somebody_reads_errors", lambda: False)
    said, clicks, timer = [], [], QTimer(interval=5)

    def click_next():
        if isinstance(box := qapp.activeModalWidget(), QMessageBox):
            said.append(box.text())
            wanted = buttons(box).get(clicks.pop(0) if clicks else "")
            wanted.click() if wanted else box.reject()

    timer.timeout.connect(click_next)
    timer.start()
    yield lambda *texts: clicks.extend(texts) or said
    timer.stop()


def write_in(window):
    window.context.run("Saving", lambda progress: set_setting(window.context.office, "a", "b"))
    settle(window)
    return dialog(window).text()


@pytest.mark.parametrize("fault", ADVICE)
def test_the_command_line_says_what_to_do_about_a_database(file, fault):
    with fault(file):
        ran = command(file, "assess", 2023)
    assert ran.exit_code == 1
    assert ADVICE[fault] in ran.stderr and file.name in ran.stderr


@pytest.mark.parametrize("fault", [locked, read_only])
def test_the_window_says_what_to_do_when_it_cannot_write(file, fault, open_window):
    with fault(file), Office(str(file)) as office:
        assert ADVICE[fault] in write_in(open_window(office))


@pytest.mark.parametrize("fault", [damaged, foreign])
def test_the_window_says_why_it_cannot_open(file, fault, answer):
    said = answer("Try again", "Close")
    with fault(file), pytest.raises(Refused):
        application.start(lambda: Office(str(file)), str(file))
    assert [ADVICE[fault] in text for text in said] == [True, True]


def test_a_damaged_database_is_restored_without_a_terminal(five, file, answer, monkeypatch):
    backup, _holds = back_up(five, file.with_name("copy"))
    five.close()
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [backup])
    said = answer("Restore from a file…", "Yes")
    with damaged(file):
        window = application.start(lambda: Office(str(file)), str(file))
    with window.context.office as office:
        settle(window)
        window.close()
        assert "with 6 insureds" in said[1] and fire(office)
    assert len(list(file.parent.glob("*.damaged-*"))) == 1


def test_a_database_that_opens_but_is_damaged_further_in_can_be_restored(five, file):
    backup, _holds = back_up(five, file.with_name("copy"))
    five.close()
    with closing(sqlcipher3.connect(file)) as connection:
        found = connection.execute("SELECT rootpage FROM sqlite_master WHERE name = 'harvests'")
        start = (found.fetchone()[0] - 1) * 4096
    change(file, lambda content: content[:start] + bytes(4096) + content[start + 4096 :])
    with Office(str(file)) as office:
        with pytest.raises(Refused, match="is damaged"):
            verify(office)
        assert restore(office, backup).replaced.exists()
        assert verify(office).faults == []


@on_posix
def test_nothing_is_written_to_a_database_whose_stick_was_pulled_out(tmp_path, open_window):
    with Office(str(tmp_path / "stick" / "office.sifdesk"), create=True) as office:
        window = open_window(office)
        (tmp_path / "stick").rename(tmp_path / "pocket")
        assert "Plug its disk in" in write_in(window)
        assert not (tmp_path / "stick").exists()
        (tmp_path / "pocket").rename(tmp_path / "stick")
        assert office.last_entry() == 1


def failing(code):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.fixture(params=["open elsewhere", "pulled out", "full"])
def unwritable(request, monkeypatch):
    monkeypatch.setattr(files.time, "sleep", lambda seconds: None)
    if request.param == "open elsewhere":  # as Windows answers
        monkeypatch.setattr(Path, "replace", failing(errno.EACCES))
    else:  # what was written is still in memory, and the disk fails when asked to take it
        code = errno.ENOSPC if request.param == "full" else errno.EIO
        monkeypatch.setattr(os, "fsync", failing(code))


def test_an_output_that_cannot_be_written_leaves_the_old_one(
    five, tmp_path, unwritable, open_window
):
    (out := tmp_path / "stick").mkdir()
    (old := out / "areas.csv").write_text("last week's")
    said = [write_in_window(open_window(five), old)]
    for arguments in (["backup", old], ["ledger", "--out", old], ["export", "--out", out]):
        ran = command(five, *arguments)
        assert ran.exit_code == 1
        said.append(ran.stderr)
    for text in said:
        assert "areas.csv could not be written" in text
        assert "Close it if another program has it open" in text and "plugged in" in text
    assert [(path, path.read_text()) for path in out.iterdir()] == [(old, "last week's")]


def write_in_window(window, out):
    window.context.run("Backing up", lambda progress: back_up(window.context.office, out))
    settle(window)
    return dialog(window).text()


def test_an_output_is_on_the_disk_before_it_takes_its_name(tmp_path, monkeypatch):
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda handle: flushed.append((tmp_path / "out").exists()))
    with files.replacing(tmp_path / "out") as scratch:
        scratch.write_text("whole")
    assert flushed[0] is False and (tmp_path / "out").read_text() == "whole"


def test_no_output_takes_the_place_of_the_database(five):
    ran = command(five, "ledger", "--out", five.database.file)
    assert ran.exit_code == 1 and "the database itself" in ran.stderr
    assert command(five, "verify").exit_code == 0


def test_a_disk_fault_that_nothing_foresaw_is_no_traceback(five, monkeypatch, tmp_path):
    monkeypatch.setattr("sifdesk.sheets.write.money.write_ledger", failing(errno.ENODEV))
    ran = command(five, "ledger", "--out", tmp_path / "ledger.csv")
    assert ran.exit_code == 1 and "Check that the disk is plugged in" in ran.stderr


def test_only_old_scratch_files_are_cleared_away(tmp_path):
    old, fresh = (tmp_path / f".{digit * 32}.part" for digit in "01")
    for path in (old, fresh, other := tmp_path / "letter.part"):
        path.touch()
    for path in (old, other):
        os.utime(path, (0, 0))
    files.clear_leftovers(tmp_path)
    assert set(tmp_path.iterdir()) == {fresh, other}


TORN_RESTORE = """
import resource, signal, sys
from pathlib import Path
from sifdesk.office.maintenance.restore import restore
from sifdesk.office.core.office import Office
from sifdesk.store import backup

def overwrite(file, copy, whole=backup.overwrite):
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (copy.stat().st_size // 2,) * 2)
    whole(file, copy)

backup.overwrite = overwrite
restore(Office(sys.argv[1]), Path(sys.argv[2]))
"""


@on_posix
def test_a_restore_killed_half_way_through_its_last_write_changes_nothing(five, file):
    backup, _holds = back_up(five, file.with_name("copy"))
    record(five, "LATER")
    five.close()
    ran = subprocess.run([sys.executable, "-c", TORN_RESTORE, file, backup], cwd=ROOT)
    assert ran.returncode == -signal.SIGXFSZ
    assert Path(f"{file}-wal").stat().st_size > 100_000
    with Office(str(file)) as office:
        assert fire(office, "LATER") and verify(office).faults == []
