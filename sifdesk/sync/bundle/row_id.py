"""Identifies a row of any table, in a bundle and in the record of merged edits."""

import json
from typing import NamedTuple

from sqlalchemy import Table

from sifdesk.store.rows import RowTuple, as_json


class RowId(NamedTuple):
    """Names one row of one table."""

    table_name: str
    row_key: str  # as JSON


def row_id_of(table: Table, key: RowTuple) -> RowId:
    return RowId(table.name, as_json(key))


def key_of(place: RowId) -> RowTuple:
    """Return the values of the row's key."""
    return tuple(json.loads(place.row_key))
