"""Puts an insured's particulars and holdings into words, for the planter's page."""

from typing import NamedTuple

from sifdesk.language import LANGUAGES, _, current
from sifdesk.office.books.definitions import INSUREDS, REGISTRATIONS
from sifdesk.office.books.payee import account_and_bank
from sifdesk.office.register.heirs import describe_succession
from sifdesk.office.register.insured_summary import InsuredSummary
from sifdesk.store.tables.books import Insured, Registration
from sifdesk.store.tables.choices import KINDS, PAID_THROUGH, PaidThrough
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.record_forms import columns_of, headings_of

_HOLDING_COLUMNS = columns_of(
    REGISTRATIONS,
    without=(
        *("crop_year", "account", "owner_account", "owner_share"),  # the page words these itself
        *("registered_on", "variety", "category"),  # there is no room for these
    ),
)
# The page has its own wording for these. Any other field of an insured is shown with its label.
_LABELLED = columns_of(
    INSUREDS,
    without=(
        *("name", "joint_names", "kind", "account", "identity_number", "address", "phone"),
        *("language", "paid_through", "broker", "bank_account", "bank", "withdrawn_on"),
    ),
)


class HoldingRow(NamedTuple):
    """A holding in the table of a planter's page."""

    registration: Registration
    metayage: str


def holding_headings() -> list[Heading]:
    """Return the columns of a table of `HoldingRow`s."""
    metayage = Heading("metayage", _("Métayage"), stretch=True)
    return [*headings_of(_HOLDING_COLUMNS, "registration"), metayage]


def holding_row(holding: Registration, account: str) -> HoldingRow:
    """Describe a holding for the page of `account`, which is its cultivator or its owner."""
    if not holding.owner_account:
        return HoldingRow(holding, "")
    share = REGISTRATIONS.column("owner_share").shown(holding.owner_share)
    if holding.owner_account == account:
        text = _("Let to {account}; owner's share {share}", account=holding.account, share=share)
    else:
        text = _("{share} to owner {account}", account=holding.owner_account, share=share)
    return HoldingRow(holding, text)


def describe_insured(insured: Insured) -> str:
    """Return the line of particulars that stands under an insured's name."""
    parts = [
        _(KINDS[insured.kind]),
        insured.account,
        insured.identity_number,
        (insured.address or "").replace("\n", ", "),
        insured.phone,
        LANGUAGES.get(insured.language or ""),
    ]
    if paid := insured.paid_through:
        way = insured.broker if paid == PaidThrough.BROKER else _(PAID_THROUGH[paid])
        parts.append(_("Paid through: {way}", way=way or ""))
    parts.append(account_and_bank(insured))
    for column in _LABELLED:
        if value := column.shown(column.value_in(insured)):
            parts.append(_("{label}: {value}", label=_(column.label), value=value))
    return "  ·  ".join(filter(None, parts))


def account_warning(summary: InsuredSummary) -> str:
    """Say if the account is merged or withdrawn, or has a change that waits for approval."""
    if kept := summary.merged_into:
        account = summary.insured.account
        return _("Account {account} was merged into {kept}.", account=account, kept=kept)
    if summary.succession:
        return describe_succession(summary.succession)
    if day := summary.insured.withdrawn_on:
        return _("Withdrawn on {day}.", day=current().date(day))
    waits = _("A new bank account or way of payment is waiting for approval.")
    return waits if summary.bank_change_waits else ""
