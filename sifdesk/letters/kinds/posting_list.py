"""The list that goes to the post office with a batch."""

from dataclasses import replace

from sifdesk.language import _, current
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Letter, Line, Table
from sifdesk.letters.templates import name_of_kind
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.letter_register import letters_of_batch


def posting_list(office: Office, batch: int) -> Letter:
    words, rows = current(), letters_of_batch(office, batch)
    lines = [
        Line((str(row["number"]), row["reference"], row["addressee"].strip().replace("\n", ", ")))
        for row in rows
    ]
    table = Table((8, 28, 64), (0,), (_("No."), _("Reference"), _("To")), lines, small=True)
    kinds = ", ".join(dict.fromkeys(name_of_kind(row["kind"], words.code) for row in rows))
    fields = {"batch": batch, "count": words.number(len(rows)), "kinds": kinds}
    to = Addressee(_("For the post"), language=words.code)
    letter = compose(
        "posting-list", letterhead(office), to, f"PL/{batch}", today(), fields, [table]
    )
    return replace(letter, is_draft=True)
