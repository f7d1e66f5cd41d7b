"""Writes the licences of all that a frozen build holds, from the packages themselves."""

import platform
import re
import sys
import sysconfig
import textwrap
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, packages_distributions
from pathlib import Path, PurePath

from packaging.requirements import Requirement

from installer import carried
from installer.carried import Part
from sifdesk.shipped import RESOURCES

_NOTICE = re.compile(
    r"\.dist-info/(licenses/|.*(LICEN[CS]E|COPYING|NOTICE))"
    r"|(LICEN[CS]E|COPYING|NOTICE)[\w-]*(\.txt|\.md|\.unicode)?$",
    re.IGNORECASE,
)
_NOT_SHIPPED = re.compile("DarkGarden|Qt-Commercial")  # a font that is left out; a licence not used
_INTRO = """\
What sifdesk is shipped with, and under which licences.

Those that offer the GNU LGPL are used under it, unchanged. Qt, PySide6, GEOS and the other shared
libraries are separate files in the _internal folder and can be replaced there; for the others,
build sifdesk again with installer/build.py. Each one's source is published by its authors under the
name and version below. Nothing here is under the GPL alone; its text is given because the LGPL
refers to it. Of PyInstaller there is only the launcher, which may be shipped with any program.

Under a package stand the libraries inside it, each with its licence and copyright notice. Some are
in the build for one system only. After the list come the texts of the licences, and then the
packages' own. Where a standard text names a sample holder, read the one in the list.

This software is based in part on the work of the FreeType Team and of the Independent JPEG Group.
"""


def needed_by(requirement: str) -> list[Distribution]:
    """On this system, directly or not."""
    found: dict[str, Distribution] = {}
    waiting, seen = [Requirement(requirement)], set()
    while waiting:
        asked = waiting.pop()
        package = distribution(asked.name)
        found[package.name.lower()] = package
        for extra in {"", *asked.extras}:
            if (package.name, extra) not in seen:
                seen.add((package.name, extra))
                needs = map(Requirement, package.requires or ())
                waiting += [n for n in needs if not n.marker or n.marker.evaluate({"extra": extra})]
    return [found[name] for name in sorted(found) if name != "sifdesk"]


def left_out(modules: Iterable[str], listed: Iterable[Distribution]) -> list[str]:
    """The packages that these modules come from, which no requirement led to."""
    sources = packages_distributions()
    held = {name for module in modules for name in sources.get(module.partition(".")[0], ())}
    return sorted(held - {"sifdesk", *(package.name for package in listed)})


def licence_of(package: Distribution) -> str:
    about = package.metadata
    classes = [c for c in about.get_all("Classifier", []) if c.startswith("License ::")]
    stated = (about.get("License") or "").strip()
    name = (
        about.get("License-Expression")
        or (stated if "\n" not in stated else "")  # some give their whole text there
        or " or ".join(one.rpartition(":: ")[2] for one in classes)
        or stated.partition("\n")[0]
    )
    if not name and not any(_notices(package)):
        sys.exit(f"{package.name} states no licence, so it cannot be shipped.")
    return name or "see its text below"


def contents(packages: Iterable[Distribution]) -> dict[Part, list[Part]]:
    """Return Python and each package, with what is inside it."""
    python = Part("Python", "PSF-2.0", version=platform.python_version())
    return {python: carried.listed_under("python")} | {
        Part(package.name, licence_of(package), version=package.version): carried.carried_by(
            package
        )
        for package in packages
    }


def faults(packages: Iterable[Distribution], files: Iterable[PurePath]) -> list[str]:
    """Return each reason why a build of these packages and files may not be passed on."""
    held = contents(packages)
    inside = [part for parts in held.values() for part in parts]
    everything = [*held, *inside]
    return [
        *(
            f"{p.name} is under the GPL alone."
            for p in everything
            if carried.is_gpl_alone(p.licence)
        ),
        *(
            f"{part.name} is under {part.licence}, which has no text in installer/licences."
            for part in inside
            if carried.lacks_text(part.licence)
        ),
        *(
            f"{name} is not in installer/carried.toml."
            for name in carried.unlisted_libraries(files, everything)
        ),
    ]


def notices(packages: Iterable[Distribution]) -> str:
    packages = list(packages)
    listed = [_entry(part) for part in carried.listed_under("sifdesk")]
    for package, parts in contents(packages).items():
        listed += [_entry(package), *(textwrap.indent(_entry(part), "    ") for part in parts)]
    files = [
        ("Noto Sans", RESOURCES / "fonts" / "OFL.txt"),
        ("The map of Mauritius", RESOURCES / "map" / "CREDITS.txt"),
        *((file.stem, file) for file in sorted(carried.TEXTS.iterdir())),
        ("Python", _pythons_licence()),
    ]
    texts = [(name, file.read_text("utf-8")) for name, file in files]
    texts += [(package.name, text) for package in packages for text in _notices(package)]
    sections = (f"{'=' * 79}\n{name}\n\n{text}" for name, text in texts)
    return "\n".join((_INTRO, *listed, "", *sections))


def _entry(part: Part) -> str:
    heading = f"{part.name} {part.version}".strip()
    notice = textwrap.wrap(part.notice, 96, initial_indent="    ", subsequent_indent="    ")
    return "\n".join((f"{heading}: {part.licence}", *notice))


def _pythons_licence() -> Path:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        for file in Path(folder).glob("LICENSE*.txt"):
            return file
    sys.exit("This Python has no LICENSE.txt, so it cannot be shipped.")


def _notices(package: Distribution) -> Iterator[str]:
    for file in package.files or ():
        if _NOTICE.search(file.as_posix()) and not _NOT_SHIPPED.search(file.name):
            yield file.read_binary().decode("utf-8", "replace").replace("\r\n", "\n")


if __name__ == "__main__":
    from PyInstaller.archive.readers import pkg_archive_contents

    program = Path(sys.argv[1])
    shipped = [*needed_by("sifdesk[postgresql]"), distribution("pyinstaller")]
    if strays := left_out(pkg_archive_contents(program), shipped):
        sys.exit(f"The build holds {', '.join(strays)}, unlisted. See `excludes` in sifdesk.spec.")
    files = (file.relative_to(program.parent) for file in program.parent.rglob("*"))
    if found := faults(shipped, files):
        sys.exit("\n".join(found))
    program.with_name("LICENCES.txt").write_text(notices(shipped), "utf-8")
