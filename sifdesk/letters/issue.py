"""Issues letters. One that was issued before comes back as it was then, marked as a copy."""

import hashlib
import zlib
from base64 import b32encode
from collections import Counter, defaultdict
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
from sifdesk.letters.stored import pack, parse_letter, serialise_letter, unpack
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store.journal import Change
from sifdesk.store.numbers import reference_ending
from sifdesk.store.records import read
from sifdesk.store.rows import attachment
from sifdesk.store.tables.letters import IssuedLetter
from sifdesk.store.tables.restoring import SpentReference, spent_references

_OF_THE_TEA_DESK = "tea-"  # how the kinds start that go out under the insurer's own name
_UNDER_THE_BANKS_REFERENCE = "payment-advice"
_AT_A_TIME = 200  # letters to an attachment


class PreparedLetter(NamedTuple):
    """One letter of a run. It is kept compressed, since a run may hold the whole island's."""

    reference: str
    base_reference: str  # without the /2 of a later letter on the same matter
    content_digest: str
    kind: str
    account: str
    addressee: str
    packed: bytes
    is_new: bool

    @property
    def frozen(self) -> str:
        """The letter in its stored form."""
        return zlib.decompress(self.packed).decode()


class LetterRun:
    """Letters that are ready to print, and that `issue` enters in the register."""

    def __init__(self, office: Office, letters: Iterable[Letter] = ()) -> None:
        self._office = office
        self.letters: list[PreparedLetter] = []
        self.pictures: dict[str, bytes] = {}
        self.lacks_address = False  # some letter, not a copy, has the letterhead with no address
        self._contents = lru_cache(maxsize=1024)(self._read_contents)
        self._new_letters: Counter[str] = Counter()  # by base reference
        remaining = iter(letters)
        while some := list(islice(remaining, _AT_A_TIME)):
            with office.reading() as connection:
                matters = [letter.reference for letter in some]
                earlier, ending = _issued_under(connection, matters), reference_ending(connection)
                dropped = _dropped_under(connection, matters)
            for letter in some:
                self._add(letter, earlier[letter.reference], dropped[letter.reference], ending)

    def sort_for_posting(self) -> None:
        """Sort by kind, then by the last line of the address, then by name."""
        self.letters.sort(
            key=lambda s: (s.kind, fold(s.addressee.split("\n")[-1]), fold(s.addressee))
        )

    def add_issued(self, issued: IssuedLetter, *, as_copy: bool = True) -> None:
        """Add a letter from the register, word for word as it was issued."""
        letter = parse_letter(self._contents(issued.digest)[issued.place], self._picture)
        if as_copy:
            copy = language(letter.language).text(N_("COPY"))
            letter = replace(letter, stamp=f"{letter.stamp} {copy}".strip())
        self._append(letter, issued.matter, is_new=False)

    def read(self, prepared: PreparedLetter) -> Letter:
        return parse_letter(prepared.frozen, self.pictures.__getitem__)

    def issue(self) -> None:
        """Enter the new letters in the register. Issuing the same run again enters nothing."""
        new = [letter for letter in self.letters if letter.is_new]
        if not new:
            return
        office, at = self._office, datetime.now(UTC).isoformat(timespec="seconds")
        right = Right.INSPECT if office.may(Right.INSPECT) else Right.ISSUE_LETTERS
        subject = new[0].reference if len(new) == 1 else new[0].kind
        with office.changing(right, "issue", subject) as change:
            for content in self.pictures.values():
                change.attach(content)
            for start in range(0, len(new), _AT_A_TIME):
                _store(change, new[start : start + _AT_A_TIME], start + 1, at, office.who)
        self.letters = [letter._replace(is_new=False) for letter in self.letters]

    def _add(
        self, letter: Letter, earlier: Sequence[IssuedLetter], dropped: set[str], ending: str
    ) -> None:
        base = letter.reference
        if letter.is_draft:
            self._append(letter, base, is_new=False)
        elif same := [one for one in earlier if one.substance == letter.content_digest]:
            self.add_issued(same[0])
        else:
            self._new_letters[base] += 1
            number = len(dropped | {one.reference for one in earlier}) + self._new_letters[base]
            reference = base if number == 1 else f"{base}/{number}"
            if ending not in base and letter.kind != _UNDER_THE_BANKS_REFERENCE:
                reference += ending
            particulars = [
                (label, reference if value == base else value)
                for label, value in letter.particulars
            ]
            letter = replace(
                letter, reference=reference, particulars=particulars, barcode=barcode_of(reference)
            )
            self._append(letter, base, is_new=True)

    def _append(self, letter: Letter, base_reference: str, *, is_new: bool) -> None:
        if (is_new or letter.is_draft) and not letter.kind.startswith(_OF_THE_TEA_DESK):
            self.lacks_address |= not letter.sender_address.strip()
        prepared = PreparedLetter(
            reference=letter.reference,
            base_reference=base_reference,
            content_digest=letter.content_digest,
            kind=letter.kind,
            account=letter.account,
            addressee=letter.addressee,
            packed=zlib.compress(serialise_letter(letter, self.pictures).encode(), 1),
            is_new=is_new,
        )
        self.letters.append(prepared)

    def _read_contents(self, digest: str) -> list[str]:
        with self._office.reading() as connection:
            return unpack(attachment(connection, digest))

    def _picture(self, digest: str) -> bytes:
        if digest not in self.pictures:
            with self._office.reading() as connection:
                self.pictures[digest] = attachment(connection, digest)
        return self.pictures[digest]


def barcode_of(reference: str) -> str:
    """Return a short code for a reference, in capitals and digits that any scanner types alike."""
    return "L" + b32encode(hashlib.sha256(reference.encode()).digest()).decode()[:11]


def _store(
    change: Change, letters: Sequence[PreparedLetter], first_number: int, at: str, who: str
) -> None:
    """Add these letters to the register, with their contents in one attachment."""
    references = IssuedLetter.table.c.reference
    taken = select(references).where(references.in_([letter.reference for letter in letters]))
    if reference := change.connection.scalar(taken):
        raise Refused(
            _(
                "{reference} has just been issued by somebody else. Open it again.",
                reference=reference,
            )
        )
    digest = change.attach(pack([letter.frozen for letter in letters]))
    issued = (
        IssuedLetter(
            reference=letter.reference,
            matter=letter.base_reference,
            substance=letter.content_digest,
            barcode=barcode_of(letter.reference),
            kind=letter.kind,
            account=letter.account,
            addressee=letter.addressee,
            folded=fold(f"{letter.reference} {letter.account} {letter.addressee}"),
            issued_at=at,
            issued_by=who,
            batch=change.entry,
            number=first_number + place,
            digest=digest,
            place=place,
        )
        for place, letter in enumerate(letters)
    )
    change.add(*issued)


def _dropped_under(connection: Connection, base_references: list[str]) -> dict[str, set[str]]:
    """Return the references of the letters on these matters that a restore dropped."""
    found = defaultdict(set)
    for spent in read(connection, SpentReference, spent_references.c.matter.in_(base_references)):
        found[spent.matter].add(spent.reference)
    return found


def _issued_under(
    connection: Connection, base_references: list[str]
) -> dict[str, list[IssuedLetter]]:
    found = defaultdict(list)
    for letter in read(connection, IssuedLetter, IssuedLetter.table.c.matter.in_(base_references)):
        found[letter.matter].append(letter)
    return found
