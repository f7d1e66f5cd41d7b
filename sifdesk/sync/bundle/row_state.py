"""How a row is merged, field by field, without any clock.

A row's state holds the edits that stand in each field, and the names of all the edits it has seen.
An edit that one side has seen and no longer holds was replaced there; one that it has not seen is
news. Merging therefore gives the same result in any order, and however often it is repeated.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from sifdesk.store.rows import as_json
from sifdesk.store.schema import Scalar
from sifdesk.store.tables.stations import OFFICE

EXISTS = ""  # a field of every row: each edit sets it to 1, and a withdrawal to 0


class Author(NamedTuple):
    """Who made an edit, where and when."""

    edit: str  # from the hash of its journal entry, which no restored copy can repeat
    who: str
    station: str
    at: str  # shown to people, never compared


class Edit(NamedTuple):
    """One value that somebody gave to one field."""

    value: Scalar
    rank: int  # the highest is in force while a conflict is open
    by: Author


@dataclass
class State:
    """The current edits of each field of a row, and the names of all edits seen so far."""

    fields: dict[str, list[Edit]] = field(default_factory=dict)
    seen: set[str] = field(default_factory=set)
    holdings: set[str] = field(default_factory=set)  # all that the row has ever named
    stations: set[str] = field(default_factory=set)  # all that have ever edited it

    @property
    def exists(self) -> bool:
        """Whether the row is kept, and not withdrawn."""
        return any(edit.value for edit in self.fields.get(EXISTS, ()))

    @property
    def conflicts(self) -> list[str]:
        """The fields whose current edits disagree."""
        return [name for name, edits in self.fields.items() if len({e.value for e in edits}) > 1]

    def in_force(self, name: str) -> Edit | None:
        """Return the edit that the table shows for a field."""
        return max(
            self.fields.get(name, ()),
            key=lambda edit: (name == EXISTS and edit.value, edit.rank, edit.by.edit),
            default=None,
        )

    def value(self, name: str) -> Scalar:
        edit = self.in_force(name)
        return edit.value if edit else None

    def edit(self, by: Author, values: Mapping[str, Scalar]) -> None:
        """Record that somebody gave the row these values."""
        changed = {name: value for name, value in values.items() if value != self.value(name)}
        # Whoever enters a withdrawn row afresh is shown no side of its open conflicts.
        unseen = [] if self.exists else self.conflicts
        if changed or not self.exists:
            for name, value in {**changed, EXISTS: 1}.items():
                self._replace_in_force(by, name, value, was_shown=name not in unseen)

    def withdraw(self, by: Author) -> None:
        self._replace_in_force(by, EXISTS, 0)

    def choose(self, by: Author, name: str, value: Scalar) -> None:
        """Settle a conflict by keeping one value."""
        self.fields[name] = []
        self._replace_in_force(by, name, value)
        if name != EXISTS and self.exists:
            self._replace_in_force(by, EXISTS, 1)

    def merged_with(self, other: "State") -> "State":
        """Return the state that holds the work of both sides."""
        fields = {}
        for name in {**self.fields, **other.fields}:
            theirs = other.fields.get(name, [])
            replaced = other.seen - {edit.by.edit for edit in theirs}
            kept = [edit for edit in self.fields.get(name, []) if edit.by.edit not in replaced]
            fields[name] = kept + [edit for edit in theirs if edit.by.edit not in self.seen]
        return State(
            fields,
            self.seen | other.seen,
            self.holdings | other.holdings,
            self.stations | other.stations,
        )

    def as_text(self) -> str:
        """Return the state as it is stored, which `read_state` reads back."""
        fields = {
            name: [_stored_edit(edit) for edit in sorted(edits, key=lambda edit: edit.by.edit)]
            for name, edits in sorted(self.fields.items())
        }
        return as_json([fields, *map(sorted, (self.seen, self.holdings, self.stations))])

    def _replace_in_force(
        self, by: Author, name: str, value: Scalar, *, was_shown: bool = True
    ) -> None:
        """Put a new edit in the place of the one that its author was shown.

        The other side of an open conflict stays: whoever edits may never have looked at it.
        """
        shown = self.value(name)
        others = [
            edit for edit in self.fields.get(name, []) if edit.value != shown or not was_shown
        ]
        others = [edit for edit in others if edit.by.edit != by.edit]
        rank = max([int(by.station == OFFICE), *(edit.rank + 1 for edit in others)])
        self.fields[name] = [*others, Edit(value, rank, by)]
        self.seen.add(by.edit)
        self.stations.add(by.station)
        if name == "holding" and value:
            self.holdings.add(str(value))


def _stored_edit(edit: Edit) -> list[object]:
    """Return an edit as databases and bundles hold it. This order must never change."""
    by = edit.by
    return [edit.value, edit.rank, [by.edit, by.who, by.station, by.at]]


def read_state(text: str) -> State:
    """Read a stored state. Raise ValueError or TypeError if the text is not one."""
    fields, seen, holdings, stations = json.loads(text)
    if not isinstance(fields, Mapping):
        raise TypeError(type(fields))
    edits = {
        name: [
            Edit(
                value=value,
                rank=int(rank),
                by=Author(edit=str(edit), who=str(who), station=str(station), at=str(at)),
            )
            for value, rank, (edit, who, station, at) in stored
        ]
        for name, stored in fields.items()
    }
    return State(edits, *({str(name) for name in names} for names in (seen, holdings, stations)))
