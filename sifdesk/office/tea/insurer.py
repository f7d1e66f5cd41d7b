"""The desk's own settings: whether it is on, who the insurer is, and the tariff's lost cells."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea.enabled import setting
from sifdesk.office.tea.labels import refusing
from sifdesk.office.tea.shipped_rates import OwnRate, rates_on
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import Record, records
from sifdesk.tea.kinds import Key, PolicyKind, Unfit

_PERCENT = Key("percent", "", PolicyKind.PERCENT, most=100)


class Insurer(NamedTuple):
    name: str = ""
    address: str = ""
    signatory: str = ""


def insurer(office: Office) -> Insurer:
    with office.reading() as connection:
        return Insurer(*(setting(connection, name) for name in Insurer._fields))


def set_up(office: Office, who: Insurer, *, on: bool) -> None:
    """Switching the desk off hides its records and keeps them."""
    with office.changing(Right.SET_UP, "settings", "tea") as change:
        if on and not who.name.strip():
            refuse_field("name", _("The desk's letters need the insurer's name."))
        for name, value in {**who._asdict(), "desk": "on" if on else "off"}.items():
            change.put(tables.settings, name=f"tea_{name}", value=value.strip())


@contextmanager
def tea_changing(office: Office, subject: str, right: Right = Right.KEEP_TEA) -> Iterator[Change]:
    with office.changing(right, "tea", subject) as change, refusing():
        if setting(change.connection, "desk") != "on":
            raise Refused(_("The tea desk is off. Switch it on in Settings."))
        yield change


@contextmanager
def tea_reading(office: Office) -> Iterator[Connection]:
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        yield connection


def own_rates(connection: Connection) -> list[OwnRate]:
    return [
        OwnRate(row["name"], date.fromisoformat(row["first_day"]), Fraction(row["percent"]))
        for row in records(connection, select(tables.tea.own_rates))
    ]


def lost_cells(office: Office) -> list[Record]:
    """Every value entered for each lost cell, or one empty row for it."""
    with office.reading() as connection:
        own = records(connection, select(tables.tea.own_rates).order_by("first_day"))
    return [
        {"name": cell.name, "label": cell.label, "paragraph": cell.paragraph, **row}
        for cell in rates_on(today()).lost
        for row in [row for row in own if row["name"] == cell.name] or [{}]
    ]


def enter_rate(office: Office, name: str, first_day: date, percent: str, source: str) -> None:
    with office.changing(Right.SET_RATES, "tea", name) as change, refusing():
        try:
            value = _PERCENT.read(percent.replace(",", ".").rstrip("% "))
        except Unfit as unfit:
            refuse_field("percent", _("Expected {expected}.", expected=unfit.expected))
        if not value:
            refuse_field("percent", _("This must be above zero."))
        if not source.strip():
            refuse_field("source", _("Say where this figure comes from."))
        rates_on(today()).overlaid({name: value})  # refuses a cell that is not lost
        change.put(
            tables.tea.own_rates,
            name=name,
            first_day=first_day.isoformat(),
            percent=_PERCENT.plain(value),
            source=source.strip(),
        )
