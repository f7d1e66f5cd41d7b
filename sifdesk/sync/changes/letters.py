"""Letters printed in the field go to the office's register. None there is ever replaced."""

import json
import re
import zlib
from collections.abc import Iterable
from datetime import datetime
from itertools import count

from sqlalchemy import Connection, select

from sifdesk.store import tables
from sifdesk.store.records import get, read
from sifdesk.store.rows import attachment
from sifdesk.store.schema import Scalar, from_stored
from sifdesk.store.tables.letters import IssuedLetter, letters
from sifdesk.store.tables.stations import LETTERS_TO_THE_OFFICE
from sifdesk.sync.bundle.contents import Copies
from sifdesk.sync.bundle.tables import all_fit, columns_of
from sifdesk.sync.changes.apply import Writes

_PICTURE = re.compile('"([0-9a-f]{64})"')
_LARGEST = 50 * 2**20  # of the letters in one attachment, unpacked


def goes_to_the_office(reference: str) -> bool:
    return reference.startswith(LETTERS_TO_THE_OFFICE)


def issued_since(connection: Connection, since: int) -> Copies:
    """Return the letters that were printed in the field after a journal entry."""
    columns = columns_of(letters)
    query = select(*letters.c[columns]).where(letters.c.entry > since)
    rows = connection.execute(query.order_by(letters.c.batch, letters.c.number))
    in_the_field = [tuple(row) for row in rows if goes_to_the_office(row.reference)]
    return Copies(list(columns), in_the_field, [])


def pictures_of(connection: Connection, rows: Iterable[IssuedLetter]) -> set[str]:
    """Return the digests of the letters' logo and photos, which a reprint needs."""
    return {digest for row in rows for digest in _PICTURE.findall(_frozen_content(connection, row))}


def writes_for_letters(connection: Connection, issued: Copies, laptop: str, batch: int) -> Writes:
    """Return the writes that put a laptop's letters in the office's register.

    Raise ValueError unless each is a letter of the field that came with its content.
    """
    writes, columns = Writes(letters), columns_of(letters)
    taken: set[str] = set()
    for cells in issued.rows:
        if tuple(issued.columns) != columns or not all_fit(letters, columns, cells):
            raise ValueError(cells)
        values = dict(zip(columns, cells, strict=True))
        row = from_stored(IssuedLetter, values)
        _check(connection, row)
        alike = read(connection, IssuedLetter, letters.c.barcode == row.barcode)
        if row.substance in (one.substance for one in alike):
            continue
        # Two stations may print different letters under one reference. Its barcode finds both.
        reference = row.reference
        numbers = count(1)
        while reference in taken or get(connection, IssuedLetter, reference):
            reference = f"{row.reference} ({laptop} {next(numbers)})"
        taken.add(reference)
        here: dict[str, Scalar] = {"reference": reference, "batch": batch, "number": len(taken)}
        writes.set_row(None, values | here | {"posted_on": None, "returned_on": None})
    return writes


def _check(connection: Connection, row: IssuedLetter) -> None:
    datetime.fromisoformat(row.issued_at)
    line = _frozen_content(connection, row)
    letter = json.loads(line)
    sound = (
        row.matter.startswith(LETTERS_TO_THE_OFFICE)
        and row.reference.startswith(row.matter)
        and isinstance(letter, dict)
        and letter.get("reference") == row.reference
        and letter.get("kind") == row.kind
        and letter.get("barcode") == row.barcode
    )
    if not sound:
        raise ValueError(row.reference)


def _frozen_content(connection: Connection, row: IssuedLetter) -> str:
    stored = tables.attachments.c.digest
    if not connection.scalar(select(stored).where(stored == row.digest)):
        raise ValueError(row.digest)
    try:
        packed = attachment(connection, row.digest)
        lines = zlib.decompressobj().decompress(packed, _LARGEST).decode().split("\n")
        return str(lines[row.place])
    except (zlib.error, IndexError) as error:
        raise ValueError(row.digest) from error
