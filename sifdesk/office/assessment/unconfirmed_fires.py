"""A fire that counts at an inspector's unconfirmed figures is a check on its crop year.

Confirming it changes no input, so a draft does not store this check: the approval does.
"""

from collections.abc import Collection

from sqlalchemy import Connection, select

from sifdesk.language import _
from sifdesk.law.checks.check import Weight
from sifdesk.law.messages import message
from sifdesk.law.working import Source
from sifdesk.office.books.inspector_edits import Correction, corrections
from sifdesk.office.core.office import Office
from sifdesk.office.core.stored_working import freeze_text
from sifdesk.store import tables
from sifdesk.store.rows import Row, as_json, find

UNCONFIRMED = "unconfirmed-fire"
_NAMED = 5


def unconfirmed_checks(connection: Connection, crop_year: int, after: int) -> list[Row]:
    """As rows of the table of checks, numbered on from `after`."""
    rows: list[Row] = []
    for mark, (reference, correction) in _waiting(connection, crop_year).items():
        said = message(
            "Fire {reference} counts at figures from {who}, which no supervisor has confirmed.",
            reference=reference,
            who=correction.names,
        )
        holding = (find(connection, tables.fires, reference) or {})["holding"]
        text, source = as_json(freeze_text(said)), as_json(Source("fires", (reference,)))
        number = after + len(rows) + 1
        rows.append((number, mark, UNCONFIRMED, "", holding, text, source, str(Weight.QUERY)))
    return rows


def refuse_authors(
    office: Office, connection: Connection, crop_year: int, marks: Collection[str]
) -> None:
    """Nobody accepts a check on their own figures."""
    for mark, (_reference, correction) in _waiting(connection, crop_year).items():
        if mark in marks:
            correction.refuse_its_author(office)


def unconfirmed_warning(office: Office, crop_year: int) -> str:
    """Empty if no fire holds up the year's approval."""
    marks = select(tables.acceptances.c.mark).where(tables.acceptances.c.crop_year == crop_year)
    with office.reading() as connection:
        waiting, accepted = _waiting(connection, crop_year), set(connection.scalars(marks))
    references = [reference for mark, (reference, _one) in waiting.items() if mark not in accepted]
    if not references:
        return ""
    return _(
        "Fires that count at an inspector's figures, which no supervisor has confirmed: {count} "
        "({references}). Decide them in Fires.",
        count=len(references),
        references=", ".join(references[:_NAMED]) + ("…" if references[_NAMED:] else ""),
    )


def _waiting(connection: Connection, crop_year: int) -> dict[str, tuple[str, Correction]]:
    """By mark. It names the correction's entry, so an acceptance does not cover a later one."""
    return {
        f"{UNCONFIRMED} {reference} {one.entry}": (reference, one)
        for reference, one in sorted(corrections(connection).items())
        if crop_year in one.crop_years
    }
