"""Whether a file lies on another computer's disk, where SQLite's locks cannot be trusted."""

import ctypes
import os
import re
import subprocess
import sys
from pathlib import Path, PurePosixPath, PureWindowsPath

_DRIVE_REMOTE = 4
_NETWORK_KINDS = re.compile(
    r"(fuse\.)?(nfs\d?|cifs|smb\w*|afp?fs|afs|webdav|davfs|sshfs|gvfsd-fuse|rclone|glusterfs|ceph)"
)


def is_on_share(file: Path) -> bool:
    place = os.path.realpath(file)
    return is_on_windows_share(place) if os.name == "nt" else is_on_mounted_share(place)


def is_on_windows_share(place: str) -> bool:
    """Tell whether a path is a network path, or on a drive letter that is mapped to one."""
    drive = PureWindowsPath(place).drive.upper()
    if drive.startswith(("\\\\?\\", "\\\\.\\")):  # the long spelling of either kind
        drive = drive[4:]
        if drive.startswith("UNC"):
            return True
    return drive.startswith("\\\\") or drive_type(drive + "\\") == _DRIVE_REMOTE


def is_on_mounted_share(place: str) -> bool:
    """Tell whether the deepest mount above a path is a network share.

    Of two mounts at one point, the later counts.
    """
    kinds = dict(mounts())
    path = PurePosixPath(place)
    kind = next((kinds[str(up)] for up in (path, *path.parents) if str(up) in kinds), "")
    return _NETWORK_KINDS.fullmatch(kind) is not None


def drive_type(root: str) -> int:
    if sys.platform == "win32":
        return int(ctypes.windll.kernel32.GetDriveTypeW(root))
    return 0


def mounts() -> list[tuple[str, str]]:
    """Return each mount point with its kind of file system, on Linux or macOS."""
    table = mount_table()
    linux = re.findall(r"(?m)^\S+ (/\S*) (\S+) \S+ \d+ \d+$", table)
    macos = re.findall(r"(?m) on (/.*) \((\w+)[^(]*\)$", table)
    return [(re.sub(r"\\([0-7]{3})", _unescaped, point), kind) for point, kind in linux] + macos


def mount_table() -> str:
    try:
        if sys.platform == "darwin":
            return os.fsdecode(subprocess.run("/sbin/mount", capture_output=True).stdout)
        return os.fsdecode(Path("/proc/self/mounts").read_bytes())
    except OSError:
        return ""


def _unescaped(octal: re.Match[str]) -> str:
    return chr(int(octal[1], 8))
