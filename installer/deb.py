"""Wraps the frozen folder as a Debian package. It owns no file in anybody's home folder."""

import shutil
import subprocess
from pathlib import Path
from string import Template

SOURCES = Path(__file__).resolve().parent / "debian"


def package(folder: Path, icons: Path, version: str, work: Path, out: Path) -> Path:
    shutil.rmtree(work, ignore_errors=True)
    tree = work / "debian" / "sifdesk"  # where dpkg-shlibdeps expects a package
    shutil.copytree(folder, tree / "opt/sifdesk", symlinks=True)
    share = tree / "usr/share"
    for source, place in (
        (SOURCES / "sifdesk.desktop", "applications/sifdesk.desktop"),
        (SOURCES / "sifdesk-open.desktop", "applications/sifdesk-open.desktop"),
        (SOURCES / "sifdesk.xml", "mime/packages/sifdesk.xml"),
        (icons / "sifdesk.svg", "icons/hicolor/scalable/apps/sifdesk.svg"),
        (icons / "sifdesk.png", "icons/hicolor/256x256/apps/sifdesk.png"),
        (folder / "LICENCES.txt", "doc/sifdesk/copyright"),
    ):
        (share / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, share / place)
    (tree / "usr/bin").mkdir()
    (tree / "usr/bin/sifdesk").symlink_to("/opt/sifdesk/sifdesk")
    (tree / "DEBIAN").mkdir()
    files = [path for path in tree.rglob("*") if path.is_file() and not path.is_symlink()]
    architecture = _output("dpkg", "--print-architecture")
    control = Template((SOURCES / "control").read_text("utf-8")).substitute(
        version=version,
        architecture=architecture,
        size=sum(file.stat().st_size for file in files) // 1024,
        depends=_libraries_needed(files, tree, work),
    )
    (tree / "DEBIAN/control").write_text(control, "utf-8")
    _output("chmod", "-R", "u=rwX,go=rX", tree)  # whatever the builder's umask
    deb = out / f"sifdesk_{version}_{architecture}.deb"
    _output("dpkg-deb", "--root-owner-group", "-Zxz", "-z2", "--build", tree, deb)
    return deb


def _libraries_needed(files: list[Path], tree: Path, work: Path) -> str:
    (work / "debian/control").write_text("Source: sifdesk\n\nPackage: sifdesk\nArchitecture: any\n")
    programs = [file for file in files if _is_elf(file)]
    own = f"-l{tree}/opt/sifdesk/_internal"
    found = _output(
        "dpkg-shlibdeps", "-O", "--ignore-missing-info", "--warnings=0", own, *programs, cwd=work
    )
    return found.removeprefix("shlibs:Depends=")


def _is_elf(file: Path) -> bool:
    with file.open("rb") as opened:
        return opened.read(4) == b"\x7fELF"


def _output(*command: str | Path, cwd: Path | None = None) -> str:
    return subprocess.check_output(command, cwd=cwd, text=True).strip()
