"""From files and folders to their sheets of cells."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.office.books.incoming import Original, ParsedImport
from sifdesk.office.core.validation import Problem
from sifdesk.sheets.formats import limits
from sifdesk.sheets.formats.csv_reader import text_grid
from sifdesk.sheets.formats.grid import Grid, NoSheets, UnreadableFile
from sifdesk.sheets.formats.workbook_reader import is_workbook, workbook_grids

SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
    *(".htm", ".html", ".mht", ".mhtml", ".xml"),
)
_OFTEN_NO_SHEET = (".htm", ".html", ".mht", ".mhtml", ".xml")  # so passed over in a folder


def files_in(
    paths: Sequence[Path],
    reading: ParsedImport,
    encoding: str | None,
    progress: Progress = no_progress,
) -> Iterator[tuple[str, bool, list[Grid]]]:
    """Yield each readable file's name, whether it was chosen by itself, and its visible sheets.

    A file that cannot be read is added to the reading's problems.
    """
    files = list(_files(paths, reading))
    names, taken = [file.name for file, _chosen in files], set()
    for done, (file, chosen) in enumerate(files):
        name = file.name if names.count(file.name) == 1 else f"{file.parent.name}/{file.name}"
        name = (file.as_posix() if name in taken else name).encode(errors="replace").decode()
        taken.add(name)
        progress(_("Reading {file}", file=name), done, len(files))
        try:
            content = content_of(file)
            grids = grids_of(content, name, encoding)
        except UnreadableFile as error:
            is_other = isinstance(error, NoSheets) and file.suffix.lower() in _OFTEN_NO_SHEET
            if chosen or not is_other:
                reading.problems.append(Problem(name, None, "", None, str(error)))
            continue
        grids = _visible(grids, name, content, reading)
        yield name, chosen, grids


def _visible(grids: list[Grid], name: str, content: bytes, reading: ParsedImport) -> list[Grid]:
    """Return a file's sheets with their original, and give notice of the hidden ones."""
    for grid in grids:
        grid.original = Original(name, content, grid.encoding)
        if grid.hidden:
            reading.notice(_("{file} is a hidden sheet, so it was skipped.", file=grid.place))
    return [grid for grid in grids if not grid.hidden]


def grids_of(content: bytes, name: str, encoding: str | None = None) -> list[Grid]:
    """Return a file's sheets. Its content says whether it is a workbook, whatever its name."""
    if is_workbook(content):
        return workbook_grids(content, name, Path(name).stem, encoding)
    return [text_grid(content, name, Path(name).stem, encoding)]


def _files(paths: Sequence[Path], reading: ParsedImport) -> Iterator[tuple[Path, bool]]:
    """Yield each file, and whether it was chosen by itself rather than found in a folder."""
    for path in dict.fromkeys(paths):
        if not path.is_dir():
            yield path, True
            continue
        try:
            inside = sorted(path.iterdir())
        except OSError as error:
            reading.problems.append(Problem(path.name, None, "", None, _cannot_open(error)))
            continue
        for file in inside:
            hidden = file.name.startswith((".", "~$"))  # Excel's locks, and a Mac's side files
            if file.suffix.lower().strip() in SUFFIXES and file.is_file() and not hidden:
                yield file, False


def content_of(file: Path) -> bytes:
    """Return a file's bytes, or raise UnreadableFile."""
    try:
        limits.check_size(file.stat().st_size)
        content = bytearray()
        with file.open("rb") as stream:
            while chunk := stream.read(16 * limits.MEGABYTE):  # a pipe has no size to ask for
                content += chunk
                limits.check_size(len(content))
    except OSError as error:
        raise UnreadableFile(_cannot_open(error)) from error
    return bytes(content)


def _cannot_open(error: OSError) -> str:
    return _("cannot be opened: {cause}", cause=error.strerror or str(error))
