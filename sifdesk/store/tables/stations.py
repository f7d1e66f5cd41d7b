"""Stations, and the state of the exchange between them."""

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in

OFFICE = "office"


@stored_in("this_station")
class ThisStation(Journalled):
    """One row, once this database takes part in an exchange."""

    public_key: Key[str]
    name: str
    private_key: str
    noted: int  # the journal's edits up to this entry are in `merged` or `declined`


@stored_in("stations")
class Station(Journalled):
    """The other side: the laptops at the office, and the office on a laptop."""

    name: Key[str]
    public_key: str
    areas: str | None = None  # a JSON list of factory areas; none means all
    areas_entry: int
    revoked: bool
    sent_serial: int
    acknowledged: int  # it holds our journal's work up to this entry
    received_serial: int
    received_mark: str  # we hold its journal's work up to this "entry:hash"
    received_life: str


@stored_in("bundles")
class BundleLog(Journalled):
    bundle: Key[str]
    station: str
    direction: str
    serial: int
    mark: str | None = None  # of one that was received with nothing missing before it
    records: int
    at: str


@stored_in("merged")
class MergeState(Journalled):
    """For each row that both sides may change: the edits that stand and those that were seen."""

    table_name: Key[str]
    row_key: Key[str]
    state: str
    due: int  # it travels until this entry is acknowledged
    conflicts: int


@stored_in("declined")
class DeclinedEdit(Journalled):
    """What was changed on a laptop and is not an inspector's to change."""

    edit: Key[str]
    table_name: Key[str]
    row_key: Key[str]
    station: str
    who: str
    at: str
    change: str
    dismissed: bool


this_station = ThisStation.table
stations = Station.table
bundles = BundleLog.table
merged = MergeState.table
declined = DeclinedEdit.table

Index(None, bundles.c.station)
Index(None, merged.c.due)
Index(None, merged.c.conflicts)
Index(None, declined.c.entry)
