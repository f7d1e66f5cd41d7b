"""The one way in for any file of rows: the books, or another table of typed columns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.office.books.edits import Edit
from sifdesk.office.books.file_tables import Readable
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.core.validation import Problem
from sifdesk.office.imports.mill_layouts import Layout
from sifdesk.sheets.formats.open_file import files_in
from sifdesk.sheets.read.books import read_books, read_file_of
from sifdesk.sheets.read.sheet import SheetRules


@dataclass(frozen=True)
class ReadingChoices:
    """The user's choices for reading files. None leaves a matter to the file."""

    layout: Layout | None = None
    mark: str | None = None
    month_first: bool | None = None
    encoding: str | None = None
    answers: Mapping[str, str] = field(default_factory=dict)  # by each question's flag
    edits: Sequence[Edit] = ()

    def applied_to(self, layout: Layout) -> Layout:
        """Return the layout with these choices in place of its own."""
        return layout.with_choices(self.mark, self.month_first, self.encoding)


Reader = Callable[[Sequence[Path], ReadingChoices, Progress], ParsedImport]
AS_SAVED = ReadingChoices()


def read_any_books(
    paths: Sequence[Path], choices: ReadingChoices = AS_SAVED, progress: Progress = no_progress
) -> ParsedImport:
    """Read files as whichever books they are, or in the chosen layout."""
    if choices.layout:
        from sifdesk.sheets.read.mill_layouts import read_in_layout

        layout = choices.applied_to(choices.layout)
        return read_in_layout(paths, layout, progress, choices.answers, choices.edits)
    return read_books(
        paths,
        choices.mark,
        progress,
        month_first=choices.month_first,
        encoding=choices.encoding,
        answers=choices.answers,
        edits=choices.edits,
    )


def read_table(
    table: Readable,
    paths: Sequence[Path],
    choices: ReadingChoices = AS_SAVED,
    progress: Progress = no_progress,
    *,
    tidy: Callable[[object], object] | None = None,
) -> ParsedImport:
    """Read files as one given table, into a batch for each sheet. `tidy` alters each cell first."""
    if choices.layout:
        from sifdesk.sheets.read.mill_layouts import read_in_layout

        layout = choices.applied_to(choices.layout)
        return read_in_layout(paths, layout, progress, choices.answers, choices.edits, table, tidy)
    reading = ParsedImport(answers=choices.answers, edits=choices.edits)
    rules = SheetRules(choices.mark, choices.month_first, tidy)
    for name, _chosen, grids in files_in(paths, reading, choices.encoding, progress):
        read_file_of(table, name, grids, rules, reading)
    if not reading.batches and not reading.problems:
        reading.problems.append(Problem("", None, "", None, _("None of the files has any rows.")))
    return reading
