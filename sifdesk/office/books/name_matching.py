"""Matches accounts, holdings and areas to those on record, whatever a spreadsheet did to them."""

from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import Connection, Select, select

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.language.numbers import Unreadable
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import Column
from sifdesk.store import tables
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import lineage

_ON_RECORD: dict[str, list[Select[str]]] = {
    "account": [select(tables.insureds.c.account)],
    "miller": [select(tables.insureds.c.account).where(tables.insureds.c.kind == "miller")],
    "holding": [
        select(tables.registrations.c.holding),
        select(tables.harvests.c.holding),
        select(lineage.c.former_holding),
        select(lineage.c.holding),
    ],
    "factory_area": [select(tables.areas.c.factory_area)],
    "enlarged_area": [select(tables.areas.c.enlarged_area)],
    "fire": [select(tables.fires.c.reference)],
}
_FEW = 20
_EXPECTED = {
    "account": N_("an account that is among the insureds"),
    "miller": N_("the account of an insured who is a miller"),
    "holding": N_("a holding that is registered or has a harvest"),
    "factory_area": N_("a factory area that is among the areas"),
    "enlarged_area": N_("an enlarged area that is among the areas"),
}


def _likeness(name: str) -> str:
    digits = name.removesuffix(".0")  # a number that passed through a spreadsheet
    return digits.lstrip("0") if digits.isdigit() else fold(name)


class Names:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._known: dict[str, set[str]] = {}
        self.lookalikes: list[tuple[str, str]] = []  # a new number, and one with fewer zeros

    def known(self, what: str) -> set[str]:
        if what not in self._known:
            queries = (query.distinct() for query in _ON_RECORD[what])
            self._known[what] = {row[0] for q in queries for row in fetch(self._connection, q)}
        return self._known[what]

    def match(self, column: Column, given: Iterable[str]) -> dict[str, str | Unreadable]:
        """For each name that is not on record as given: the one it stands for, or the fault."""
        given = set(given)
        if len(given) <= _FEW and self._all_on_record(column.names, given):
            return {}  # a typed row: other clerks wait while the whole register is read
        known = self.known(column.names)
        strangers = given - known
        if not strangers:
            return {}
        alike = defaultdict(list)
        listed_once = column.names in ("account", "fire")  # land and areas recur down a book
        for name in known:
            # A book of insureds that lists both 301 and 0000301 means two of them.
            if not (column.introduces and listed_once and name in given and name.isdigit()):
                alike[_likeness(name)].append(name)
        outcome: dict[str, str | Unreadable] = {}
        for name in sorted(strangers):
            similar = alike.get(_likeness(name), [])
            found = sorted(
                other for other in similar if not name.isdigit() or len(other) > len(name)
            )
            if len(found) == 1:
                outcome[name] = found[0]
            elif found:
                outcome[name] = Unreadable(_("one of {names}, in full", names=", ".join(found)))
            elif column.introduces:
                known.add(name)
                self.lookalikes += [(name, other) for other in similar if other != name]
                if not listed_once and not name.isdigit():
                    alike[_likeness(name)].append(name)
            else:
                outcome[name] = Unreadable(_(_EXPECTED[column.names]))
        return outcome

    def _all_on_record(self, what: str, names: set[str]) -> bool:
        for query in _ON_RECORD[what]:
            if names:
                named = query.where(query.selected_columns[0].in_(names))
                names = names - set(self._connection.scalars(named))
        return not names
