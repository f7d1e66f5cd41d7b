"""Adds up a mill's lines, one for each load, into one harvest for each holding."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from sifdesk.language import _, ngettext
from sifdesk.language.folding import fold
from sifdesk.law.quantities import half_up
from sifdesk.office.books.change_set import problem_in
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.incoming import BAD, Batch, ParsedImport
from sifdesk.office.core.columns import Column
from sifdesk.office.core.validation import Problem
from sifdesk.office.imports.mill_layouts import AREA_REPEATS
from sifdesk.store.schema import from_stored
from sifdesk.store.tables.books import Harvest

_HOLDING, _AREA, _CANE = map(HARVESTS.column, ("holding", "area_harvested", "cane"))


def add_up_loads(reading: ParsedImport, areas: str) -> list[Batch]:
    """Return one harvest for each holding in all the files, placed at the first of its lines."""
    present = [column for column in HARVESTS.columns if column in reading.batches[0].cells]
    if _CANE not in present:
        fault = _("this column is needed to add up lines")
        reading.problems.append(Problem("", None, _CANE.name, None, fault))
        return []
    by_holding: dict[tuple[int, str], list[Harvest]] = defaultdict(list)
    for batch in reading.batches:
        for load in _loads_in(batch):
            by_holding[load.crop_year, fold(load.holding).lstrip("0")].append(load)
    by_file = defaultdict(list)
    for loads in by_holding.values():
        reading.problems += _disagreements(loads, areas)
        harvest = _total(loads, areas)
        by_file[harvest.source_file or ""].append(harvest)
    reading.notices.append(_summary(sum(map(len, by_holding.values())), len(by_holding)))
    return [
        Batch(
            HARVESTS,
            file,
            [harvest.source_row for harvest in harvests],
            {column: list(map(column.value_in, harvests)) for column in present},
        )
        for file, harvests in by_file.items()
    ]


def _loads_in(batch: Batch) -> Iterator[Harvest]:
    """Yield each line that could be read. A figure that the file lacks is 0, and is not kept."""
    fields = [column.field for column in batch.cells]
    lacking = {column.field: 0 for column in HARVESTS.columns if not column.optional}
    for row, *cells in zip(batch.rows, *batch.cells.values(), strict=True):
        if BAD not in cells:
            given = dict(zip(fields, cells, strict=True), source_file=batch.file, source_row=row)
            yield from_stored(Harvest, lacking | given)


def _disagreements(loads: list[Harvest], areas: str) -> Iterator[Problem]:
    first = loads[0]
    for load in loads:
        if fold(load.holding) != fold(first.holding):  # 7 and 007: one holding, or two?
            yield _disagreement(_HOLDING, load, first)
        elif areas == AREA_REPEATS and load.area_harvested != first.area_harvested:
            yield _disagreement(_AREA, load, first)


def _disagreement(column: Column, load: Harvest, first: Harvest) -> Problem:
    expected = _(
        '"{value}" as in {file}, row {row}, which is about the same record',
        value=column.written(column.value_in(first)),
        file=first.source_file or "",
        row=first.source_row or "",
    )
    found = column.written(column.value_in(load))
    return problem_in(load, column.name, expected)._replace(value=found)


def _total(loads: list[Harvest], areas: str) -> Harvest:
    """Add up one holding's loads. Extraction is weighted by cane."""
    first = loads[0]
    all_areas = sum(load.area_harvested for load in loads)
    cane = sum(load.cane for load in loads)
    sugar = sum(load.cane * load.extraction for load in loads)
    return replace(
        first,
        area_harvested=first.area_harvested if areas == AREA_REPEATS else all_areas,
        cane=cane,
        extraction=half_up(sugar, cane) if cane else first.extraction,
    )


def _summary(lines: int, harvests: int) -> str:
    return ngettext(
        "{count} line makes {harvests}. Extraction is weighted by cane.",
        "{count} lines are added up into {harvests}. Extraction is weighted by cane.",
        lines,
        harvests=ngettext("{count} harvest", "{count} harvests", harvests),
    )
