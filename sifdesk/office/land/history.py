"""The boundaries that a holding has had."""

import json
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.office.books.lineage import ALWAYS, lineage_in
from sifdesk.office.core.office import Office
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json, fetch
from sifdesk.store.schema import from_stored
from sifdesk.store.tables.core import Superseded
from sifdesk.store.tables.land import Plot, plots

_PAST = Superseded.table.c


class PlotVersion(NamedTuple):
    plot: Plot
    is_replaced: bool


def plot_history(office: Office, holding: str) -> list[PlotVersion]:
    """Return every plot of a holding and of those that it came from, latest first."""
    with office.reading() as connection:
        numbers = lineage_in(connection, ALWAYS).with_ancestors([holding])
        keys = _PAST.row_key.in_([as_json([number]) for number in numbers])
        past = read(connection, Superseded, _PAST.table_name == plots.name, keys)
        now = read(connection, Plot, plots.c.holding.in_(numbers))
    versions = [PlotVersion(from_stored(Plot, json.loads(old.row)), True) for old in past]
    versions += [PlotVersion(plot, False) for plot in now]
    return sorted(versions, key=lambda version: -version.plot.entry)


def plots_changed_by(connection: Connection, entry: int) -> list[str]:
    """Return the holdings whose plot was last stored or removed by this journal entry."""
    stored = set(connection.scalars(select(plots.c.holding).where(plots.c.entry == entry)))
    ended = select(_PAST.row_key, _PAST.last_entry).where(
        _PAST.table_name == plots.name, _PAST.last_entry >= entry
    )
    last: dict[str, int] = dict(fetch(connection, ended.order_by(_PAST.last_entry)))
    gone = {json.loads(key)[0] for key, ended_by in last.items() if ended_by == entry} - stored
    return sorted(stored | {holding for holding in gone if not get(connection, Plot, holding)})
