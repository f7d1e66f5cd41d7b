"""Clients, and their gardens, factories and businesses."""

import re
from dataclasses import dataclass, replace

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.messages import N_
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.policy_store import read_policies
from sifdesk.store.journal import Change
from sifdesk.store.numbers import next_in
from sifdesk.store.records import get, read, read_as
from sifdesk.store.tables import tea
from sifdesk.store.tables.tea import Client, Risk, RiskKind
from sifdesk.store.tables.tea_money import Broker
from sifdesk.tea.keys import CROP
from sifdesk.tea.proposal import PlainTerms
from sifdesk.tea.time_limits import APRIL

KINDS = {
    RiskKind.GARDEN: N_("Garden"),
    RiskKind.FACTORY: N_("Factory with no garden"),
    RiskKind.TRANSIT: N_("Tea in transit"),
    RiskKind.BLENDING: N_("Blending and packing"),
}


@dataclass(frozen=True, kw_only=True)
class NamedRisk(Risk):
    """A risk with the name of its client."""

    owner: str


def terms_of_risk(risk: Risk) -> PlainTerms:
    """Return the terms of a proposal that follow from the kind of risk (I 1.1)."""
    if risk.kind in (RiskKind.TRANSIT, RiskKind.BLENDING):
        return {"section": risk.kind.value}
    return {"section": CROP, "basis": risk.kind.value}


def clients(office: Office) -> list[Client]:
    """Return every client, by name."""
    with tea_reading(office) as connection:
        return read(connection, Client, order_by=[tea.clients.c.name])


def risks(office: Office) -> list[NamedRisk]:
    """Return every garden, factory and business, by name."""
    query = select(tea.risks, tea.clients.c.name.label("owner")).join(
        tea.clients, tea.clients.c.client == tea.risks.c.client
    )
    with tea_reading(office) as connection:
        return read_as(connection, NamedRisk, query.order_by(tea.risks.c.name))


def save_client(
    office: Office,
    name: str,
    *,
    address: str | None = None,
    language: str = "en",
    contact: str | None = None,
    phone: str | None = None,
    email: str | None = None,
    other_contacts: str | None = None,
    tax_number: str | None = None,
    broker: str | None = None,
    seen: Client | None = None,
) -> str:
    """Add a client, or change the one that was `seen`, and return its number."""
    with tea_changing(office, name) as change:
        number = seen.client if seen else next_number(change.connection, Client)
        if broker and not get(change.connection, Broker, broker):
            refuse_field("broker", _("Add the broker first."))
        if email and not re.fullmatch(r"[^@\s]+@[^@\s]+\.[^@\s]+", email):
            refuse_field("email", _("This is not an email address."))
        client = Client(
            client=number,
            name=name,
            address=address,
            language=language,
            contact=contact,
            phone=phone,
            email=email,
            other_contacts=other_contacts,
            tax_number=tax_number,
            broker=broker,
        )
        save_named(change, client, seen)
        return number


def save_risk(
    office: Office,
    name: str,
    kind: RiskKind,
    client: str,
    *,
    address: str | None = None,
    first_month: int = APRIL,
    owner_since: int | None = None,
    seen: Risk | None = None,
) -> str:
    """Add a risk, or change the one that was `seen`, and return its number."""
    with tea_changing(office, name) as change:
        _refuse_unknown_client(change, client)
        if seen and read_policies(change.connection, seen.risk):
            for field, is_changed in (
                ("kind", kind != seen.kind),
                ("client", client != seen.client),
                ("first_month", first_month != seen.first_month),
            ):
                if is_changed:
                    refuse_field(
                        field, _("This cannot be changed once there is a quotation or a policy.")
                    )
        risk = Risk(
            risk=seen.risk if seen else next_number(change.connection, Risk),
            name=name,
            kind=kind,
            client=client,
            address=address,
            first_month=first_month,
            owner_since=owner_since,
        )
        save_named(change, risk, seen)
        return risk.risk


def change_owner(office: Office, risk: Risk, client: str, year: int) -> None:
    """Pass a risk to another client from this policy year (I 9.2, note 4).

    Policies stay with the client who took them out.
    """
    with tea_changing(office, risk.name) as change:
        _refuse_unknown_client(change, client)
        if client == risk.client:
            refuse_field("client", _("This account is already the owner."))
        issued = [p.year for p in read_policies(change.connection, risk.risk) if p.issue]
        if year < max(issued, default=year):
            refuse_field(
                "owner_since",
                _("The current owner was already insured in {year}.", year=max(issued)),
            )
        save_named(change, replace(risk, client=client, owner_since=year), risk)


def comparable_name(name: str) -> str:
    """Return a name without the capitals, accents and extra spaces that would set it apart."""
    return " ".join(fold(name).split())


def _refuse_unknown_client(change: Change, client: str) -> None:
    if not get(change.connection, Client, client):
        refuse_field("client", _("Add the client first."))


def next_number(connection: Connection, kind: type[Client | Risk | Broker]) -> str:
    return str(next_in(connection, kind.table))


def save_named(
    change: Change, record: Client | Risk | Broker, seen: Client | Risk | Broker | None
) -> None:
    """Store the record, unless somebody changed it meanwhile or another one has its name."""
    connection, table = change.connection, record.table
    (key,), (number,) = table.primary_key, record.key
    if seen and connection.scalar(select(table.c.entry).where(key == number)) != seen.entry:
        raise Refused(
            _("Somebody changed this in the meantime. Close the form and check it again.")
        )
    others = connection.scalars(select(table.c.name).where(key != number)).all()
    if comparable_name(record.name) in map(comparable_name, others):
        refuse_field("name", _("This name is already on record."))
    change.save(record)
