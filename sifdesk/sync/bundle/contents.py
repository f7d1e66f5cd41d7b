"""What a bundle holds, once it is opened."""

import json
import re
from base64 import b64decode, b64encode
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, get_origin

from sifdesk.store.database import REVISIONS
from sifdesk.store.rows import Row, as_json
from sifdesk.store.tables.stations import declined
from sifdesk.sync.bundle.envelope import damaged, from_later_release
from sifdesk.sync.bundle.row_id import RowId, key_of
from sifdesk.sync.bundle.row_state import State, read_state
from sifdesk.sync.bundle.tables import all_fit, columns_of


class Copies(NamedTuple):
    """Rows that are not merged: what only the office writes, or a laptop's letters."""

    columns: list[str]
    rows: list[Row]
    removed: list[Row]


@dataclass
class Contents:
    bundle: str = ""
    revision: str = REVISIONS[-1]
    addressee: str = ""
    life: str = ""
    serial: int = 0
    since: str = ""  # the sender's work after this mark; all of it when there is none
    mark: str = ""  # up to this one
    acknowledges: str = ""  # the addressee's mark up to which the sender holds its work
    acknowledges_serial: int = 0
    states: dict[RowId, State] = field(default_factory=dict)
    copies: dict[str, Copies] = field(default_factory=dict)
    declined: list[Row] = field(default_factory=list)
    attachments: list[bytes] = field(default_factory=list)

    @property
    def records(self) -> int:
        copied = sum(len(part.rows) + len(part.removed) for part in self.copies.values())
        return len(self.states) + copied + len(self.declined)

    def as_bytes(self) -> bytes:
        states = [[*place, state.as_text()] for place, state in self.states.items()]
        attachments = [b64encode(content).decode() for content in self.attachments]
        return as_json({**vars(self), "states": states, "attachments": attachments}).encode()


def read_contents(content: bytes, file: str) -> Contents:
    try:
        data = json.loads(content.decode())
        if data["revision"] not in REVISIONS:
            raise from_later_release(file)
        contents = _checked(data)
        if re.search(rb"\\u[dD]", content):
            contents.as_bytes()  # refuses half of a surrogate pair, which no database can store
        return contents
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise damaged(file) from error


def _checked(data: Any) -> Contents:
    contents = Contents(**data)
    contents.states = {(str(name), key): read_state(text) for name, key, text in data["states"]}
    contents.copies = {
        name: Copies(list(map(str, columns)), list(map(tuple, rows)), list(map(tuple, removed)))
        for name, (columns, rows, removed) in data["copies"].items()
    }
    contents.declined = list(map(tuple, data["declined"]))
    contents.attachments = [b64decode(text, validate=True) for text in data["attachments"]]
    for place in [*contents.states, *(row[1:3] for row in contents.declined)]:
        hash(key_of(place))
    sound = (
        all(
            type(vars(contents)[f.name]) is (get_origin(f.type) or f.type) for f in fields(contents)
        )
        and all(0 <= serial < 2**62 for serial in (contents.serial, contents.acknowledges_serial))
        and all(all_fit(declined, columns_of(declined), row) for row in contents.declined)
        and all(isinstance(json.loads(row[6]), dict | None) for row in contents.declined)
    )
    if not sound:
        raise ValueError(contents.bundle)
    return contents
