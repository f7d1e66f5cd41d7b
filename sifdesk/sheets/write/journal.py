"""Writes the journal as a spreadsheet."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.office.audit.journal import EntrySummary, changes_in
from sifdesk.office.core.office import Office
from sifdesk.sheets.formats.csv_writer import write_csv

_OF_ENTRY = ("entry", "at", "who", "station", "action", "subject")
_OF_CHANGE = ("table", "record", "field", "before", "after")


def export_journal(
    office: Office, entries: Sequence[EntrySummary], path: Path, progress: Progress = no_progress
) -> None:
    """Write a CSV line for each change that these entries made."""

    def rows() -> Iterator[list[str]]:
        for done, entry in enumerate(entries):
            number, at, who, station, action, subject, _tables = entry
            for table, record, change in changes_in(office, number):
                progress(_("Exporting the journal"), done, len(entries))
                yield [str(number), at, who, station, action, subject, table, record, *change]

    write_csv(path, [*_OF_ENTRY, *_OF_CHANGE], rows(), "utf-8-sig")
