"""The journal as a spreadsheet."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.office.audit.journal import changes_in
from sifdesk.office.core.office import Office
from sifdesk.sheets.formats.csv_writer import write_csv
from sifdesk.store.rows import Record

_OF_ENTRY = ("entry", "at", "who", "station", "action", "subject")
_OF_CHANGE = ("table", "record", "field", "before", "after")


def export_journal(
    office: Office, entries: Sequence[Record], path: Path, progress: Progress = no_progress
) -> None:
    def rows() -> Iterator[list[str]]:
        for done, entry in enumerate(entries):
            for change in changes_in(office, entry["entry"]):
                progress(_("Exporting the journal"), done, len(entries))
                yield [
                    *(str(entry[name]) for name in _OF_ENTRY),
                    *map(change.__getitem__, _OF_CHANGE),
                ]

    write_csv(path, [*_OF_ENTRY, *_OF_CHANGE], rows(), "utf-8-sig")
