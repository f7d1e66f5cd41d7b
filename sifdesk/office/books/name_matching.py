"""Matches accounts, holdings and areas to those on record, whatever a spreadsheet did to them."""

import re
from collections import defaultdict
from collections.abc import Iterable

from sqlalchemy import Connection, Select, select

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.language.numbers import Unreadable
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import Column
from sifdesk.store import tables
from sifdesk.store.book_fields import Identifies
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import lineage
from sifdesk.store.tables.choices import InsuredKind

_ON_RECORD: dict[str, list[Select[str]]] = {
    Identifies.ACCOUNT: [select(tables.insureds.c.account)],
    Identifies.MILLER: [
        select(tables.insureds.c.account).where(tables.insureds.c.kind == InsuredKind.MILLER)
    ],
    Identifies.HOLDING: [
        select(tables.registrations.c.holding),
        select(tables.harvests.c.holding),
        select(lineage.c.former_holding),
        select(lineage.c.holding),
    ],
    Identifies.FACTORY_AREA: [select(tables.areas.c.factory_area)],
    Identifies.ENLARGED_AREA: [select(tables.areas.c.enlarged_area)],
    Identifies.FIRE: [select(tables.fires.c.reference)],
}
_FEW = 20
_GROUPED = re.compile(r"0[0-9]*([ ./-][0-9]+)+")  # as a number format shows 0000301: 000-0301
_EXPECTED: dict[str, str] = {
    Identifies.ACCOUNT: N_("the account number of a registered insured"),
    Identifies.MILLER: N_("the account of an insured who is a miller"),
    Identifies.HOLDING: N_("a holding that is registered or has a harvest"),
    Identifies.FACTORY_AREA: N_("a factory area that is listed in the areas book"),
    Identifies.ENLARGED_AREA: N_("an enlarged area that is listed in the areas book"),
}


def _comparable(name: str) -> str:
    """Return a name without what a spreadsheet or a typist may have changed in it."""
    if name.isascii() and name.isalnum():  # as nearly all are
        return name.lstrip("0") if name.isdigit() else name.lower()
    digits = name.removesuffix(".0")  # a number that passed through a spreadsheet
    return digits.lstrip("0") if digits.isdigit() else fold(name)


class KnownNames:
    """The accounts, holdings, areas and fires on record, and those that an import adds."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._known: dict[str, set[str]] = {}
        self.lookalikes: list[tuple[str, str]] = []  # a new number, and one with fewer zeros

    def known(self, what: str) -> set[str]:
        """Return every name of one kind, such as `Identifies.HOLDING`."""
        if what not in self._known:
            queries = (query.distinct() for query in _ON_RECORD[what])
            self._known[what] = {name for q in queries for (name,) in fetch(self._connection, q)}
        return self._known[what]

    def match(self, column: Column, given: Iterable[str]) -> dict[str, str | Unreadable]:
        """Map each name that is not on record to the one that it stands for, or to its fault."""
        given = set(given)
        if len(given) <= _FEW and self._all_on_record(column.names, given):
            return {}  # a typed row: other clerks wait while the whole register is read
        known = self.known(column.names)
        unknown = given - known
        if not unknown:
            return {}
        alike = defaultdict(list)
        # Holdings and areas recur down a book, but an account or a fire is listed once.
        listed_once = column.names in (Identifies.ACCOUNT, Identifies.FIRE)
        for name in known:
            # A book of insureds that lists both 301 and 0000301 means two of them.
            if not (column.introduces and listed_once and name in given and name.isdigit()):
                alike[_comparable(name)].append(name)
        outcome: dict[str, str | Unreadable] = {}
        for name in sorted(unknown):
            similar = alike.get(_comparable(name), [])
            found = sorted(
                other for other in similar if not name.isdigit() or len(other) > len(name)
            )
            if not found and _GROUPED.fullmatch(name):
                found = [digits] if (digits := re.sub("[^0-9]", "", name)) in known else []
            if len(found) == 1:
                outcome[name] = found[0]
            elif found:
                outcome[name] = Unreadable(_("one of {names}, in full", names=", ".join(found)))
            elif column.introduces:
                known.add(name)
                self.lookalikes += [(name, other) for other in similar if other != name]
                if not listed_once and not name.isdigit():
                    alike[_comparable(name)].append(name)
            else:
                outcome[name] = Unreadable(_(_EXPECTED[column.names]))
        return outcome

    def _all_on_record(self, what: str, names: set[str]) -> bool:
        for query in _ON_RECORD[what]:
            if names:
                named = query.where(query.selected_columns[0].in_(names))
                names = names - set(self._connection.scalars(named))
        return not names
