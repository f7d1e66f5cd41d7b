"""Verifies the database against its journal, and against a seal printed on paper."""

import re
from base64 import b32encode
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _, ngettext
from sifdesk.office.audit.secrets import HIDDEN, is_secret
from sifdesk.office.core.cache import edited_results, wrong_results
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.replay import Difference, differences

_SEAL_LETTERS = 20  # a hundred bits
_MISREAD = str.maketrans("018", "OIB")  # digits that base 32 does not use


class Verdict(NamedTuple):
    """The result of verifying a database."""

    entries: int
    seal: str  # of the journal as it stands
    faults: list[str]

    @property
    def summary(self) -> str:
        if self.faults:
            return ngettext(
                "The database differs from its journal in {count} place.",
                "The database differs from its journal in {count} places.",
                count=len(self.faults),
            )
        return ngettext(
            "The database agrees with its journal, which has {count} entry. Seal: {seal}",
            "The database agrees with its journal, which has {count} entries. Seal: {seal}",
            count=self.entries,
            seal=self.seal,
        )


def seal_of(connection: Connection, entry: int) -> str:
    """Return the seal of an entry, which vouches for the whole journal up to there."""
    stored = connection.scalar(select(tables.journal.c.hash).where(tables.journal.c.entry == entry))
    if not re.fullmatch("[0-9a-f]{64}", str(stored)):
        return ""
    letters = b32encode(bytes.fromhex(str(stored))).decode()[:_SEAL_LETTERS]
    return "-".join([str(entry), *re.findall("....", letters)])


def verify(
    office: Office,
    seal: str | None = None,
    progress: Progress = no_progress,
    *,
    rework_cache: bool = False,
) -> Verdict:
    """Compare every row with the journal, each cached result with its digest, and any typed seal.

    `rework_cache` also works each cached result out again from the records, which is slow.
    """
    typed = _typed_seal(seal) if seal is not None else None
    with office.reading() as connection:
        faults = [_in_words(difference) for difference in differences(connection, progress)]
        if typed and seal_of(connection, typed[0]) != typed[1]:
            faults.append(
                _(
                    "The seal {seal} is not that of journal entry {entry}. If it is typed "
                    "correctly, the journal has been rewritten or cut short.",
                    seal=typed[1],
                    entry=typed[0],
                )
            )
        # Results cannot be worked out again from records that are themselves in doubt.
        find = wrong_results if rework_cache and not faults else edited_results
        wrong = find(connection)
        entries = head(connection)
        sealed = seal_of(connection, entries)
    if wrong:
        office.cache.throw_away(wrong)
    faults += [
        _(
            "The cached result {name} does not agree with the records. It is worked out again "
            "from them, and no record is affected.",
            name=f"{row.function} {row.arguments}",
        )
        for row in wrong
    ]
    return Verdict(entries, sealed, faults)


def _typed_seal(text: str) -> tuple[int, str]:
    compact = re.sub(r"[\s\-–]", "", text).upper()
    number, letters = compact[:-_SEAL_LETTERS], compact[-_SEAL_LETTERS:].translate(_MISREAD)
    if not re.fullmatch("[0-9]{1,9}", number) or not re.fullmatch("[A-Z2-7]+", letters):
        raise Refused(
            _(
                "A seal is a number followed by five groups of four characters, such as "
                "12-ABCD-EFGH-…"
            )
        )
    return int(number), "-".join([str(int(number)), *re.findall("....", letters)])


def _in_words(difference: Difference) -> str:
    table, key, what, column, found, expected = difference
    if not key:
        return _("Table {table} {what}.", table=table, what=what)
    row = " ".join(str(part) for part in key if part != "")
    text = _("Table {table}, row {row} {what}.", table=table, row=row, what=what)
    if not column:
        return text
    if is_secret(table, key, column) or table == tables.superseded.name or column == "bank_account":
        found = expected = HIDDEN
    values = {"found": str(found)[:200], "expected": str(expected)[:200]}
    return (
        text + " " + _("{column} is {found}; the journal has {expected}.", column=column, **values)
    )
