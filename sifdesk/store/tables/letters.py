"""Letters issued, and the Board's own wording."""

from datetime import date

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in


@stored_in("letters")
class IssuedLetter(Journalled):
    """A letter's content is line `place` of the attachment `digest`."""

    reference: Key[str]
    matter: str  # the reference without the /2 of a later letter on the same matter
    substance: str
    barcode: str
    kind: str
    account: str
    addressee: str
    folded: str
    issued_at: str
    issued_by: str
    batch: int
    number: int  # in its batch
    digest: str
    place: int
    posted_on: date | None = None
    returned_on: date | None = None


@stored_in("own_forms")
class OwnForm(Journalled):
    kind: Key[str]
    language: Key[str]
    text: str


letters = IssuedLetter.table
own_forms = OwnForm.table

Index(None, letters.c.matter)
Index(None, letters.c.barcode)
Index(None, letters.c.batch, letters.c.number)
