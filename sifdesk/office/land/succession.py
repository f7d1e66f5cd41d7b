"""Which stored plots are a holding's land, once holdings have been split and merged.

A holding with no plot of its own has the plots of the holdings that it came from. That is worked
out on reading, so it holds however the split was recorded, and ends if the split is taken back.
"""

from collections import defaultdict

from sqlalchemy import Connection, select

from sifdesk.office.books.lineage import ALWAYS
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import lineage
from sifdesk.store.tables.land import plots


class Succession:
    """The splits and mergers in effect in a crop year, as they bear on plots."""

    def __init__(self, connection: Connection, crop_year: int = ALWAYS) -> None:
        self._formers: dict[str, list[str]] = defaultdict(list)
        self._heirs: dict[str, list[str]] = defaultdict(list)
        self._not_yet: set[str] = set()
        links = select(lineage.c.former_holding, lineage.c.holding, lineage.c.from_crop_year)
        for former, holding, first_year in fetch(connection, links):
            if first_year > crop_year:
                self._not_yet.add(holding)
            else:
                self._formers[holding].append(former)
                self._heirs[former].append(holding)
        self._not_yet -= set(self._formers)
        self.changed = self._heirs.keys() | self._not_yet  # these hold no land in the crop year
        own = select(plots.c.holding).where(plots.c.holding.in_(select(lineage.c.holding)))
        self._with_own_plot = set(connection.scalars(own))

    @property
    def inheritors(self) -> list[str]:
        """The holdings that came from others, go on today, and have no plot of their own."""
        return sorted(self._formers.keys() - self._heirs.keys() - self._with_own_plot)

    def is_plain(self, holding: str) -> bool:
        """Tell whether a stored plot is simply its own holding's, as nearly all are."""
        return holding not in self.changed

    def sources(self, holding: str) -> list[str]:
        """Return the holdings whose stored plots, where they have any, are this one's land."""
        if holding in self._with_own_plot or holding not in self._formers:
            return [holding]
        return sorted({one for former in self._formers[holding] for one in self.sources(former)})

    def holders(self, source: str) -> list[str]:
        """Return the holdings that a stored plot now stands for."""
        if source not in self._heirs:
            return [] if source in self._not_yet else [source]
        heirs = (heir for heir in self._heirs[source] if heir not in self._with_own_plot)
        return sorted({one for heir in heirs for one in self.holders(heir)})

    def carved_from(self, source: str) -> list[str]:
        """Return the holdings that came from this one and have been given plots of their own."""
        found: set[str] = set()
        for heir in self._heirs.get(source, ()):
            found |= {heir} if heir in self._with_own_plot else set()
            found.update(self.carved_from(heir))
        return sorted(found)
