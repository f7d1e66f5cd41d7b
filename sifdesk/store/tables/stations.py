"""Stations, and the state of the exchange between them."""

import json
from enum import StrEnum

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in

OFFICE = "office"
# How the references of an acknowledgement, an inspection report and a provisional notice start.
LETTERS_TO_THE_OFFICE = ("FA/", "FI/", "FP/")


class Direction(StrEnum):
    """Whether a bundle was received or sent."""

    IN = "in"
    OUT = "out"


@stored_in("this_station")
class ThisStation(Journalled):
    """This database's own name and keys. There is one row, once it takes part in an exchange."""

    public_key: Key[str]
    name: str
    private_key: str
    noted: int  # the journal's edits up to this entry are in `merged` or `declined`


@stored_in("stations")
class Station(Journalled):
    """A station that this one exchanges with: a laptop, or on a laptop the office."""

    name: Key[str]
    public_key: str
    areas: str | None = None  # a JSON list of factory areas; none means all
    areas_entry: int = 0  # the journal entry that last set its areas
    revoked: bool = False
    sent_serial: int = 0
    acknowledged: int = 0  # it holds our journal's work up to this entry
    received_serial: int = 0
    received_mark: str = ""  # we hold its journal's work up to this "entry:hash"
    received_life: str = ""  # its database's instance id, which a restore changes
    inspectors: str | None = None  # a JSON list of logins; see `signing_in_on` for none or empty
    inspectors_entry: int | None = None  # the journal entry that last named them
    encrypted: bool | None = None  # its database, as its last bundle said

    @property
    def named_inspectors(self) -> list[str]:
        """The logins of the inspectors that a laptop is enrolled for, if any were named."""
        return list(json.loads(self.inspectors or "[]"))

    @property
    def factory_areas(self) -> list[str]:
        """The factory areas that a laptop is given. An empty list means the whole island."""
        return list(json.loads(self.areas or "[]"))


@stored_in("station_numbers")
class StationNumber(Journalled):
    """The number that the office gave a laptop, for the references that the laptop makes."""

    name: Key[str]
    number: int


@stored_in("bundles")
class BundleLog(Journalled):
    """A bundle that was sent or received."""

    bundle: Key[str]
    station: str
    direction: Direction
    serial: int
    mark: str | None = None  # of one that was received with nothing missing before it
    records: int
    at: str
    format: int | None = None  # of one that was sent; none means 1


@stored_in("sent_marks")
class SentMark(Journalled):
    """The hash by which the office knows an entry of a laptop's journal, since rewritten."""

    sent_at: Key[int]  # the entry
    hash: str


@stored_in("erased_keys")
class ErasedKey(Journalled):
    """The key of field work that has left a laptop. The office has it, so it is not used again."""

    name: Key[str]


@stored_in("merged")
class MergeState(Journalled):
    """The current and past edits of a row that both sides may change."""

    table_name: Key[str]
    row_key: Key[str]
    state: str
    due: int  # it travels until this entry is acknowledged
    conflicts: int


@stored_in("declined")
class DeclinedEdit(Journalled):
    """A change that was made on a laptop, but that only the office may make."""

    edit: Key[str]
    table_name: Key[str]
    row_key: Key[str]
    station: str
    who: str
    at: str
    change: str  # the changed fields as JSON, or null for a withdrawal
    dismissed: bool = False


this_station = ThisStation.table
stations = Station.table
bundles = BundleLog.table
merged = MergeState.table
declined = DeclinedEdit.table

Index(None, bundles.c.station)
Index(None, merged.c.due)
Index(None, merged.c.conflicts)
Index(None, declined.c.entry)
