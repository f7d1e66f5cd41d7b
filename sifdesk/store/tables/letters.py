"""Letters issued, and the Board's own wording."""

from sqlalchemy import Index

from sifdesk.store.tables.parts import journalled, key, text, whole

# A letter's content is line `place` of the attachment `digest`.
letters = journalled(
    "letters",
    key("reference"),
    text("matter"),  # the reference without the /2 of a later letter on the same matter
    text("substance"),
    text("barcode"),
    text("kind"),
    text("account"),
    text("addressee"),
    text("folded"),
    text("issued_at"),
    text("issued_by"),
    whole("batch"),
    whole("number"),  # in its batch
    text("digest"),
    whole("place"),
    text("posted_on", null=True),
    text("returned_on", null=True),
)
own_forms = journalled("own_forms", key("kind"), key("language"), text("text"))

Index(None, letters.c.matter)
Index(None, letters.c.barcode)
Index(None, letters.c.batch, letters.c.number)
