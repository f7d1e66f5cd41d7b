"""Which tables and columns travel, and in which direction."""

import re
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Column, Integer, Table

from sifdesk.store import tables
from sifdesk.store.tables import field_work, imports, letters, stations

_OWN = ("source_file", "source_row", "entry")  # they mean nothing at another station
_ONLY = {
    tables.insureds: (
        *("account", "name", "kind", "address", "phone", "language"),
        *("joint_names", "withdrawn_on", "folded"),
    ),
    tables.users: ("login", "name", "roles", "password_hash", "active", "language"),
}
_PRIVATE_SETTING = re.compile("hash|secret|password|key|bank|account|backup|^tea_|^language$")
_LARGEST = 2**63


def columns_of(table: Table) -> tuple[str, ...]:
    return _ONLY.get(table) or tuple(c.name for c in table.c if c.name not in _OWN)


def fields_of(table: Table) -> tuple[str, ...]:
    return columns_of(table)[len(table.primary_key) :]


def setting_travels(name: str) -> bool:
    return not _PRIVATE_SETTING.search(name)


def fits(column: Column[Any], value: Any) -> bool:
    if value is None:
        return bool(column.nullable)
    if isinstance(column.type, Integer):
        return type(value) is int and -_LARGEST <= value < _LARGEST
    return isinstance(value, str)


def all_fit(table: Table, names: Sequence[str], values: Sequence[Any]) -> bool:
    return len(names) == len(values) and all(
        name in table.c and fits(table.c[name], value)
        for name, value in zip(names, values, strict=True)
    )


def rows_fit(table: Table, names: Sequence[str], rows: Sequence[Sequence[Any]]) -> bool:
    """Column by column, which is far quicker than cell by cell."""
    if set(map(len, rows)) - {len(names)}:
        return False
    for name, values in zip(names, zip(*rows, strict=True), strict=False):
        if set(map(type, values)) - {int, str, type(None)}:
            return False
        if not all(fits(table.c[name], value) for value in set(values)):
            return False
    return True


def _by_name(*listed: Table) -> dict[str, Table]:
    """A table comes after those that it refers to."""
    return {table.name: table for table in tables.metadata.sorted_tables if table in listed}


LAPTOP_WRITES = {tables.fires: columns_of(tables.fires), **field_work.INSPECTOR_WRITES}
BOTH_WAYS = _by_name(*LAPTOP_WRITES)
TO_LAPTOPS = _by_name(
    *(tables.areas, tables.insureds, tables.registrations, tables.harvests, tables.rates),
    *(tables.books.lineage, tables.settings, tables.users, letters.own_forms),
    *(table for table in field_work.SENT_TO_LAPTOPS if table not in LAPTOP_WRITES),
)
# A station's own housekeeping. Any other change on a laptop is reported to the office.
LOCAL = _by_name(
    *(tables.about, tables.attachments, stations.this_station, stations.stations),
    *(stations.bundles, stations.merged, stations.declined, letters.letters),
    *(imports.imports, imports.imported_sheets, imports.layouts),
)
