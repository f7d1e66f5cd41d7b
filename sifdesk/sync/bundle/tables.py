"""Which tables and columns travel, and in which direction."""

import re
from collections.abc import Sequence
from functools import cache

from sqlalchemy import Integer, Table

from sifdesk.store import tables
from sifdesk.store.tables import field_work, imports, land, letters, stations

_OWN = ("source_file", "source_row", "entry")  # they mean nothing at another station
# Every other column travels, so a new field that a lost laptop must not reveal is named here.
_KEPT_AT_THE_OFFICE = {
    tables.insureds: tables.insureds.c[
        "identity_number", "bank_account", "bank", "paid_through", "broker"
    ],
    tables.users: tables.users.c["failures", "failed_at"],
}
_PRIVATE_SETTING = re.compile("hash|secret|password|key|bank|account|backup|^tea_|^language$")
_LARGEST = 2**63


@cache
def columns_of(table: Table) -> tuple[str, ...]:
    """Return the names of a table's columns that travel in bundles."""
    left_out = {*_OWN, *(column.name for column in _KEPT_AT_THE_OFFICE.get(table, ()))}
    return tuple(column.name for column in table.c if column.name not in left_out)


@cache
def fields_of(table: Table) -> tuple[str, ...]:
    """Return the names of the columns that travel, without those of the key."""
    return tuple(name for name in columns_of(table) if not table.c[name].primary_key)


def setting_travels(name: str) -> bool:
    return not _PRIVATE_SETTING.search(name)


def fits(table: Table, name: str, value: object) -> bool:
    """Tell whether a column can hold a value."""
    column = table.c[name]
    if value is None:
        return bool(column.nullable)
    if isinstance(column.type, Integer):
        return type(value) is int and -_LARGEST <= value < _LARGEST
    return isinstance(value, str)


def all_fit(table: Table, names: Sequence[str], values: Sequence[object]) -> bool:
    """Tell whether these are columns of the table, and each can hold its value."""
    return len(names) == len(values) and all(
        name in table.c and fits(table, name, value)
        for name, value in zip(names, values, strict=True)
    )


def rows_fit(table: Table, names: Sequence[str], rows: Sequence[Sequence[object]]) -> bool:
    """Tell whether the columns can hold all these rows. It goes column by column, for speed."""
    if set(map(len, rows)) - {len(names)}:
        return False
    for name, values in zip(names, zip(*rows, strict=True), strict=False):
        if set(map(type, values)) - {int, str, type(None)}:
            return False
        if not all(fits(table, name, value) for value in set(values)):
            return False
    return True


def _by_name(*listed: Table) -> dict[str, Table]:
    """Return tables by name, each after those that it refers to."""
    return {table.name: table for table in tables.metadata.sorted_tables if table in listed}


LAPTOP_WRITES = {tables.fires: columns_of(tables.fires), **field_work.INSPECTOR_WRITES}
BOTH_WAYS = _by_name(*LAPTOP_WRITES)
TO_LAPTOPS = _by_name(
    *(tables.areas, tables.insureds, tables.registrations, tables.harvests, tables.rates),
    tables.books.holidays,
    *(land.plots, land.plot_overlaps),
    *(tables.books.lineage, tables.settings, tables.users, letters.own_forms),
    *(table for table in field_work.SENT_TO_LAPTOPS if table not in LAPTOP_WRITES),
)
# A station's own housekeeping. object other change on a laptop is reported to the office.
LOCAL = _by_name(
    *(tables.about, tables.attachments, stations.this_station, stations.stations),
    *(stations.bundles, stations.merged, stations.declined, letters.letters),
    *(imports.imports, imports.imported_sheets, imports.import_edits, imports.layouts),
)
