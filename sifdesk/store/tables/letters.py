"""Letters issued, and the Board's own wording."""

from datetime import date

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in


@stored_in("letters")
class IssuedLetter(Journalled):
    """A letter in the register. Its content is line `place` of the attachment `digest`."""

    reference: Key[str]
    matter: str  # the base reference: without the /2 of a later letter on the same matter
    substance: str  # the content digest, which tells a copy from a new letter
    barcode: str
    kind: str  # the name of its form
    account: str
    addressee: str
    folded: str  # reference, account and addressee, as a search compares them
    issued_at: str  # an ISO time, kept as the station that issued it wrote it
    issued_by: str
    batch: int  # the journal entry that issued it
    number: int  # in its batch
    digest: str
    place: int
    posted_on: date | None = None
    returned_on: date | None = None


@stored_in("own_forms")
class OwnForm(Journalled):
    """The Board's own wording of one kind of letter, in one language."""

    kind: Key[str]
    language: Key[str]
    text: str


letters = IssuedLetter.table
own_forms = OwnForm.table

Index(None, letters.c.matter)
Index(None, letters.c.barcode)
Index(None, letters.c.account)
Index(None, letters.c.batch, letters.c.number)
