"""A fire that counts at an inspector's unconfirmed figures is a check on its crop year."""

from collections.abc import Collection, Iterator

from sqlalchemy import Connection, select

from sifdesk.language import ngettext
from sifdesk.law.checks.check import Check
from sifdesk.law.messages import message
from sifdesk.law.working import Source
from sifdesk.office.assessment.checks import LiveCheck
from sifdesk.office.assessment.row_changes import RowChange
from sifdesk.office.assessment.stakes import DraftStakes
from sifdesk.office.books.inspector_edits import Correction, corrections
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.tables.books import Fire

UNCONFIRMED = "unconfirmed-fire"
_MOST_NAMED = 5


def unconfirmed_fire_checks(connection: Connection, crop_year: int) -> Iterator[LiveCheck]:
    """Yield a check for each unconfirmed fire that the year rests on."""
    waiting = _waiting(connection, crop_year)
    if not waiting:
        return
    stakes = DraftStakes(connection, crop_year)
    for mark, (reference, correction) in waiting.items():
        text = message(
            "Fire {reference} counts at figures from {who}, which no supervisor has confirmed.",
            reference=reference,
            who=correction.names,
        )
        (fire,) = read(connection, Fire, tables.fires.c.reference == reference)
        source, stake = Source("fires", (reference,)), stakes.of_changes([RowChange(None, fire)])
        check = Check(UNCONFIRMED, "", fire.holding, text, source, stake=stake)
        yield LiveCheck(mark, check, frozenset(correction.who.split(", ")))


def refuse_authors(
    office: Office, connection: Connection, crop_year: int, marks: Collection[str]
) -> None:
    """Refuse if any of these checks is on figures that the user who is signed in gave."""
    for mark, (_reference, correction) in _waiting(connection, crop_year).items():
        if mark in marks:
            correction.refuse_its_author(office)


def unconfirmed_warning(office: Office, crop_year: int) -> str:
    """Return a warning that names the fires holding up the year's approval, or "" if none does."""
    marks = select(tables.acceptances.c.mark).where(tables.acceptances.c.crop_year == crop_year)
    with office.reading() as connection:
        waiting, accepted = _waiting(connection, crop_year), set(connection.scalars(marks))
    references = [reference for mark, (reference, _one) in waiting.items() if mark not in accepted]
    if not references:
        return ""
    return ngettext(
        "{count} fire counts at an inspector's figures, which no supervisor has confirmed "
        "({references}). Decide it in Fires.",
        "{count} fires count at an inspector's figures, which no supervisor has confirmed "
        "({references}). Decide them in Fires.",
        len(references),
        references=", ".join(references[:_MOST_NAMED]) + ("…" if references[_MOST_NAMED:] else ""),
    )


def _waiting(connection: Connection, crop_year: int) -> dict[str, tuple[str, Correction]]:
    """Return the year's unconfirmed fires and their corrections, by the mark of each one's check.

    A mark names the correction's journal entry, so an acceptance does not cover a later one.
    """
    return {
        f"{UNCONFIRMED} {reference} {one.entry}": (reference, one)
        for reference, one in sorted(corrections(connection).items())
        if crop_year in one.crop_years
    }
