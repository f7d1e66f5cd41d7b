"""The most that is read from one file, chosen so that reading it takes under 2 GB of memory."""

from sifdesk.language import _, current
from sifdesk.sheets.formats.grid import UnreadableFile

MEGABYTE = 1_000_000
LARGEST_FILE = 120 * MEGABYTE
LARGEST_UNPACKED = 500 * MEGABYTE
MOST_TEXT = 100_000_000  # characters in the cells of a workbook
LONGEST_LINE = 1_000_000  # characters
MOST_ROWS = 1_500_000
MOST_COLUMNS = 1_000
MOST_CELLS = 6_000_000  # rows times columns, over all the sheets
MOST_CSV_CELLS = 17_000_000  # which need no library, and so take less memory
MOST_DIFFERENT = 5_000_000  # values in a CSV file, where equal ones share their memory
MOST_PARTS = 2_000  # sheets, or files packed in a workbook
DEEPEST = 64  # XML elements within one another


def check_size(size: int) -> None:
    if size > LARGEST_FILE:
        raise past_limit(_("megabytes"), LARGEST_FILE // MEGABYTE)


def check_unpacked(size: int) -> None:
    if size > LARGEST_UNPACKED:
        raise past_limit(_("megabytes once unpacked"), LARGEST_UNPACKED // MEGABYTE)


def check_text(characters: int) -> None:
    if characters > MOST_TEXT:
        raise past_limit(_("characters of text"), MOST_TEXT)


def check_repeats(characters: int, size: int) -> None:
    """Refuse a small file that asks, by repeating itself, for the work of a huge one."""
    if characters > (most := MEGABYTE + 10 * size):
        raise past_limit(_("characters in repeated rows, cells and spaces"), most)


def check_parts(parts: int) -> None:
    if parts > MOST_PARTS:
        raise past_limit(_("sheets and other parts"), MOST_PARTS)


def check_extent(rows: int, columns: int, cells_elsewhere: int = 0, most: int = MOST_CELLS) -> None:
    """Refuse a sheet with too many rows or columns, or a file with too many cells."""
    if rows > MOST_ROWS:
        raise past_limit(_("rows"), MOST_ROWS)
    if columns > MOST_COLUMNS:
        raise past_limit(_("columns"), MOST_COLUMNS)
    if rows * columns + cells_elsewhere > most:
        raise past_limit(_("cells"), most)


def check_tag(length: int) -> None:
    if length > LONGEST_LINE:
        raise past_limit(_("characters in one tag"), LONGEST_LINE)


def too_deep() -> UnreadableFile:
    return past_limit(_("levels of nesting"), DEEPEST)


def past_limit(what: str, most: int) -> UnreadableFile:
    """Return the error for a file that has more than the `most` of something."""
    return UnreadableFile(
        _(
            "this file exceeds the limit of {most} {what}; copy the rows that you need into a new "
            "file, or divide it",
            most=current().number(most),
            what=what,
        )
    )
