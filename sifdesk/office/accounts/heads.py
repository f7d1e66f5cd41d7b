"""The heads of income and expense: the Act's own, and those that the accountant names."""

from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.messages import N_
from sifdesk.law.money import accounts as ledger
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.store.records import read
from sifdesk.store.tables.accounts import NamedHead, Side

SIDES = {Side.INCOME: N_("Income"), Side.EXPENSE: N_("Expenditure")}
OTHER_INCOME, REINSURANCE_PREMIUM, RECOVERY = "income", "reinsurance_premium", "reinsurance_claim"
_STANDARD = {
    Side.INCOME: {
        ledger.GENERAL_PREMIUM: N_("General premiums"),
        ledger.FIRE_PREMIUM: N_("Fire premiums"),
        ledger.REFINER_PREMIUM: N_("Refiners' premiums"),
        "bulk_sugar_premium": N_("Bulk sugar premiums"),
        ledger.LATE_FEE: N_("Late registration fees"),
        "special_duty": N_("Special duty"),
        RECOVERY: N_("Recoveries from reinsurers"),
        OTHER_INCOME: N_("Interest and other income"),
    },
    Side.EXPENSE: {
        ledger.COMPENSATION: N_("General compensation"),
        ledger.FIRE_COMPENSATION: N_("Fire compensation"),
        ledger.TRANSPORT: N_("Transport allowances"),
        ledger.ASSISTANCE: N_("One-off assistance"),
        ledger.REFINER_CLAIM: N_("Refiners' claims"),
        "bulk_sugar_claim": N_("Bulk sugar claims"),
        REINSURANCE_PREMIUM: N_("Reinsurance premiums"),
        ledger.WRITE_OFF: N_("Debts written off"),
        "expense": N_("Administrative expenses"),
        "bank_charges": N_("Bank charges"),
    },
}
# These follow from an assessment, a decision, a measure or a write-off.
_NEVER_TYPED = {*ledger.HEADS, ledger.WRITE_OFF, "special_duty"}


class Head(NamedTuple):
    """A line of the statement of income and expenditure."""

    key: str  # as it stands on a fund's postings
    name: str
    side: Side
    named: NamedHead | None = None  # if the accountant added it

    @property
    def may_be_typed(self) -> bool:
        """Whether a journal entry may use it."""
        return self.key not in _NEVER_TYPED and not (self.named and self.named.retired)


def all_heads(connection: Connection) -> dict[str, Head]:
    """Return every head by its key, in the order of the statement."""
    named, heads = read(connection, NamedHead), []
    for side, names in _STANDARD.items():
        heads += [Head(key, _(name), side) for key, name in names.items()]
        heads += [Head(f"head-{n.number}", n.name, side, n) for n in named if n.side == side]
    return {head.key: head for head in heads}


def heads_of(office: Office) -> dict[str, Head]:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return all_heads(connection)


def names_of_heads(office: Office) -> dict[str, str]:
    """Return the words for each head that a posting can have, an insured's or a fund's."""
    funds = {key: head.name for key, head in heads_of(office).items()}
    return funds | {key: _(name) for key, name in ledger.HEADS.items()}


def add_head(office: Office, name: str, side: Side) -> str:
    """Add a head of income or expense, and return its key."""
    with office.changing(Right.KEEP_LEDGER, "add head", name) as change:
        number = len(read(change.connection, NamedHead)) + 1
        change.add(NamedHead(number=number, name=_new_name(change.connection, name), side=side))
    return f"head-{number}"


def change_head(office: Office, key: str, name: str, *, retired: bool = False) -> None:
    """Rename a head, or take it out of use. What was posted to it stays in the statements."""
    with office.changing(Right.KEEP_LEDGER, "change head", name) as change:
        head = all_heads(change.connection).get(key)
        if not (head and head.named):
            raise Refused(_("Only a head that you have added can be changed."))
        name = _new_name(change.connection, name, key)
        change.save(replace(head.named, name=name, retired=retired))


def _new_name(connection: Connection, name: str, key: str = "") -> str:
    name = " ".join(require_text("name", name).split())
    if any(
        fold(one.name) == fold(name) for one in all_heads(connection).values() if one.key != key
    ):
        refuse_field("name", _("There is already a head with this name."))
    return name
