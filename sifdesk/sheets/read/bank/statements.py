"""Reads files as bank statements. Their content says which format they are in."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.office.bank import statement_files as files
from sifdesk.office.bank.statement_files import STATEMENT, Statement, StatementReading
from sifdesk.office.books.incoming import Batch, ColumnCells, Original
from sifdesk.office.core.columns import Column
from sifdesk.office.core.validation import Problem
from sifdesk.sheets.formats.grid import UnreadableFile
from sifdesk.sheets.formats.open_file import content_of
from sifdesk.sheets.read.tables import AS_SAVED, ReadingChoices, read_table

SUFFIXES = (".sta", ".mt940", ".940", ".swi", ".camt", ".053")  # besides a spreadsheet's
# A value date stands for the date only in a sheet that has no other.
_BY_VALUE_DATE = replace(
    STATEMENT,
    other_headings={**STATEMENT.other_headings, files.DAY.name: ("value date", "date de valeur")},
)
_ISO_20022 = re.compile(r"\s*<.*(iso:20022|BkToCstmrStmt)", re.DOTALL)
_MT940 = re.compile(r"(^|\r|\{4:|\x01):(25|60[FM]):", re.MULTILINE)


def read_statements(
    paths: Sequence[Path], choices: ReadingChoices = AS_SAVED, progress: Progress = no_progress
) -> StatementReading:
    """Read the statements in some files."""
    own = StatementReading()
    sheets = [path for path in paths if not _read_bank_format(path, choices, own)]
    reading = own
    if sheets:
        from sifdesk.sheets.read.bank.spreadsheet import sheet_statement

        found = read_table(STATEMENT, sheets, choices, progress)
        if not found.batches and (valued := read_table(_BY_VALUE_DATE, sheets, choices)).batches:
            found = valued
        reading = StatementReading(**vars(found))
        reading.statements += filter(None, [sheet_statement(b, reading) for b in reading.batches])
        reading.statements += own.statements
        reading.problems += own.problems
        reading.notices += own.notices
        reading.batches += own.batches
        reading.bank_files |= own.bank_files
    for statement in reading.statements:
        _complete(statement, reading)
        reading.faults += [Problem(statement.file, None, "", None, f) for f in statement.faults()]
    reading.faults[:] = dict.fromkeys(reading.faults)
    return reading


def _read_bank_format(path: Path, choices: ReadingChoices, reading: StatementReading) -> bool:
    """Read a file if it is camt.053 or MT940, and tell whether it is."""
    name = path.name.encode(errors="replace").decode()
    name = f"{path.parent.name}/{name}" if name in reading.bank_files else name
    try:
        content = content_of(path)
        if not content.strip():
            raise UnreadableFile(_("The file is empty. Download the statement again."))
        start = _decoded(content[:4000], choices.encoding)
        if _ISO_20022.match(start):
            from sifdesk.sheets.read.bank.camt import camt_statements

            found = camt_statements(content, name, reading)
        elif _MT940.search(start) and not content.startswith((b"PK", b"\xd0\xcf")):
            from sifdesk.sheets.read.bank.swift import mt940_statements

            found = mt940_statements(_decoded(content, choices.encoding), name)
        else:
            return False
    except UnreadableFile as error:
        reading.problems.append(Problem(name, None, "", None, str(error)))
        return True
    lines = [line for statement in found for line in statement.lines]
    cells: dict[Column, ColumnCells] = {
        files.DAY: [line.day.isoformat() for line in lines],
        files.REFERENCE: [line.reference for line in lines],
        files.DETAILS: [line.details for line in lines],
        files.AMOUNT: [line.amount for line in lines],
    }
    batch = Batch(STATEMENT, name, range(1, len(lines) + 1), cells)
    reading.statements += found
    reading.batches.append(batch)
    reading.bank_files[name] = Original(name, content)
    return True


def _decoded(content: bytes, encoding: str | None) -> str:
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig").replace("\0", "")
    except UnicodeDecodeError:
        text = content.removeprefix(b"\xef\xbb\xbf").decode(encoding or "cp1252", errors="replace")
        return text.replace("\0", "")


def _complete(statement: Statement, reading: StatementReading) -> None:
    """Work out one balance from the other, or say that there is none."""
    if not statement.lines:
        reading.warn(_("{file} has a statement with no lines.", file=statement.file))
    moved = sum(line.amount for line in statement.lines)
    if statement.opening is None and statement.closing is not None:
        statement.opening = statement.closing - moved
    elif statement.opening is not None and statement.closing is None:
        statement.closing = statement.opening + moved
    elif statement.opening is None:
        text = _(
            "{file} gives no balances, so a missing line or a gap cannot be noticed.",
            file=statement.file,
        )
        reading.warn(text)
