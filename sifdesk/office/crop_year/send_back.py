"""Sends a draft back to whoever prepares it."""

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.assessment.assess import latest_draft
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import require_text
from sifdesk.store.tables.signing import SentBack


def send_back(office: Office, seen: Draft, note: str) -> None:
    """Record why a draft or a correction will not be signed. It must then be assessed again."""
    with office.changing(Right.APPROVE, "send back", str(seen.crop_year)) as change:
        draft = latest_draft(change.connection, seen.crop_year)
        if draft.approved:
            raise Refused(_("Crop year {year} is already approved.", year=seen.crop_year))
        if draft.key != seen.key or draft.sent_back:
            raise Refused(_("This draft has been replaced or sent back in the meantime."))
        note = require_text("note", note)
        change.add(SentBack(crop_year=draft.crop_year, draft=draft.number, note=note))
