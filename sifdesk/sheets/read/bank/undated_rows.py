"""Reads the rows that a bank leaves without a date."""

from sifdesk.office.bank import statement_files as files
from sifdesk.office.books.incoming import BAD, Batch, ParsedImport

_FIGURES = (files.AMOUNT, files.DEBIT, files.CREDIT, files.BALANCE)
_TEXTS = (files.REFERENCE, files.DETAILS, files.REMARKS)


def complete_undated_rows(batch: Batch, reading: ParsedImport) -> None:
    """Join a row of text alone to the line above, and date a later line of the same day.

    Such a line must have a running balance, which proves that it is no total.
    """
    undated = {
        one.row: one
        for one in reading.problems
        if (one.file, one.column, one.value) == (batch.file, files.DAY.name, "")
    }
    if not undated:
        return
    cells = {column: list(values) for column, values in batch.cells.items()}
    kept, settled = [0], set()
    for at, row in enumerate(batch.rows[1:], 1):
        above = kept[-1]
        if row not in undated or cells[files.DAY][above] is BAD:
            kept.append(at)
            continue
        figures = [x for x in _FIGURES if x in cells and cells[x][at] is not None]
        if figures:
            kept.append(at)
            if files.BALANCE not in figures:
                continue
            cells[files.DAY][at] = cells[files.DAY][above]
        else:
            for texts in (cells[column] for column in _TEXTS if column in cells):
                if BAD not in (texts[above], texts[at]):
                    texts[above] = " ".join(filter(None, (texts[above], texts[at])))
        settled.add(undated[row])
    batch.rows = [batch.rows[at] for at in kept]
    batch.cells = {column: [values[at] for at in kept] for column, values in cells.items()}
    reading.problems[:] = [one for one in reading.problems if one not in settled]
