"""The libraries inside the shipped packages, and the checks that each may be passed on."""

import json
import re
import tomllib
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from importlib.metadata import Distribution
from pathlib import Path, PurePath
from typing import NamedTuple

TEXTS = Path(__file__).resolve().parent / "licences"
_TABLE = tomllib.loads(TEXTS.with_name("carried.toml").read_text("utf-8"))
_LIBRARY = re.compile(r".*\.dll|lib\w.*\.so(\..*)?")  # Python's own modules are neither
_GPL = re.compile(r"\bA?GPL|GNU (Affero )?General Public")


class Part(NamedTuple):
    name: str
    licence: str
    notice: str = ""
    version: str = ""


def listed_under(name: str) -> list[Part]:
    """Return what carried.toml says is inside a package, Python or sifdesk."""
    entries = _TABLE["inside"].get(name.lower(), {})
    return [Part(part, *" ".join(text.split()).split(". ", 1)) for part, text in entries.items()]


def carried_by(package: Distribution) -> list[Part]:
    """Return the libraries inside a package, from carried.toml and its bills of materials."""
    found = listed_under(package.name)
    for file in package.files or ():
        if file.match("*.dist-info/sboms/*.json") and not file.name.endswith(".spdx.json"):
            found += _components(json.loads(file.read_binary()))
    return [part for part in found if not _matches(part.name, _TABLE["not_shipped"])]


def _components(bill: dict) -> Iterator[Part]:
    """Yield each part that a CycloneDX bill gives a licence for."""
    for part in bill.get("components", ()):
        stated = [
            one.get("expression") or one["license"].get("id") or one["license"]["name"]
            for one in part.get("licenses", ())
        ]
        if stated and part.get("scope") != "excluded":  # an excluded one only builds it
            # Qt lists the licences that one may choose from. Everybody else's all apply.
            joint = " OR " if "LGPL-3.0-only" in stated else " AND "
            authors = f"By {part['author']}" if part.get("author") else ""
            notice = " ".join(part.get("copyright", authors).split())
            yield Part(part["name"], joint.join(stated), notice, part.get("version", ""))


def is_gpl_alone(licence: str) -> bool:
    """Return whether a licence leaves no choice but the GPL, without an exception for linking."""
    return any(
        all(_GPL.search(one) and "exception" not in one for one in choices)
        for choices in _terms(licence)
    )


def lacks_text(licence: str) -> bool:
    """Return whether an SPDX expression cannot be met with the texts in licences/."""
    known = {"public domain", *(file.stem for file in TEXTS.iterdir())}
    return not all(
        any(re.sub(r"-only$|-or-later$|.* WITH ", "", one) in known for one in choices)
        for choices in _terms(licence)
    )


def _terms(licence: str) -> list[list[str]]:
    """Split "(A OR B) AND C" into [[A, B], [C]]."""
    return [re.split(" +OR +|/", term.strip("()")) for term in licence.split(" AND ")]


def unlisted_libraries(files: Iterable[PurePath], listed: Iterable[Part]) -> list[str]:
    """Return the names of the shared libraries among these files that no listed part covers."""
    covered = [pattern for part in listed for pattern in _TABLE["files"].get(part.name, ())]
    return sorted(
        {
            file.name
            for file in files
            if _LIBRARY.fullmatch(name := file.name.lower())
            and "plugins" not in file.parts  # each of Qt's plugins belongs to one of its libraries
            and not _matches(name.removeprefix("lib"), covered)
        }
    )


def _matches(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)
