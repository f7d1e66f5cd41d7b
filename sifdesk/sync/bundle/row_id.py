"""Identifies a row of any table, in a bundle and in the record of merged edits."""

import json

from sqlalchemy import Table

from sifdesk.store.rows import Row, as_json

RowId = tuple[str, str]  # a table's name, and a row's key as JSON


def row_id_of(table: Table, key: Row) -> RowId:
    return table.name, as_json(key)


def key_of(place: RowId) -> Row:
    return tuple(json.loads(place[1]))
