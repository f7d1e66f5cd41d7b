"""What a bundle holds, once it is opened."""

import json
import re
from base64 import b64decode
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sifdesk.store.database import REVISIONS
from sifdesk.store.rows import RowTuple, as_json
from sifdesk.store.schema import Scalar, as_stored, from_stored
from sifdesk.store.tables.stations import DeclinedEdit, declined
from sifdesk.sync.bundle.envelope import damaged, from_later_release
from sifdesk.sync.bundle.row_id import RowId, key_of
from sifdesk.sync.bundle.row_state import State, read_state
from sifdesk.sync.bundle.tables import all_fit

# The order in which a bundle holds the fields of a declined edit. It must never change.
_DECLINED = ("edit", "table_name", "row_key", "station", "who", "at", "change", "dismissed")
_MALFORMED = (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError)


class Copies(NamedTuple):
    """Rows that are not merged: what only the office writes, or a laptop's letters."""

    columns: list[str]
    rows: list[RowTuple]
    removed: list[RowTuple]  # their keys

    def by_name(self) -> Iterator[dict[str, Scalar]]:
        """Yield each row by column name."""
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)


@dataclass
class Contents:
    """The work that a bundle carries, and its place in the exchange between two stations."""

    bundle: str = ""
    revision: str = REVISIONS[-1]
    addressee: str = ""
    life: str = ""  # the instance id of the sender's database
    serial: int = 0
    since: str = ""  # the sender's work after this mark; all of it when there is none
    mark: str = ""  # up to this one
    acknowledges: str = ""  # the addressee's mark up to which the sender holds its work
    acknowledges_serial: int = 0
    states: dict[RowId, State] = field(default_factory=dict)
    copies: dict[str, Copies] = field(default_factory=dict)
    declined: list[DeclinedEdit] = field(default_factory=list)
    areas: list[str] | None = None  # a laptop's factory areas, or an empty list for them all
    encrypted: bool = False  # the sender's database
    attachments: list[bytes] = field(default_factory=list)  # only in format 1, which is only read

    @property
    def records(self) -> int:
        """How many records the bundle carries."""
        copied = sum(len(part.rows) + len(part.removed) for part in self.copies.values())
        return len(self.states) + copied + len(self.declined)

    def as_bytes(self) -> bytes:
        """Return the contents as JSON. These names are stored, and must never change."""
        stored = {
            "bundle": self.bundle,
            "revision": self.revision,
            "addressee": self.addressee,
            "life": self.life,
            "serial": self.serial,
            "since": self.since,
            "mark": self.mark,
            "acknowledges": self.acknowledges,
            "acknowledges_serial": self.acknowledges_serial,
            "states": [
                [place.table_name, place.row_key, state.as_text()]
                for place, state in self.states.items()
            ],
            "copies": {
                name: [part.columns, part.rows, part.removed] for name, part in self.copies.items()
            },
            "declined": [
                [as_stored(vars(one)[name]) for name in _DECLINED] for one in self.declined
            ],
            "areas": self.areas,
            "encrypted": self.encrypted,
        }
        return as_json(stored).encode()


def read_contents(content: bytes, file: str) -> Contents:
    """Read a decrypted bundle, refusing one that is malformed or from a later release."""
    try:
        data = json.loads(content.decode())
        if data["revision"] not in REVISIONS:
            raise from_later_release(file)
        contents = _checked(data)
        if re.search(rb"\\u[dD]", content):
            contents.as_bytes()  # refuses half of a surrogate pair, which no database can store
        return contents
    except _MALFORMED as error:
        raise damaged(file) from error


def _checked(data: dict[str, Any]) -> Contents:
    """Build the contents from their JSON, taking out each name so that an unknown one is left."""
    contents = Contents(
        bundle=_text(data.pop("bundle")),
        revision=_text(data.pop("revision")),
        addressee=_text(data.pop("addressee")),
        life=_text(data.pop("life")),
        serial=_serial(data.pop("serial")),
        since=_text(data.pop("since")),
        mark=_text(data.pop("mark")),
        acknowledges=_text(data.pop("acknowledges")),
        acknowledges_serial=_serial(data.pop("acknowledges_serial")),
        states={_row_id(name, key): read_state(text) for name, key, text in data.pop("states")},
        copies={
            name: Copies(list(map(str, columns)), list(map(tuple, rows)), list(map(tuple, removed)))
            for name, (columns, rows, removed) in data.pop("copies").items()
        },
        declined=[_declined_edit(tuple(cells)) for cells in data.pop("declined")],
        attachments=[b64decode(text, validate=True) for text in data.pop("attachments", ())],
        areas=None if (areas := data.pop("areas", None)) is None else list(map(_text, areas)),
        encrypted=data.pop("encrypted", False) is True,
    )
    if data:
        raise ValueError(list(data))
    return contents


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(type(value))
    return value


def _serial(value: object) -> int:
    if type(value) is not int or not 0 <= value < 2**62:
        raise ValueError(value)
    return value


def _row_id(table_name: object, row_key: str) -> RowId:
    place = RowId(str(table_name), row_key)
    hash(key_of(place))  # refuses a key that is not a list of plain values
    return place


def _declined_edit(cells: RowTuple) -> DeclinedEdit:
    if not all_fit(declined, _DECLINED, cells):
        raise ValueError(cells)
    edit = from_stored(DeclinedEdit, dict(zip(_DECLINED, cells, strict=True)))
    _row_id(edit.table_name, edit.row_key)
    if not isinstance(json.loads(edit.change), dict | None):
        raise TypeError(edit.change)
    return edit
