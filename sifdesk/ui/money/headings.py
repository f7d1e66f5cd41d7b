"""The table columns that several pages of Money show."""

from sifdesk.language import _, current
from sifdesk.office.money.ledger import stored_message
from sifdesk.ui.kit.models import Heading


def account_and_name(name: str) -> list[Heading]:
    """Return the columns of an account and its name, which the rows hold in the field `name`."""
    return [Heading("account", _("Account")), Heading(name, _("Name"), stretch=True)]


def stored_text(field: str, title: str) -> Heading:
    """Return the column of an entry's description or a posting's working."""
    return Heading(field, title, lambda stored: current().say(stored_message(stored)), stretch=True)
