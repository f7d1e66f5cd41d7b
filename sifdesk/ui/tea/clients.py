"""Clients, and what they insure."""

from dataclasses import asdict, replace
from functools import partial

from babel.dates import get_month_names

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.letters.kinds.tea_money import client_statement
from sifdesk.office.core.columns import (
    Column,
    choice_column,
    optional,
    text_column,
    year_column,
)
from sifdesk.office.core.rights import Right
from sifdesk.office.tea.brokers import brokers
from sifdesk.office.tea.clients import (
    KINDS,
    NamedRisk,
    change_owner,
    clients,
    risks,
    save_client,
    save_risk,
)
from sifdesk.office.tea.labels import money, year_name
from sifdesk.office.tea.statements import ListedClient, listed_clients
from sifdesk.store.tables.tea import Client, Risk, RiskKind
from sifdesk.store.tables.tea_money import Broker
from sifdesk.tea.time_limits import APRIL
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, named
from sifdesk.ui.kit.preview import show_letters
from sifdesk.ui.tea.forms import ADDRESS, LANGUAGE, NAME, TAX_NUMBER, amount_heading, choose_first
from sifdesk.ui.tea.panel import Panel
from sifdesk.ui.tea.proposal_editor import propose

_CONTACTS = (
    optional(text_column("contact", N_("Contact person"))),
    optional(text_column("phone", N_("Phone"))),
    optional(text_column("email", N_("Email"))),
    optional(text_column("other_contacts", N_("Other contacts"))),
)
_SINCE = year_column("owner_since", N_("This owner has insured it since (year)"))


def _balance(paise: int) -> str:
    return _("{amount} in credit", amount=money(-paise)) if paise < 0 else money(paise)


class Clients(Panel[ListedClient]):
    """The tab that lists, adds and changes clients."""

    def __init__(self, context: AppContext) -> None:
        headings = [
            Heading("name", _("Name"), stretch=True),
            Heading("address", _("Address"), stretch=True),
            Heading("contact", _("Contact person")),
            Heading("phone", _("Phone")),
            Heading("tax_number", _("Tax number")),
            Heading("broker_name", _("Broker")),
            replace(amount_heading("balance", _("Balance")), show=_balance),
        ]
        empty = _("There are no clients yet. Choose Add to enter the first.")
        super().__init__(context, _("Clients"), headings, empty, listed_clients, ListedClient)
        statement = self.on_current(self.table, self._print)
        self.add_tool(_("Statement of account"), statement, right=Right.ISSUE_LETTERS)

    def _print(self, client: Client) -> None:
        title = _("Statement of account")
        show_letters(self.context, title, lambda: [client_statement(self.office, client)])

    def edit(self, seen: ListedClient | None) -> None:
        self.context.load(self, lambda: brokers(self.office), partial(self._ask, seen), "brokers")

    def _ask(self, seen: Client | None, known: list[Broker]) -> None:
        columns = [NAME, ADDRESS, LANGUAGE, *_CONTACTS, TAX_NUMBER]
        if names := {broker.broker: broker.name for broker in known}:
            columns.append(optional(choice_column("broker", N_("Broker"), names, own_choices=True)))
        ask(
            self.context,
            _("Client"),
            columns,
            partial(save_client, self.office, seen=seen),
            asdict(seen) if seen else {"language": "en"},
        )


class Risks(Panel[NamedRisk]):
    """The tab that lists, adds and changes gardens, factories and businesses."""

    def __init__(self, context: AppContext) -> None:
        headings = [
            Heading("name", _("Name"), stretch=True),
            named("kind", _("Kind"), KINDS),
            Heading("owner", _("Client"), stretch=True),
            Heading("address", _("Address"), stretch=True),
            Heading("owner_since", _("Insured since"), year_name),
        ]
        empty = _("Add each garden, factory or business here, once its client is on record.")
        super().__init__(context, _("Gardens and businesses"), headings, empty, risks, NamedRisk)
        self.add_tool(_("New owner…"), self.on_current(self.table, self._sell))
        self.add_tool(_("New proposal…"), lambda: start_proposal(context, self.table.current))

    def edit(self, seen: NamedRisk | None) -> None:
        if not (client := self._client_column()).choices:
            self.context.tell(_("Add its client first, under Clients."))
            return
        months = dict(get_month_names(locale=current().code))
        columns = (
            NAME,
            choice_column("kind", N_("Kind"), KINDS),
            client,
            ADDRESS,
            choice_column("first_month", N_("Financial year starts in"), months, own_choices=True),
            optional(_SINCE),
        )
        values = asdict(seen) if seen else {"kind": RiskKind.GARDEN, "first_month": APRIL}
        intro = _(
            "Give the year if another insurer covered it before: the loss ratio then "
            "counts those years. A financial year that does not start in April needs proof (I 6)."
        )
        save = partial(save_risk, self.office, seen=seen)
        ask(self.context, _("Garden or business"), columns, save, values, intro=intro)

    def _client_column(self) -> Column:
        names = {client.client: client.name for client in clients(self.office)}
        return choice_column("client", N_("Client"), names, own_choices=True)

    def _sell(self, risk: Risk) -> None:
        ask(
            self.context,
            _("New owner of {name}", name=risk.name),
            (self._client_column(), _SINCE),
            lambda client, owner_since: change_owner(self.office, risk, client, owner_since),
            intro=_(
                "Under a new owner this counts as a new risk, with no bonus or malus for four "
                "years (I 9.2)."
            ),
        )


def start_proposal(context: AppContext, chosen_risk: Risk | None = None) -> None:
    """Ask which risk a new proposal is for, and then open the proposal's form."""
    known = {risk.risk: f"{risk.name} ({risk.owner})" for risk in risks(context.office)}
    if not known:
        context.tell(_("Add the garden, factory or business first."))
        return
    columns = (
        choice_column("risk", N_("Garden or business"), known, own_choices=True),
        optional(text_column("insurer", N_("Previous insurer, if taken over"))),
    )
    choose_first(
        context,
        _("New proposal"),
        columns,
        lambda risk, insurer: propose(context, risk, None, insurer or ""),
        {"risk": chosen_risk.risk} if chosen_risk else None,
    )
