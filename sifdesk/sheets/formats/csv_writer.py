"""Writing CSV that a spreadsheet shows and never runs."""

import csv
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from sifdesk.files import replacing

# Export puts an apostrophe before text that a spreadsheet would run; import takes it off.
FORMULA = re.compile(r"['\s]*[=+\-@]")


def escape_formula(text: str | Decimal) -> str:
    """Return text that a spreadsheet will show and not run. A figure keeps its minus sign."""
    if isinstance(text, Decimal):
        return f"{text:f}"
    return text if text[:1].isalnum() or not FORMULA.match(text) else f"'{text}"


def write_csv(
    path: Path,
    heading: Sequence[str],
    rows: Iterable[Sequence[str | Decimal]],
    encoding: str = "utf-8",
) -> None:
    """Write a CSV file, which appears whole or not at all."""
    with replacing(path) as scratch, scratch.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(escape_formula, heading))
        writer.writerows(map(escape_formula, row) for row in rows)
