"""What Windows does differently, as far as it can be shown on any system."""

import sys
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

from sifdesk import files
from sifdesk.cli import with_wildcards_expanded
from sifdesk.cli.common import progress_bar
from sifdesk.errors import Refused, no_progress
from sifdesk.store.cipher import read_only_uri


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"\\server\share\a b"), "file:////server/share/a%20b"),
        (PureWindowsPath(r"D:\Médine\a#1"), "file:///D:/M%C3%A9dine/a%231"),
        (PurePosixPath("/media/a?b"), "file:///media/a%3Fb"),
    ],
)
def test_a_backup_is_named_to_sqlite_without_a_host(path, uri):
    assert read_only_uri(path) == f"{uri}?immutable=1"


@pytest.mark.parametrize(
    ("name", "offered"),
    [
        ("Médine 2023.csv", "Médine 2023.csv"),
        ('History: F/2023/1 "A"?.csv', "History- F-2023-1 -A-.csv"),
        ("Aux.sifrequest", "_Aux.sifrequest"),
        ("Conflicts.csv", "Conflicts.csv"),
    ],
)
def test_the_name_offered_for_a_file_is_one_that_windows_takes(name, offered):
    assert files.name_to_offer(name) == offered


def hold_files(monkeypatch, times):
    rename, refusals = Path.replace, [PermissionError(13, "In use")] * times

    def replace(scratch, path):
        if refusals:
            raise refusals.pop()
        return rename(scratch, path)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(files.time, "sleep", lambda seconds: None)


def test_a_file_that_is_held_for_a_moment_is_still_written(tmp_path, monkeypatch):
    hold_files(monkeypatch, 2)
    with files.replacing(tmp_path / "out") as scratch:
        scratch.write_text("new")
    assert (tmp_path / "out").read_text() == "new"


def test_a_file_that_stays_open_elsewhere_is_refused_and_kept(tmp_path, monkeypatch):
    (tmp_path / "out").write_text("old")
    hold_files(monkeypatch, 99)
    with pytest.raises(Refused, match="Close it"), files.replacing(tmp_path / "out") as scratch:
        scratch.write_text("new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_command_runs_with_no_console(monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    with progress_bar() as progress:
        assert progress is no_progress


def test_wildcards_are_expanded_but_a_dollar_in_a_password_is_left_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("word", "spoilt")
    for name in ("b.csv", "a.csv"):
        (tmp_path / name).touch()
    address = "postgresql://clerk:pa$word%word%@server/fund"
    assert list(with_wildcards_expanded(["--db", address, str(tmp_path / "*.csv")])) == [
        "--db",
        address,
        str(tmp_path / "a.csv"),
        str(tmp_path / "b.csv"),
    ]
