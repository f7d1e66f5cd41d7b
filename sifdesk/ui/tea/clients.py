"""Clients, and what they insure."""

from typing import Any

from babel.dates import get_month_names

from sifdesk.language import LANGUAGES, _, current
from sifdesk.law.messages import N_
from sifdesk.office.books.definitions import optional
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.tea.clients import KINDS, change_owner, clients, risks, save_client, save_risk
from sifdesk.office.tea.labels import year_name
from sifdesk.store.rows import Record
from sifdesk.store.tables import tea
from sifdesk.tea.time_limits import APRIL
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.tea.forms import ask, chosen, pick, worded
from sifdesk.ui.tea.panel import Panel
from sifdesk.ui.tea.proposal_editor import propose

_NAME, _ADDRESS = worded("name", N_("Name")), worded("address", N_("Address"), optional=True)
_CLIENT = chosen("client", N_("Client"), {})
_SINCE = Column("owner_since", N_("This owner has insured it since (year)"), Kind.YEAR)


class Clients(Panel):
    def __init__(self, context: AppContext) -> None:
        headings = [
            Heading("name", _("Name"), stretch=True),
            Heading("address", _("Address"), stretch=True),
            Heading("language", _("Language"), LANGUAGES.__getitem__),
        ]
        empty = _("No clients yet. Choose Add to enter the first.")
        super().__init__(context, _("Clients"), headings, empty, clients, tea.clients)

    def edit(self, seen: Record | None) -> None:
        columns = (_NAME, _ADDRESS, chosen("language", N_("Language"), LANGUAGES))
        ask(
            self.context,
            _("Client"),
            columns,
            lambda **given: save_client(self.office, given, seen),
            seen or {"language": "en"},
        )


class Risks(Panel):
    def __init__(self, context: AppContext) -> None:
        headings = [
            Heading("name", _("Name"), stretch=True),
            Heading("kind", _("Kind"), lambda kind: _(KINDS[kind])),
            Heading("owner", _("Client"), stretch=True),
            Heading("address", _("Address"), stretch=True),
            Heading("owner_since", _("Insured since"), year_name),
        ]
        empty = _("Add each garden, factory or business here, once its client is on record.")
        super().__init__(context, _("Gardens and businesses"), headings, empty, risks, tea.risks)
        self.add_tool(_("New owner…"), self.on_current(self.table, self._sell))
        self.add_tool(_("New proposal…"), lambda: start_proposal(context, self.table.current))

    def edit(self, seen: Record | None) -> None:
        def save(first_month: str, **given: Any) -> str:
            return save_risk(self.office, given | {"first_month": int(first_month)}, seen)

        if not (known := self._clients()):
            self.context.tell(_("Add its client first, under Clients."))
            return
        months = {str(n): name for n, name in get_month_names(locale=current().code).items()}
        columns = (
            _NAME,
            chosen("kind", N_("Kind"), KINDS),
            _CLIENT,
            _ADDRESS,
            chosen("first_month", N_("Financial year starts in"), {}),
            optional(_SINCE),
        )
        values = dict(seen or {"kind": "garden", "first_month": APRIL})
        values["first_month"] = str(values["first_month"])
        intro = _(
            "Give the year if another insurer covered it before: the loss ratio then "
            "counts those years. A financial year that does not start in April needs proof (I 6)."
        )
        names = {"client": known, "first_month": months}
        ask(self.context, _("Garden or business"), columns, save, values, intro, names)

    def _clients(self) -> dict[str, str]:
        return {row["client"]: row["name"] for row in clients(self.office)}

    def _sell(self, risk: Record) -> None:
        ask(
            self.context,
            _("New owner of {name}", name=risk["name"]),
            (_CLIENT, _SINCE),
            lambda client, owner_since: change_owner(self.office, risk, client, owner_since),
            intro=_("A new owner is a fresh risk, with no bonus or malus for four years (I 9.2)."),
            names={"client": self._clients()},
        )


def start_proposal(context: AppContext, risk: Record | None = None) -> None:
    known = {row["risk"]: f"{row['name']} ({row['owner']})" for row in risks(context.office)}
    if not known:
        context.tell(_("Add the garden, factory or business first."))
        return
    columns = (
        chosen("risk", N_("Garden or business"), {}),
        worded("insurer", N_("Previous insurer, if taken over"), optional=True),
    )
    pick(
        context,
        _("New proposal"),
        columns,
        {"risk": known},
        lambda risk, insurer: propose(context, risk, None, insurer),
        risk,
    )
