"""Adds up a mill's lines, one for each load, into one harvest for each holding."""

from collections import defaultdict
from typing import Any, NamedTuple

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.quantities import half_up
from sifdesk.office.books.definitions import HARVESTS
from sifdesk.office.books.incoming import BAD, Batch, ParsedImport
from sifdesk.office.core.validation import Problem
from sifdesk.office.imports.mill_layouts import AREA_REPEATS

_YEAR, _HOLDING, _AREA, _CANE, _EXTRACTION = HARVESTS.columns


class _Line(NamedTuple):
    file: str
    row: int | None
    year: Any
    holding: Any
    area: Any
    cane: Any
    extraction: Any


def added_up(reading: ParsedImport, areas: str) -> list[Batch]:
    """Over all the files. A harvest is placed at the first of its lines."""
    present = [column for column in HARVESTS.columns if column in reading.batches[0].cells]
    if _CANE not in present:
        fault = _("this column is needed to add up lines")
        reading.problems.append(Problem("", None, _CANE.name, None, fault))
        return []
    loads: dict[tuple[int, str], list[_Line]] = defaultdict(list)
    for batch in reading.batches:
        columns = [batch.cells.get(c) or [0] * len(batch.rows) for c in HARVESTS.columns]
        for cells in zip(batch.rows, *columns, strict=True):
            if BAD not in cells:
                line = _Line(batch.file, *cells)
                loads[line.year, fold(line.holding).lstrip("0")].append(line)
    files = defaultdict(list)
    for lines in loads.values():
        files[lines[0].file].append(_harvest(lines, areas, reading.problems))
    reading.notices.append(
        _(
            "Lines added up: {lines}. Harvests: {harvests}. Extraction is weighted by cane.",
            lines=sum(map(len, loads.values())),
            harvests=len(loads),
        )
    )
    return [
        Batch(
            HARVESTS,
            file,
            [harvest.row for harvest in harvests],
            {c: [harvest[2 + HARVESTS.columns.index(c)] for harvest in harvests] for c in present},
        )
        for file, harvests in files.items()
    ]


def _harvest(lines: list[_Line], areas: str, problems: list[Problem]) -> _Line:
    first = lines[0]
    for line in lines:
        differing = None
        if fold(line.holding) != fold(first.holding):  # 7 and 007: one holding, or two?
            differing = (_HOLDING, line.holding, first.holding)
        elif areas == AREA_REPEATS and line.area != first.area:
            differing = (_AREA, line.area, first.area)
        if differing:
            column, found, wanted = differing
            expected = _(
                '"{value}" as in {file}, row {row}, which has the same key',
                value=column.written(wanted),
                file=first.file,
                row=first.row or "",
            )
            problems.append(
                Problem(line.file, line.row, column.name, column.written(found), expected)
            )
    cane = sum(line.cane for line in lines)
    sugar = sum(line.cane * line.extraction for line in lines)
    return first._replace(
        area=first.area if areas == AREA_REPEATS else sum(line.area for line in lines),
        cane=cane,
        extraction=half_up(sugar, cane) if cane else first.extraction,
    )
