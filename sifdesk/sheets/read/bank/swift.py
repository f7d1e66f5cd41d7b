"""Reads SWIFT's MT940.

Each field is read by itself with mt-940's pattern for it, so that a fault names its line.
"""

import re
from datetime import date

from mt940.tags import BalanceBase
from mt940.tags import Statement as StatementLine

from sifdesk.language import _
from sifdesk.law.quantities import Cents
from sifdesk.office.bank.statement_files import FileLine, Statement
from sifdesk.sheets.formats.grid import UnreadableFile

_FIELD = re.compile(r"(?:.*\{4:|[\x01\x03])?:([0-9]{2}[A-Z]?|NS):(.*)")
_ENVELOPE = re.compile(r"-?[\x01\x03]*$|-?\}|\{[1-5]:")
_BALANCE = re.compile(BalanceBase.pattern, re.VERBOSE)
_LINE = re.compile(StatementLine.pattern, re.VERBOSE)
_AMOUNT = re.compile(r"([0-9]{1,13})(?:,([0-9]{0,2})0*)?")
_WIDTH = 65  # of a line of details, which a bank breaks even within a word


def mt940_statements(text: str, file: str) -> list[Statement]:
    """Return a file's statements, or raise UnreadableFile."""
    found = [Statement(file, [])]
    previous = ""
    for number, tag, lines in _fields(text):
        if tag[:2] in ("20", "25", "28", "60") and found[-1].opening is not None:
            found.append(Statement(file, [], account=found[-1].account))
        try:
            _read_field(found[-1], tag[:2], lines, follows_a_line=previous == "61")
        except ValueError:
            why = _("The field :{tag}: on line {line} cannot be read.", tag=tag, line=number)
            raise UnreadableFile(why) from None
        previous = previous if tag in ("86", "NS") else tag
    if any(one.opening is None or one.closing is None for one in found):
        raise UnreadableFile(
            _("A statement lacks its opening or closing balance. The file may be cut off.")
        )
    return found


def _fields(text: str) -> list[tuple[int, str, list[str]]]:
    """Return each field's first line number, its tag and its lines."""
    fields: list[tuple[int, str, list[str]]] = []
    for number, line in enumerate(re.split(r"\r\n|\n|\r", text), 1):
        if start := _FIELD.match(line):
            fields.append((number, start[1], [start[2]]))
        elif fields and not _ENVELOPE.match(line.strip()):
            fields[-1][2].append(line)
    return fields


def _read_field(statement: Statement, tag: str, lines: list[str], *, follows_a_line: bool) -> None:
    first = lines[0].strip()
    if tag == "25":
        statement.account = first
    elif tag == "28" and (digits := re.match("[0-9]{1,9}", first)):
        statement.sequence = int(digits[0])
    elif tag == "60":
        statement.opened_on, statement.opening = _balance(first, statement)
    elif tag == "62":
        statement.closed_on, statement.closing = _balance(first, statement)
    elif tag == "61":
        statement.lines.append(_line(first, " ".join(lines[1:])))
    elif tag == "86" and follows_a_line:
        line = statement.lines[-1]
        more = "".join(part if len(part) in (_WIDTH - 4, _WIDTH) else f"{part} " for part in lines)
        statement.lines[-1] = line._replace(details=" ".join(f"{line.details} {more}".split()))


def _balance(text: str, statement: Statement) -> tuple[date, Cents]:
    parts = _BALANCE.fullmatch(text)
    if not parts:
        raise ValueError(text)
    statement.currencies.add(parts["currency"])
    return _day(parts), _amount(parts)


def _line(text: str, details: str) -> FileLine:
    parts = _LINE.match(text)
    if not parts or not parts["id"]:
        raise ValueError(text)
    day = valued = _day(parts)
    if (parts["entry_month"] or "").strip():  # booked near its value date, maybe in another year
        month = int(parts["entry_month"])
        year = valued.year + round((valued.month - month) / 12)
        day = date(year, month, int(parts["entry_day"] or ""))
    # Some banks write more than the 16 characters that the standard allows.
    reference = text[parts.end("id") :].partition("//")[0].strip()
    reference = "" if reference == "NONREF" else reference
    return FileLine(day, _amount(parts), reference, details.strip())


def _day(parts: re.Match[str]) -> date:
    return date(2000 + int(parts["year"]), int(parts["month"]), int(parts["day"]))


def _amount(parts: re.Match[str]) -> Cents:
    digits = _AMOUNT.fullmatch(parts["amount"])
    if not digits:
        raise ValueError(parts["amount"])
    cents = int(digits[1] + (digits[2] or "").ljust(2, "0"))
    return cents if parts["status"] in ("C", "RD") else -cents  # RD reverses a debit
