"""Writes the licences of all that a frozen build holds, from the packages themselves."""

import json
import platform
import re
import sys
import sysconfig
import tomllib
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution, packages_distributions
from pathlib import Path

from packaging.requirements import Requirement

from sifdesk.shipped import RESOURCES

_TEXTS = Path(__file__).resolve().parent / "licences"
_CARRIED = tomllib.loads(_TEXTS.with_name("carried.toml").read_text("utf-8"))
_NOTICE = re.compile(
    r"\.dist-info/(licenses/|.*(LICEN[CS]E|COPYING|NOTICE))"
    r"|(LICEN[CS]E|COPYING|NOTICE)[\w-]*(\.txt|\.md|\.unicode)?$",
    re.IGNORECASE,
)
_LIBRARY = re.compile(r"\.libs/([A-Za-z_]\w*)")
_INTRO = """\
What sifdesk is shipped with, and under which licences.

Those that offer the GNU LGPL are used under it, unchanged. Qt and PySide6 are separate libraries in
the _internal folder and can be replaced there; for the others, build sifdesk again with
installer/build.py. Each one's source is published by its authors under the name and version below.
Under a package stand the libraries inside it. Of PyInstaller there is only the launcher, which its
licence allows to be shipped with any program.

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
        or (stated if len(stated) < 60 else "")
        or " or ".join(one.rpartition(":: ")[2] for one in classes)
        or stated.partition("\n")[0]
    )
    if not name and not any(_notices(package)):
        sys.exit(f"{package.name} states no licence, so it cannot be shipped.")
    return name or "see its text below"


def carried_by(package: Distribution) -> dict[str, str]:
    """Return the libraries inside a package, from carried.toml and its own files."""
    found = dict(_CARRIED.get(package.name.lower(), {}))
    for file in package.files or ():
        if file.match("*.dist-info/sboms/*.json") and not file.name.endswith(".spdx.json"):
            found.update(_components(json.loads(file.read_binary())))
        elif (library := _LIBRARY.search(file.as_posix())) and library[1] not in " ".join(found):
            found[library[1]] = "see the package's own text below"
    return found


def _components(bill: dict) -> Iterator[tuple[str, str]]:
    """Yield each part that a CycloneDX bill gives a licence for, with that licence."""
    for part in bill.get("components", ()):
        stated = [
            one.get("expression") or one["license"].get("id") or one["license"]["name"]
            for one in part.get("licenses", ())
        ]
        if stated and part.get("scope") != "excluded":  # an excluded one only builds it
            # Qt lists the licences that one may choose from. Everybody else's all apply.
            joint = " OR " if "LGPL-3.0-only" in stated else " AND "
            name = f"{part['name']} {part.get('version', '')}".strip()
            yield name, joint.join(stated) + _copyright(part)


def _copyright(part: dict) -> str:
    return f". {' '.join(part['copyright'].split())}" if "copyright" in part else ""


def notices(packages: Iterable[Distribution]) -> str:
    listed = [f"Python {platform.python_version()}: PSF-2.0", "Noto Sans: OFL-1.1"]
    texts = [("Noto Sans", (RESOURCES / "fonts" / "OFL.txt").read_text("utf-8"))]
    listed.append("The map of Mauritius: ODbL-1.0, CC-BY-4.0 and public domain")
    texts.append(("The map of Mauritius", (RESOURCES / "map" / "CREDITS.txt").read_text("utf-8")))
    listed.append("The base map: see its credits below")
    texts.append(("The base map", (RESOURCES / "map" / "CREDITS.txt").read_text("utf-8")))
    texts += [(file.stem, file.read_text("utf-8")) for file in sorted(_TEXTS.iterdir())]
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (file := Path(folder) / "LICENSE.txt").exists():
            texts.append(("Python", file.read_text("utf-8")))
    for package in packages:
        listed.append(f"{package.name} {package.version}: {licence_of(package)}")
        listed += [f"    {name}: {licence}" for name, licence in carried_by(package).items()]
        texts += [(package.name, text) for text in _notices(package)]
    sections = (f"{'=' * 79}\n{name}\n\n{text}" for name, text in texts)
    return "\n".join((_INTRO, *listed, "", *sections))


def _notices(package: Distribution) -> Iterator[str]:
    for file in package.files or ():
        if _NOTICE.search(file.as_posix()):
            yield file.read_binary().decode("utf-8", "replace").replace("\r\n", "\n")


if __name__ == "__main__":
    from PyInstaller.archive.readers import pkg_archive_contents

    program = Path(sys.argv[1])
    shipped = [*needed_by("sifdesk[postgresql]"), distribution("pyinstaller")]
    if strays := left_out(pkg_archive_contents(program), shipped):
        sys.exit(f"The build holds {', '.join(strays)}, unlisted. See `excludes` in sifdesk.spec.")
    program.with_name("LICENCES.txt").write_text(notices(shipped), "utf-8")
