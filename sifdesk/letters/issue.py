"""Issuing letters. One that was issued before comes back as it was then, marked as a copy."""

import hashlib
import zlib
from base64 import b32encode
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _, language
from sifdesk.language.folding import fold
from sifdesk.law.messages import N_
from sifdesk.letters.document import Letter
from sifdesk.letters.stored import freeze, pack, thaw, unpack
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store.rows import Record, attachment, records
from sifdesk.store.tables.letters import letters as issued

_AT_A_TIME = 200  # letters to an attachment


class PreparedLetter(NamedTuple):
    """One letter of a run. It is kept compressed, since a run may hold the whole island's."""

    reference: str
    matter: str
    substance: str
    kind: str
    account: str
    addressee: str
    packed: bytes
    is_new: bool

    @property
    def frozen(self) -> str:
        return zlib.decompress(self.packed).decode()


class Run:
    """Letters that are ready to print, and that `issue` enters in the register."""

    def __init__(self, office: Office, letters: Iterable[Letter] = ()) -> None:
        self._office = office
        self.sheets: list[PreparedLetter] = []
        self.pictures: dict[str, bytes] = {}
        self._contents = lru_cache(maxsize=1024)(self._unpacked)
        self._given: dict[str, int] = defaultdict(int)  # new letters on each matter
        remaining = iter(letters)
        while some := list(islice(remaining, _AT_A_TIME)):
            with office.reading() as connection:
                earlier = _on_matters(connection, [letter.reference for letter in some])
            for letter in some:
                self._add(letter, earlier[letter.reference])

    def sort_for_posting(self) -> None:
        """By the last line of the address, then by name."""
        self.sheets.sort(
            key=lambda s: (s.kind, fold(s.addressee.split("\n")[-1]), fold(s.addressee))
        )

    def add_issued(self, row: Record, *, as_copy: bool = True) -> None:
        letter = thaw(self._contents(row["digest"])[row["place"]], self._picture)
        if as_copy:
            letter = replace(letter, stamp=language(letter.language).text(N_("COPY")))
        self._keep(letter, row["matter"], is_new=False)

    def issue(self) -> None:
        """Issuing the same run again enters nothing."""
        new = [sheet for sheet in self.sheets if sheet.is_new]
        if not new:
            return
        office, at = self._office, datetime.now(UTC).isoformat(timespec="seconds")
        right = Right.INSPECT if office.may(Right.INSPECT) else Right.ISSUE_LETTERS
        subject = new[0].reference if len(new) == 1 else new[0].kind
        with office.changing(right, "issue", subject) as change:
            for content in self.pictures.values():
                change.attach(content)
            for start in range(0, len(new), _AT_A_TIME):
                some = new[start : start + _AT_A_TIME]
                taken = select(issued.c.reference).where(
                    issued.c.reference.in_([s.reference for s in some])
                )
                if reference := change.connection.scalar(taken):
                    raise Refused(
                        _(
                            "{reference} has just been issued by somebody else. Open it again.",
                            reference=reference,
                        )
                    )
                digest = change.attach(pack([sheet.frozen for sheet in some]))
                rows = [
                    (
                        *sheet[:3],
                        barcode_of(sheet.reference),
                        *sheet[3:6],
                        fold(f"{sheet.reference} {sheet.account} {sheet.addressee}"),
                        *(
                            at,
                            office.who,
                            change.entry,
                            start + place + 1,
                            digest,
                            place,
                            None,
                            None,
                        ),
                    )
                    for place, sheet in enumerate(some)
                ]
                change.insert(issued, rows)
        self.sheets = [sheet._replace(is_new=False) for sheet in self.sheets]

    def _add(self, letter: Letter, earlier: Sequence[Record]) -> None:
        matter = letter.reference
        if letter.is_draft:
            self._keep(letter, matter, is_new=False)
        elif same := [row for row in earlier if row["substance"] == letter.content_digest]:
            self.add_issued(same[0])
        else:
            self._given[matter] += 1
            number = len(earlier) + self._given[matter]
            reference = matter if number == 1 else f"{matter}/{number}"
            particulars = [(n, reference if v == matter else v) for n, v in letter.particulars]
            letter = replace(
                letter, reference=reference, particulars=particulars, barcode=barcode_of(reference)
            )
            self._keep(letter, matter, is_new=True)

    def _keep(self, letter: Letter, matter: str, *, is_new: bool) -> None:
        about = (letter.reference, matter, letter.content_digest, letter.kind, letter.account)
        packed = zlib.compress(freeze(letter, self.pictures).encode(), 1)
        self.sheets.append(PreparedLetter(*about, letter.addressee, packed, is_new))

    def _unpacked(self, digest: str) -> list[str]:
        with self._office.reading() as connection:
            return unpack(attachment(connection, digest))

    def _picture(self, digest: str) -> bytes:
        if digest not in self.pictures:
            with self._office.reading() as connection:
                self.pictures[digest] = attachment(connection, digest)
        return self.pictures[digest]


def barcode_of(reference: str) -> str:
    """Short, and in capitals and digits that any scanner types alike."""
    return "L" + b32encode(hashlib.sha256(reference.encode()).digest()).decode()[:11]


def _on_matters(connection: Connection, matters: list[str]) -> dict[str, list[Record]]:
    found = defaultdict(list)
    for row in records(connection, select(issued).where(issued.c.matter.in_(matters))):
        found[row["matter"]].append(row)
    return found
