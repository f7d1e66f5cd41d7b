"""The parts of a zipped Excel workbook, found by their relationships and not by usual names."""

import posixpath
import zipfile
from typing import IO, NamedTuple
from urllib.parse import unquote

from sifdesk.sheets.formats.xml_stream import elements


class _Link(NamedTuple):
    kind: str
    part: str


class Package:
    """An .xlsx or .xlsb file. Links to anything outside it are never followed."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        main = (link.part for link in self._links("").values() if link.kind == "officeDocument")
        self.workbook = next(main, "xl/workbook.xml")
        self._from_workbook = self._links(self.workbook)

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._names[part])

    def read(self, part: str) -> bytes:
        return self._archive.read(self._names[part])

    def part_for(self, kind: str) -> str | None:
        """Return the workbook's part of a kind such as "styles", if it has one."""
        linked = [link.part for link in self._from_workbook.values() if link.kind == kind]
        usual = f"xl/{kind.lower()}{posixpath.splitext(self.workbook)[1]}"
        return next((part for part in (*linked, usual) if part in self._names), None)

    def worksheet(self, link_id: str) -> str | None:
        """Return a sheet's part, or None if the sheet is a chart or a macro."""
        link = self._from_workbook[link_id]
        return link.part if link.kind == "worksheet" else None

    def _links(self, part: str) -> dict[str, _Link]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self._names:
            return {}
        with self.open(listing) as stream:
            links = [link for starts, link in elements(stream) if starts and link.get("Target")]
        targets = (unquote(link.get("Target")).replace("\\", "/").lower() for link in links)
        return {
            link.get("Id"): _Link(
                link.get("Type").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, target)).lstrip("/"),
            )
            for link, target in zip(links, targets, strict=True)
        }
