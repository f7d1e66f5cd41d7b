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
    """Compose the numbered list of a batch's letters. It is never entered in the register."""
    words, letters = current(), letters_of_batch(office, batch)
    lines = [
        Line((str(one.number), one.reference, one.addressee.strip().replace("\n", ", ")))
        for one in letters
    ]
    table = Table((8, 28, 64), (0,), (_("No."), _("Reference"), _("To")), lines, small=True)
    kinds = ", ".join(dict.fromkeys(name_of_kind(one.kind, words.code) for one in letters))
    fields = {"batch": batch, "count": words.number(len(letters)), "kinds": kinds}
    to = Addressee(_("For the post"), language=words.code)
    letter = compose(
        "posting-list", letterhead(office), to, f"PL/{batch}", today(), fields, [table]
    )
    return replace(letter, is_draft=True)
