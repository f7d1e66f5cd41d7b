"""Letters printed in the field go to the office's register. None there is ever replaced."""

import json
import re
import zlib
from datetime import datetime
from itertools import count

from sqlalchemy import Connection, select

from sifdesk.store import tables
from sifdesk.store.rows import Record, attachment, fetch, find, records
from sifdesk.store.tables.letters import letters
from sifdesk.sync.bundle.contents import Copies
from sifdesk.sync.bundle.tables import all_fit, columns_of
from sifdesk.sync.changes.apply import Writes

# How the references of an acknowledgement, an inspection report and a provisional notice start.
_IN_THE_FIELD = ("FA/", "FI/", "FP/")
_PICTURE = re.compile('"([0-9a-f]{64})"')
_LARGEST = 50 * 2**20  # of the letters in one attachment, unpacked


def issued_since(connection: Connection, since: int) -> Copies:
    columns = columns_of(letters)
    query = select(*letters.c[columns]).where(letters.c.entry > since)
    rows = fetch(connection, query.order_by(letters.c.batch, letters.c.number))
    return Copies(list(columns), [row for row in rows if row[0].startswith(_IN_THE_FIELD)], [])


def pictures_in(connection: Connection, issued: Copies) -> set[str]:
    """The digests of the logo and photos, without which they could not be printed again."""
    rows = (dict(zip(issued.columns, row, strict=True)) for row in issued.rows)
    return {digest for row in rows for digest in _PICTURE.findall(_frozen(connection, row))}


def entering(connection: Connection, issued: Copies, laptop: str, batch: int) -> Writes:
    """Raises ValueError unless each is a letter of the field that came with its content."""
    writes, columns = Writes(letters), columns_of(letters)
    taken: set[str] = set()
    for cells in issued.rows:
        if tuple(issued.columns) != columns or not all_fit(letters, columns, cells):
            raise ValueError(cells)
        row = dict(zip(columns, cells, strict=True))
        _check(connection, row)
        alike = records(connection, select(letters).where(letters.c.barcode == row["barcode"]))
        if row["substance"] in (one["substance"] for one in alike):
            continue
        # Two stations may print different letters under one reference. Its barcode finds both.
        reference = row["reference"]
        numbers = count(1)
        while reference in taken or find(connection, letters, reference):
            reference = f"{row['reference']} ({laptop} {next(numbers)})"
        taken.add(reference)
        here = {"reference": reference, "batch": batch, "number": len(taken)}
        writes.put(None, row | here | {"posted_on": None, "returned_on": None})
    return writes


def _check(connection: Connection, row: Record) -> None:
    datetime.fromisoformat(row["issued_at"])
    line = _frozen(connection, row)
    letter = json.loads(line)
    sound = (
        row["matter"].startswith(_IN_THE_FIELD)
        and row["reference"].startswith(row["matter"])
        and isinstance(letter, dict)
        and all(letter.get(name) == row[name] for name in ("reference", "kind", "barcode"))
    )
    if not sound:
        raise ValueError(row["reference"])


def _frozen(connection: Connection, row: Record) -> str:
    if not find(connection, tables.attachments, row["digest"]):
        raise ValueError(row["digest"])
    try:
        packed = attachment(connection, row["digest"])
        lines = zlib.decompressobj().decompress(packed, _LARGEST).decode().split("\n")
        return str(lines[row["place"]])
    except (zlib.error, IndexError) as error:
        raise ValueError(row["digest"]) from error
