"""The page with a database's recovery key, to be printed and locked away."""

from sifdesk.language import _, current
from sifdesk.letters.document import Headline, Headlines, Letter, Paragraph, Subheading
from sifdesk.office.core import clock
from sifdesk.store.keys import Key


def recovery_key_page(key: Key, place: str, computer: str) -> Letter:
    """Compose the page, in the current language. It is not entered in the register of letters."""
    return Letter(
        kind="recovery-key",
        account="",
        language=current().code,
        sender="sifdesk",
        sender_address="",
        addressee="",
        reference=key.id,
        particulars=[],
        title=_("The database's recovery key"),
        blocks=[
            Paragraph(
                _(
                    "This key opens {place} and its backups. It was printed on {day}, at the "
                    "computer {computer}.",
                    place=place,
                    day=current().date(clock.today()),
                    computer=computer,
                )
            ),
            Headlines([Headline(_("Recovery key"), key.recovery_key)]),
            Subheading(_("Keep it safe")),
            Paragraph(
                _(
                    "Lock this page away, apart from the computer and its backups. Whoever has "
                    "both can read every record. If this page and the passphrase are both lost, "
                    "nobody can open the records again."
                )
            ),
            Subheading(_("If the passphrase is forgotten")),
            Paragraph(
                _(
                    "Start sifdesk and press “I have forgotten it”. Type this key and choose a "
                    "new passphrase. To restore a backup, type this key in place of the passphrase."
                )
            ),
        ],
        signature="",
        is_draft=True,
    )
