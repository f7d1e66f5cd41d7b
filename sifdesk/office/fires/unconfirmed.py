"""What an inspector's unconfirmed figures mean for the approval of a crop year."""

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.checks.check import Weight
from sifdesk.law.messages import message
from sifdesk.law.working import Source
from sifdesk.office.drafts import Draft, checks_of_draft
from sifdesk.office.fires.corrections import Correction, corrections
from sifdesk.office.frozen import freeze_text
from sifdesk.office.office import Office
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import as_json, find

_KIND = "unconfirmed-fire"
_NAMED = 5


def unconfirmed_warning(office: Office, crop_year: int) -> str:
    """For whoever is about to approve the year. Empty if no fire that it reads waits."""
    with office.reading() as connection:
        waiting = _waiting(connection, crop_year)
    return _warning(list(waiting)) if waiting else ""


def refuse_unconfirmed(
    office: Office, connection: Connection, crop_year: int, reason: str | None
) -> dict[str, Correction]:
    """Returns the fires that the reason would accept."""
    waiting = _waiting(connection, crop_year)
    if waiting and not (reason or "").strip():
        refusal = _("Crop year {year} cannot be approved yet.", year=crop_year)
        raise Refused(f"{refusal} {_warning(list(waiting))}")
    for correction in waiting.values():
        correction.refuse_its_author(office)
    return waiting


def accept_unconfirmed(office: Office, change: Change, draft: Draft, reason: str | None) -> None:
    """Each joins the draft's accepted checks, and so the page for the minutes."""
    connection, year = change.connection, draft.crop_year
    waiting = refuse_unconfirmed(office, connection, year, reason)
    first = len(checks_of_draft(connection, draft)) + 1
    for number, (reference, correction) in enumerate(waiting.items(), first):
        said = message(
            "Fire {reference} counts at figures from {who}, which no supervisor has confirmed.",
            reference=reference,
            who=correction.who,
        )
        holding = (find(connection, tables.fires, reference) or {})["holding"]
        mark = f"{_KIND} {draft.number} {reference}"
        text, source = as_json(freeze_text(said)), as_json(Source("fires", (reference,)))
        check = (number, mark, _KIND, "", holding, text, source, str(Weight.QUERY))
        change.insert(tables.checks, [(*draft.key, *check)])
        change.insert(tables.acceptances, [(year, mark, (reason or "").strip())])


def _waiting(connection: Connection, crop_year: int) -> dict[str, Correction]:
    found = sorted(corrections(connection).items())
    return {reference: one for reference, one in found if crop_year in one.crop_years}


def _warning(references: list[str]) -> str:
    return _(
        "Fires that count at an inspector's figures, which no supervisor has confirmed: {count} "
        "({references}). Decide them in Fires.",
        count=len(references),
        references=", ".join(references[:_NAMED]) + ("…" if references[_NAMED:] else ""),
    )
