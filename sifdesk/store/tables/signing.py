"""What stands behind a signature: reasons, confirmations, drafts sent back, and briefs."""

from sifdesk.store.schema import Journalled, Key, stored_in


@stored_in("edit_reasons")
class EditReason(Journalled):
    """Why somebody changed or withdrew a row by hand."""

    number: Key[int]  # the edit's journal entry
    reason: str


@stored_in("confirmations")
class Confirmation(Journalled):
    """A second person's confirmation of the Board's figures that one journal entry wrote."""

    number: Key[int]  # that journal entry


@stored_in("drafts_sent_back")
class SentBack(Journalled):
    """A draft that the approver would not sign, with a note for whoever prepared it."""

    crop_year: Key[int]
    draft: Key[int]
    note: str


@stored_in("briefs")
class StoredBrief(Journalled):
    """The approver's brief on a draft that was approved, in an attachment."""

    crop_year: Key[int]
    draft: Key[int]
    digest: str
