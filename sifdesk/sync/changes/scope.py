"""The part of the island that a laptop is given."""

from collections.abc import Collection, Iterable, Mapping

from sqlalchemy import ColumnElement, Connection, Select, Table, select, true, union

from sifdesk.store import tables
from sifdesk.store.rows import RowTuple, distinct_years, fetch
from sifdesk.store.schema import Scalar
from sifdesk.store.tables.land import plots
from sifdesk.sync.changes.journal_reader import in_parts

_REGISTERED = tables.registrations.c


class Scope:
    """Tells which rows a laptop is given.

    A holding is given if it was ever registered in one of the laptop's factory areas.
    """

    def __init__(self, connection: Connection, areas: list[str]) -> None:
        self._connection = connection
        self.areas = areas  # none: the whole island
        self._here = _REGISTERED.factory_area.in_(self.areas)

    def everything_in(self, table: Table) -> ColumnElement[bool]:
        """Return the condition for all the rows of a table that the laptop is given."""
        if self.areas and table is tables.registrations:
            return self._here
        if self.areas and table is tables.insureds:
            accounts = union(*(select(c).where(self._here) for c in _account_columns()))
            return table.c.account.in_(accounts) | (table.c.kind == "miller")
        if self.areas and table in (tables.harvests, plots):
            here = select(_REGISTERED.holding).where(self._here)
            return table.c.holding.in_(union(here, self._former_holdings()))
        if self.areas and "holding" in table.c:
            return table.c.holding.in_(select(_REGISTERED.holding).where(self._here))
        return true()

    def among(self, table: Table, rows: list[Mapping[str, Scalar]]) -> list[Mapping[str, Scalar]]:
        """Return those of the rows that the laptop is given."""
        if self.areas and table is tables.registrations:
            return [row for row in rows if row["factory_area"] in self.areas]
        if self.areas and table is tables.insureds:
            accounts = {str(row["account"]) for row in rows}
            ours = set().union(*(self._found(c, accounts) for c in _account_columns()))
            return [row for row in rows if row["account"] in ours or row["kind"] == "miller"]
        if self.areas and "holding" in table.c:
            ours = self.holdings({str(row["holding"]) for row in rows})
            if table is plots:
                ours.update(self._connection.scalars(self._former_holdings()))
            return [row for row in rows if row["holding"] in ours]
        return rows

    def holdings(self, among: set[str], *conditions: ColumnElement[bool]) -> set[str]:
        """Return those of the holdings that the laptop is given."""
        if not (self.areas and among):
            return among
        years = _REGISTERED.crop_year.in_(distinct_years(self._connection, tables.registrations))
        return self._found(_REGISTERED.holding, among, years, *conditions)

    def newcomers(self, holdings: set[str], since: int) -> set[str]:
        """Return the holdings that came into its areas after an entry, whose past it may lack."""
        return holdings - self.holdings(holdings, _REGISTERED.entry <= since)

    def keys_of(self, table: Table, holdings: Collection[str]) -> Iterable[RowTuple]:
        """Yield the keys of a table's rows for these holdings."""
        if not holdings or "holding" not in table.c:
            return
        query: Select[*RowTuple] = select(*table.primary_key)
        if "crop_year" in table.primary_key.columns:  # naming the years lets the key be used
            query = query.where(table.c.crop_year.in_(distinct_years(self._connection, table)))
        for part in in_parts(holdings):
            yield from fetch(self._connection, query.where(table.c.holding.in_(part)))

    def _former_holdings(self) -> Select[str]:
        """Select the numbers under which split or merged land has its harvests and its plot."""
        here, links = select(_REGISTERED.holding).where(self._here), tables.books.lineage.c
        return select(links.former_holding).where(links.holding.in_(here))

    def _found(
        self, column: ColumnElement[str], among: set[str], *conditions: ColumnElement[bool]
    ) -> set[str]:
        query = select(column).where(self._here, *conditions)
        parts = (query.where(column.in_(part)) for part in in_parts(among))
        return {name for part in parts for name in self._connection.scalars(part)}


def _account_columns() -> tuple[ColumnElement[str], ...]:
    return _REGISTERED.account, _REGISTERED.owner_account
