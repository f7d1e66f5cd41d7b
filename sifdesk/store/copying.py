"""Copying a whole database, table by table, between any two systems."""

from sqlalchemy import Connection, LargeBinary, MetaData, select

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.store import dialects, tables
from sifdesk.store.tables.core import CachedResult

VERSION_TABLE = "alembic_version"


def copy_database(source: Connection, target: Connection, progress: Progress = no_progress) -> None:
    """Copy every table but the cache, in the target's open transaction.

    The target is empty, or has the source's format.
    """
    from sifdesk.store import migrations  # Alembic is slow to load

    revision = str(source.exec_driver_sql(f"SELECT version_num FROM {VERSION_TABLE}").scalar())
    migrations.upgrade(target, revision)
    layout = tables.metadata
    if revision != migrations.latest():  # the backup before an upgrade
        layout = MetaData()
        layout.reflect(target, only=lambda name, metadata: name != VERSION_TABLE)
    ordered = layout.sorted_tables
    for table in reversed(ordered):
        target.execute(table.delete())  # unlike TRUNCATE, it lets readers go on
    ordered = [table for table in ordered if table.name != CachedResult.table.name]
    for done, table in enumerate(ordered):
        progress(_("Copying {book}", book=table.name), done, len(ordered))
        large = any(isinstance(column.type, LargeBinary) for column in table.c)
        for rows in dialects.batches(source, select(table), 20 if large else 100_000):
            dialects.insert_rows(target, table, rows)
