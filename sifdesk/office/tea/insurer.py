"""The desk's own settings: whether it is on, who the insurer is, and the tariff's lost cells."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import Message
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.office.tea.enabled import save_setting, setting
from sifdesk.office.tea.labels import refusing
from sifdesk.office.tea.shipped_rates import EnteredRate, rates_on
from sifdesk.store.journal import Change
from sifdesk.store.records import read
from sifdesk.store.tables.tea import OwnRate
from sifdesk.tea.kinds import Key, UnreadableValue, ValueKind

_PERCENT = Key("percent", "", ValueKind.PERCENT, most=100)


class Insurer(NamedTuple):
    """The insurer in whose name the desk's letters go out."""

    name: str = ""
    address: str = ""
    signatory: str = ""


def insurer(office: Office) -> Insurer:
    with office.reading() as connection:
        return Insurer(
            name=setting(connection, "name"),
            address=setting(connection, "address"),
            signatory=setting(connection, "signatory"),
        )


def set_up(office: Office, who: Insurer, *, on: bool) -> None:
    """Store the insurer, and switch the desk on or off. Switching it off keeps its records."""
    with office.changing(Right.SET_UP, "settings", "tea") as change:
        if on and not who.name.strip():
            refuse_field(
                "name", _("Enter the insurer's name. It is printed on the tea desk's letters.")
            )
        save_setting(change, "name", who.name.strip())
        save_setting(change, "address", who.address.strip())
        save_setting(change, "signatory", who.signatory.strip())
        save_setting(change, "desk", "on" if on else "off")


@contextmanager
def tea_changing(office: Office, subject: str, right: Right = Right.KEEP_TEA) -> Iterator[Change]:
    """Open a change to the tea desk's records, or refuse it while the desk is off."""
    with office.changing(right, "tea", subject) as change, refusing():
        if setting(change.connection, "desk") != "on":
            raise Refused(_("The tea desk is off. Switch it on in Settings."))
        yield change


@contextmanager
def tea_reading(office: Office) -> Iterator[Connection]:
    """Open the tea desk's records for a user who may see amounts."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        yield connection


def own_rates(connection: Connection) -> list[EnteredRate]:
    """Return the percentages that users have entered for lost cells."""
    return [
        EnteredRate(rate.name, rate.first_day, Fraction(rate.percent))
        for rate in read(connection, OwnRate)
    ]


class LostCell(NamedTuple):
    """A rate that is lost from the published tariff, with one value that was entered for it."""

    name: str
    label: Message
    paragraph: str
    entered: OwnRate | None


def lost_cells(office: Office) -> list[LostCell]:
    """Return each lost cell once for every value entered, or once with none."""
    with office.reading() as connection:
        own = read(connection, OwnRate)
    cells = []
    for cell in rates_on(today()).lost:
        entered: list[OwnRate | None] = [rate for rate in own if rate.name == cell.name]
        cells += [LostCell(cell.name, cell.label, cell.paragraph, one) for one in entered or [None]]
    return cells


def enter_rate(office: Office, name: str, first_day: date, percent: str, source: str) -> None:
    """Store a user's percentage for a lost cell, for policies that start from a given day."""
    with office.changing(Right.SET_RATES, "tea", name) as change, refusing():
        try:
            value = _PERCENT.read(percent.replace(",", ".").rstrip("% "))
        except UnreadableValue as error:
            refuse_field("percent", _("Enter {expected}.", expected=error.expected))
        if not value:
            refuse_field("percent", _("This must be above zero."))
        source = require_text("source", source)
        rates_on(today()).with_entered({name: value})  # refuses a cell that is not lost
        percent = str(_PERCENT.plain(value))
        change.save(OwnRate(name=name, first_day=first_day, percent=percent, source=source))
