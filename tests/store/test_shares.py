import pytest

from sifdesk.office.maintenance.backups import back_up
from sifdesk.store import shares
from tests.helpers import FIVE_HOLDINGS, command

LINUX = r"""/dev/sda1 / ext4 rw,relatime 0 0
files:/export /srv/board nfs4 rw,vers=4.2 0 0
/dev/sdb1 /srv/board/stick vfat rw 0 0
systemd-1 /mnt/cane\040office autofs rw 0 0
//files/office /mnt/cane\040office cifs rw,vers=3.0 0 0
clerk@files: /home/clerk/far fuse.sshfs rw 0 0
"""
MACOS = """/dev/disk3s1 on / (apfs, sealed, local)
//clerk@files/office on /Volumes/cane office (smbfs, nodev, mounted by clerk)
"""


@pytest.mark.parametrize(
    ("place", "shared"),
    [
        (r"\\files\office\a.sifdesk", True),
        ("//files/office/a.sifdesk", True),
        (r"\\?\UNC\files\office\a.sifdesk", True),
        (r"z:\office\a.sifdesk", True),
        (r"\\?\Z:\office\a.sifdesk", True),
        (r"C:\office\a.sifdesk", False),
        (r"\\?\C:\office\a.sifdesk", False),
        (r"E:\a.sifdesk", False),
    ],
)
def test_windows_shares_are_known_by_their_path_or_their_mapped_drive(place, shared, monkeypatch):
    removable, fixed, remote = 2, 3, 4
    drives = {"C:\\": fixed, "E:\\": removable, "Z:\\": remote}
    monkeypatch.setattr(shares, "drive_type", drives.__getitem__)
    assert shares.is_on_windows_share(place) is shared


@pytest.mark.parametrize(
    ("table", "place", "shared"),
    [
        (LINUX, "/srv/board/a.sifdesk", True),
        (LINUX, "/mnt/cane office/2024/a.sifdesk", True),
        (LINUX, "/home/clerk/far/a.sifdesk", True),
        (LINUX, "/srv/board/stick/a.sifdesk", False),
        (LINUX, "/srv/boardroom/a.sifdesk", False),
        (MACOS, "/Volumes/cane office/a.sifdesk", True),
        (MACOS, "/Users/clerk/a.sifdesk", False),
        ("", "/srv/board/a.sifdesk", False),
    ],
)
def test_a_mounted_share_is_known_by_the_deepest_mount(table, place, shared, monkeypatch):
    monkeypatch.setattr(shares, "mount_table", lambda: table)
    assert shares.is_on_mounted_share(place) is shared


@pytest.fixture
def share(tmp_path, monkeypatch):
    folder = tmp_path.resolve() / "share"
    folder.mkdir()
    monkeypatch.setattr(shares, "mounts", lambda: [("/", "ext4"), (str(folder), "cifs")])
    return folder


def test_a_database_on_a_share_is_refused_pointing_to_postgresql(share, five, tmp_path):
    backup, _holds = back_up(five, tmp_path / "copy")
    (tmp_path / "link").symlink_to(share)
    for folder in (share, tmp_path / "link"):
        for arguments in (["import", FIVE_HOLDINGS / "books"], ["restore", backup], ["verify"]):
            ran = command(folder / "office.sifdesk", *arguments)
            assert ran.exit_code == 1
            assert "network share" in ran.stderr and "PostgreSQL" in ran.stderr
    assert list(share.iterdir()) == []


def test_backups_may_be_kept_on_a_share(share, five):
    assert command(five, "backup", share / "copy").exit_code == 0
    assert command(five, "restore", share / "copy").exit_code == 0
