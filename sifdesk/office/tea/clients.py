"""Clients, and their gardens, factories and businesses."""

from sqlalchemy import Table, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.messages import N_
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.policy_store import read_policies
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, find, records
from sifdesk.store.tables import tea
from sifdesk.tea.keys import BLENDING, CROP, TRANSIT
from sifdesk.tea.time_limits import APRIL

KINDS = {
    "garden": N_("Garden"),
    "factory": N_("Factory with no garden"),
    TRANSIT: N_("Tea in transit"),
    BLENDING: N_("Blending and packing"),
}


def terms_of_risk(risk: Record) -> Record:
    """I 1.1: a crop policy is for one garden or one factory."""
    kind = risk["kind"]
    return {"section": kind} if kind in (TRANSIT, BLENDING) else {"section": CROP, "basis": kind}


def clients(office: Office) -> list[Record]:
    with tea_reading(office) as connection:
        return records(connection, select(tea.clients).order_by("name"))


def risks(office: Office) -> list[Record]:
    query = select(tea.risks, tea.clients.c.name.label("owner")).join(
        tea.clients, tea.clients.c.client == tea.risks.c.client
    )
    with tea_reading(office) as connection:
        return records(connection, query.order_by(tea.risks.c.name))


def save_client(office: Office, values: Record, seen: Record | None = None) -> str:
    with tea_changing(office, values["name"]) as change:
        return _save(
            change, tea.clients, values | {"language": values.get("language") or "en"}, seen
        )


def save_risk(office: Office, values: Record, seen: Record | None = None) -> str:
    values = (seen or {"first_month": APRIL}) | values
    with tea_changing(office, values["name"]) as change:
        _refuse_unknown(change, values["client"])
        if seen and read_policies(change.connection, seen["risk"]):
            for name in ("kind", "client", "first_month"):
                if values[name] != seen[name]:
                    refuse_field(name, _("This is fixed once there is a quotation or a policy."))
        return _save(change, tea.risks, values, seen)


def change_owner(office: Office, risk: Record, client: str, year: int) -> None:
    """I 9.2, note 4. Policies stay with the client who took them out."""
    with tea_changing(office, risk["name"]) as change:
        _refuse_unknown(change, client)
        if client == risk["client"]:
            refuse_field("client", _("This is the present owner."))
        issued = [p.year for p in read_policies(change.connection, risk["risk"]) if p.issue]
        if year < max(issued, default=year):
            refuse_field("owner_since", _("The present owner insured in {year}.", year=max(issued)))
        _save(change, tea.risks, risk | {"client": client, "owner_since": year}, risk)


def _refuse_unknown(change: Change, client: str) -> None:
    if not find(change.connection, tea.clients, client):
        refuse_field("client", _("Add the client first."))


def _save(change: Change, table: Table, values: Record, seen: Record | None) -> str:
    key, connection = table.c.keys()[0], change.connection
    if seen and (find(connection, table, seen[key]) or {}).get("entry") != seen["entry"]:
        raise Refused(_("Somebody changed this meanwhile. Close the form and look it over."))
    own = seen[key] if seen else str(connection.scalar(select(func.count() + 1).select_from(table)))
    others = connection.scalars(select(table.c.name).where(table.c[key] != own)).all()
    if likeness(values["name"]) in map(likeness, others):
        refuse_field("name", _("This name is on record already."))
    known = {name: values.get(name) for name in table.c.keys()[1:-1]}
    change.put(table, **known, **{key: own})
    return str(own)


def likeness(name: str) -> str:
    return " ".join(fold(name).split())
