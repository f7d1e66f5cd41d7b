"""The table columns that several pages of Money show."""

from sifdesk.language import _, current
from sifdesk.office.money.ledger import stored_message
from sifdesk.ui.kit.models import Heading, money


def account_and_name(name: str) -> list[Heading]:
    """Return the columns of an account and its name, which the rows hold in the field `name`."""
    return [Heading("account", _("Account")), Heading(name, _("Name"), stretch=True)]


def debts_headings() -> list[Heading]:
    return [
        *account_and_name("name"),
        money("up_to_30_days", _("Up to 30 days")),
        money("up_to_90_days", _("31 to 90 days")),
        money("up_to_365_days", _("91 to 365 days")),
        money("older", _("Over a year")),
        money("total", _("Total")),
    ]


def stored_text(field: str, title: str) -> Heading:
    """Return the column of an entry's description or a posting's working."""
    return Heading(field, title, lambda stored: current().say(stored_message(stored)), stretch=True)
