"""Keeps the rows of dropped work as one attachment, so that they can be recorded again."""

import json
from base64 import b64decode, b64encode
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self, TypeVar

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.store.rows import json_bytes
from sifdesk.store.schema import Journalled, as_stored, from_stored

J = TypeVar("J", bound=Journalled)
VERSION = 1


@dataclass
class KeptRows:
    """Rows by the name of their table, and the attachments that they name."""

    rows: dict[str, list[dict[str, object]]] = field(default_factory=lambda: defaultdict(list))
    files: list[bytes] = field(default_factory=list)

    def add(self, records: Iterable[Journalled]) -> None:
        for record in records:
            names = record.table.c.keys()[:-1]
            row = {name: as_stored(getattr(record, name)) for name in names}
            self.rows[record.table.name].append(row)

    def of(self, kind: type[J]) -> list[J]:
        return [from_stored(kind, row) for row in self.rows.get(kind.table.name, [])]

    def packed(self) -> bytes:
        files = [b64encode(content).decode() for content in self.files]
        return json_bytes({"version": VERSION, "rows": dict(self.rows), "files": files})

    @classmethod
    def unpacked(cls, content: bytes) -> Self:
        stored = json.loads(content)
        if stored["version"] > VERSION:
            raise Refused(_("A later release of sifdesk stored this. Use that release."))
        return cls(stored["rows"], [b64decode(text) for text in stored["files"]])
