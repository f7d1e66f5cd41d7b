"""A history of harvests, each as a percentage of the insurable sugar: read, checked and kept."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.language.folding import fold
from sifdesk.law.estimate import HIGHEST_HARVEST
from sifdesk.law.messages import N_
from sifdesk.law.quantities import BasisPoints, Measure, Quantity, plain
from sifdesk.office.books.change_set import Plan, Total
from sifdesk.office.books.file_tables import FileTable
from sifdesk.office.books.incoming import BAD, ParsedImport
from sifdesk.office.core.columns import Column, Kind, number_column, year_column
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem
from sifdesk.office.imports.original_files import keep_files
from sifdesk.office.outlook.starting_point import starting_point
from sifdesk.store.records import read
from sifdesk.store.tables.outlook import PastHarvest

_LIKE_A_FRACTION: BasisPoints = 200  # 0.85 is meant as 85%
_YEAR = year_column("year", N_("Year"))
_HARVEST = replace(
    number_column("harvest_pct", N_("Harvest"), Measure.PERCENT), highest=HIGHEST_HARVEST
)
_AREA = Column("enlarged_area", N_("Enlarged area"), Kind.TEXT, optional=True)
HISTORY = FileTable(
    "harvest-history",
    N_("History of harvests"),
    (_YEAR, _HARVEST, _AREA),
    Right.ASSESS,
    {"year": ("crop year", "année"), "harvest_pct": ("harvest", "récolte")},
)


class History(NamedTuple):
    """An unbroken run of years, each with a harvest for every enlarged area."""

    file: str  # empty for the office's own
    harvests: Mapping[int, Mapping[str, BasisPoints]]  # by year, in order, and then by area


class HistoryRow(NamedTuple):
    year: int
    enlarged_area: str
    harvest: BasisPoints
    file: str
    row: int | None = None


def history_in(reading: ParsedImport, areas: Sequence[str]) -> History:
    """Return the history that a file holds, or raise BadRows with all that is wrong with it."""
    if reading.problems:  # a row that cannot be read would also look like a gap
        raise BadRows(reading.in_own_words(reading.problems))
    return history_of(_rows_in(reading), areas)


def history_of(rows: Sequence[HistoryRow], areas: Sequence[str]) -> History:
    """Check rows for gaps, repeats, unknown areas and absurd percentages, or raise BadRows."""
    if not rows:
        raise BadRows([Problem("", None, "", None, _("None of the files has any rows."))])
    known = {fold(area): area for area in areas} | {"": ""}
    problems, file = [], rows[0].file
    by_year: dict[int, dict[str, HistoryRow]] = defaultdict(dict)
    for row in rows:
        year, area = by_year[row.year], known.get(fold(row.enlarged_area))
        place = (row.file, row.row)
        if area is None:
            expected = _("one of the approved year's areas: {areas}", areas=", ".join(areas))
            problems.append(Problem(*place, _AREA.name, row.enlarged_area, expected))
        elif area in year:
            repeated = f"{row.year} ({area})" if area else row.year
            text = _(
                "The year {year} is repeated: it is in row {row} too.",
                year=repeated,
                row=year[area].row or 0,
            )
            problems.append(Problem(*place, _YEAR.name, None, text))
        else:
            year[area] = row
        if 0 < row.harvest <= _LIKE_A_FRACTION:
            expected = _("a percentage such as 85, and not a fraction such as 0.85")
            problems.append(Problem(*place, _HARVEST.name, plain(row.harvest, 2), expected))
    problems += (Problem(file, None, "", None, text) for text in _gaps(by_year, areas))
    if problems:
        raise BadRows(problems)
    harvests = {
        year: {area: (given.get(area) or given[""]).harvest for area in areas}
        for year, given in sorted(by_year.items())
    }
    return History(file, harvests)


def imported_history(connection: Connection, areas: Sequence[str]) -> History | None:
    """Return the history that the office imported, if it has one."""
    stored = read(connection, PastHarvest)
    rows = [HistoryRow(one.year, one.enlarged_area, one.harvest, one.file) for one in stored]
    try:
        return history_of(rows, areas) if rows else None
    except BadRows as error:  # the enlarged areas have changed since
        advice = _("The imported history does not fit this year's areas. Import it again.")
        raise Refused(f"{advice} {error.problems[0]}") from error


def preview_history(office: Office, reading: ParsedImport, crop_year: int) -> Plan:
    """Return what is wrong with a file, as a history for an outlook from this year."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        areas = starting_point(connection, crop_year).areas
    try:
        history_in(reading, areas)
    except BadRows as refusal:
        return Plan([], list(refusal.problems), list(reading.notices))
    rows = Total(_(HISTORY.title), None, len(_rows_in(reading)), None)
    return Plan([], [], list(reading.notices), totals=[rows])


def describe_file(reading: ParsedImport) -> str:
    """Say which years a file that has no problems holds."""
    rows = _rows_in(reading)
    worst = min(rows, key=lambda row: row.harvest)
    return _(
        "The harvests run from {first} to {last}, and the worst is {harvest} in {year}. They "
        "replace any history that was imported before.",
        first=min(row.year for row in rows),
        last=max(row.year for row in rows),
        harvest=current().quantity(Quantity(worst.harvest, Measure.PERCENT)),
        year=worst.year,
    )


def import_history(office: Office, reading: ParsedImport, crop_year: int) -> None:
    """Keep a file's history in place of the one that was imported before."""
    with office.changing(Right.ASSESS, "import history") as change:
        history_in(reading, starting_point(change.connection, crop_year).areas)
        rows = [
            PastHarvest(year=year, enlarged_area=area, harvest=harvest, file=file)
            for year, area, harvest, file, _row in _rows_in(reading)
        ]
        keys = {row.key for row in rows}
        change.delete(*(old for old in read(change.connection, PastHarvest) if old.key not in keys))
        change.save(*rows)
        keep_files(change, reading)


def _rows_in(reading: ParsedImport) -> list[HistoryRow]:
    rows = []
    for batch in reading.batches:
        areas = batch.cells.get(_AREA, [""] * len(batch.rows))
        lines = zip(batch.rows, batch.cells[_YEAR], areas, batch.cells[_HARVEST], strict=True)
        rows += [
            HistoryRow(year, area or "", harvest, batch.file, row)
            for row, year, area, harvest in lines
            if BAD not in (year, area, harvest)
        ]
    return rows


def _gaps(by_year: Mapping[int, Mapping[str, HistoryRow]], areas: Sequence[str]) -> Iterator[str]:
    for before, after in pairwise(sorted(by_year)):
        if after > before + 1:
            lacking = f"{before + 1}–{after - 1}" if after > before + 2 else str(before + 1)
            yield _("The history has a gap: there is no harvest for {years}.", years=lacking)
    for year, given in sorted(by_year.items()):
        if given and "" not in given and (left := [area for area in areas if area not in given]):
            yield _(
                "The history has a gap: {year} has no harvest for {areas}.",
                year=year,
                areas=", ".join(left),
            )
