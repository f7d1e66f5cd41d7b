"""Reads the Syndicate's remittance."""

from collections.abc import Sequence
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.core.validation import Problem
from sifdesk.office.money.remittance_files import REMITTANCE
from sifdesk.sheets.read.tables import AS_SAVED, ReadingChoices, read_table


def read_remittance(
    paths: Sequence[Path], choices: ReadingChoices = AS_SAVED, progress: Progress = no_progress
) -> ParsedImport:
    """Read a remittance, which must be on one sheet."""
    reading = read_table(REMITTANCE, paths, choices, progress)
    reading.batches[:] = [batch for batch in reading.batches if batch.rows] or reading.batches[:1]
    for batch in reading.batches[1:]:
        why = _(
            "a remittance must be on one sheet, but this file has more; import each sheet "
            "separately"
        )
        reading.problems.append(Problem(batch.file, None, "", None, why))
    return reading
