"""Traces a figure of the working to the rows that it was read from."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import Connection

from sifdesk.language import _, current
from sifdesk.law.control import form_pools
from sifdesk.law.decision_steps import DECISIONS, Decisions
from sifdesk.law.decisions import Decision
from sifdesk.law.missing import MissingFigureLog
from sifdesk.law.records import Area, Registration, UnitKey
from sifdesk.law.units import enlarged_areas, form_units
from sifdesk.law.working import APPROVED_YEAR, Source
from sifdesk.office.assessment.inputs import as_records, decisions_as_of
from sifdesk.office.assessment.stored import Draft, signature
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.lineage import lineage_in
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.records import get_as_of
from sifdesk.store.rows import rows_as_of
from sifdesk.store.schema import BookRecord, from_stored
from sifdesk.store.tables.books import AssessedYield, Harvest, Rate

_ROWS_NAMED = 8


class Origins:
    """Finds the rows behind a draft's figures, as they stood when it was made."""

    def __init__(self, office: Office, draft: Draft) -> None:
        self._office, self._draft = office, draft
        self._units: dict[UnitKey, set[str]] = {}
        self._described: dict[Source, str] = {}

    def rows(self, source: Source) -> list[BookRecord]:
        """Return the rows that a figure was read from."""
        if source.book not in BOOKS:
            return []
        kind, as_of = BOOKS[source.book].record, self._draft.as_of
        with self._office.reading() as connection:
            if source.unit is None:
                row = get_as_of(connection, kind, source.key, as_of)
                return [row] if row else self._inherited(connection, source)
            names, year = kind.table.c.keys(), source.key[0]
            rows = rows_as_of(connection, kind.table, names, as_of, ("crop_year", year, year))
            lineage = lineage_in(connection, self._draft.crop_year, as_of)
        holdings = self._holdings(source.unit)
        if source.book == tables.harvests.name:
            holdings = lineage.with_ancestors(holdings)
        holding = names.index("holding")
        of_unit = sorted(row for row in rows if row[holding] in holdings)
        return [from_stored(kind, dict(zip(names, row, strict=True))) for row in of_unit]

    def describe(self, source: Source) -> str:
        """Say in words where a figure comes from."""
        if source.book == APPROVED_YEAR:
            return _("the approved assessment of {year}", year=source.key[0])
        if source.book == DECISIONS:
            named = _("decision {number} of the Board", number=source.key[0])
            imported = [row for row in self.rows(source) if row.source_file]
            return f"{named}, {origin_of(self._office, imported)}" if imported else named
        if source not in self._described:
            self._described[source] = origin_of(self._office, self.rows(source))
        return self._described[source]

    def _inherited(self, connection: Connection, source: Source) -> list[BookRecord]:
        """Return the harvests that split or merged land gave under its former numbers."""
        if source.book != tables.harvests.name:
            return []
        (year, holding), as_of = source.key, self._draft.as_of
        former = lineage_in(connection, self._draft.crop_year, as_of).with_ancestors([str(holding)])
        rows = (get_as_of(connection, Harvest, (year, one), as_of) for one in sorted(former))
        return [row for row in rows if row]

    def _holdings(self, unit: UnitKey) -> set[str]:
        if not self._units:
            year, as_of = self._draft.crop_year, self._draft.as_of
            with self._office.reading() as connection:
                areas = rows_as_of(connection, tables.areas, Area._fields, as_of)
                span = ("crop_year", year, year)
                rows = rows_as_of(
                    connection, tables.registrations, Registration._fields, as_of, span
                )
                decided = as_records(decisions_as_of(connection, year, as_of), Decision)
            units = form_units(
                as_records(rows, Registration),
                enlarged_areas(as_records(areas, Area), year),
                self._draft.rules["rates"]["large_planter_area"][0],
                MissingFigureLog(),
            )
            units += [pool.unit for pool in form_pools(units, Decisions(decided, year))]
            self._units = {one.key: {held.holding for held in one.holdings} for one in units}
        return self._units.get(unit, set())


def origin_of(office: Office, rows: Sequence[BookRecord]) -> str:
    """Say which files and rows these records came from, or who typed them."""
    files: dict[str, list[int]] = defaultdict(list)
    typed = []
    for row in rows:
        if row.source_file:
            files[row.source_file].append(row.source_row or 0)
        else:
            typed.append(row.entry)
    parts = [_rows_of(file, sorted(numbers)) for file, numbers in files.items()]
    if len(typed) == 1:
        with office.reading() as connection:
            _login, who, at = signature(connection, typed[0])
        parts.append(_("typed by {who} on {day}", who=who, day=current().date(local_day(at))))
    elif typed:
        parts.append(_("{count} typed rows", count=len(typed)))
    if len(rows) == 1 and isinstance(rows[0], AssessedYield | Rate):
        parts.append(rows[0].source)
    return "; ".join(parts) or _("no row")


def _rows_of(file: str, rows: Sequence[int]) -> str:
    if len(rows) == 1:
        return _("{file}, row {row}", file=file, row=rows[0])
    if len(rows) <= _ROWS_NAMED:
        return _("{file}, rows {rows}", file=file, rows=", ".join(map(str, rows)))
    return _("{count} rows of {file}", count=current().number(len(rows)), file=file)
