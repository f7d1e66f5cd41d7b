"""The fields, columns and small dialogs that the pages of Money share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.money.collections import ACCOUNT
from sifdesk.office.money.ledger import thawed
from sifdesk.office.money.statements import latest_year
from sifdesk.store.rows import Record
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.table import Table


def rupees(name: str, label: str, *, optional: bool = False) -> Column:
    return Column(name, label, Kind.NUMBER, "", optional, Measure.RUPEES, highest=10**14)


def choice(name: str, label: str, choices: Mapping[str, str]) -> Column:
    return Column(name, label, Kind.CHOICE, choices=choices)


def optional(column: Column) -> Column:
    return replace(column, optional=True)


AMOUNT = rupees("amount", N_("Amount"))
DAY = Column("day", N_("Date"), Kind.DATE)
YEAR = Column("crop_year", N_("Crop year"), Kind.YEAR)
ONLY_INSURED = replace(ACCOUNT, label=N_("Only this insured"), optional=True)
AUTHORITY = Column("authority", N_("Authority"), Kind.TEXT)
REASON = Column("reason", N_("Reason"), Kind.TEXT)


def ask(
    context: AppContext,
    title: str,
    columns: Sequence[Column],
    save: Callable[[Record], object],
    given: Mapping[str, Any] | None = None,
    *,
    warning: str = "",
    **words: str,
) -> FormDialog:
    """Starts with today and the latest approved year. `save` gets the day as a date."""

    def with_date(values: Record) -> object:
        return save(
            values | {"day": date.fromisoformat(values["day"])} if "day" in values else values
        )

    start = {"day": today().isoformat(), "crop_year": latest_year(context.office), **(given or {})}
    dialog = FormDialog(context, title, Form(context, columns, start), with_date, **words)
    dialog.banner.say(warning, "warning")
    dialog.open()
    return dialog


def on_row(
    context: AppContext, table: Table, action: Callable[[Record], object]
) -> Callable[[], None]:
    def act() -> None:
        if table.current:
            action(table.current)
        else:
            context.tell(_("Choose a row first."))

    return act


def money(field: str, title: str) -> Heading:
    return figure(field, title, Measure.RUPEES)


def debit_and_credit() -> list[Heading]:
    return [money("debit", _("Debit")), money("credit", _("Credit"))]


def named(field: str, title: str, names: Mapping[str, str], *, stretch: bool = False) -> Heading:
    return Heading(field, title, lambda key: _(names[key]) if key in names else "", stretch=stretch)


def stored_text(field: str, title: str) -> Heading:
    return Heading(field, title, lambda stored: current().say(thawed(stored)), stretch=True)


def account_and_name(name: str = "account_name") -> list[Heading]:
    return [Heading("account", _("Account")), Heading(name, _("Name"), stretch=True)]
