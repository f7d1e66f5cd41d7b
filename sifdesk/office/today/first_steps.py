"""Leads a new office from its letterhead to its first letter."""

from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import Connection, Table, func, literal, select

from sifdesk.language import _
from sifdesk.law.rates import VALUE_PERCENTAGE
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import set_setting, setting
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.crop_year.status import Step, year_in_hand
from sifdesk.office.rates.in_force import all_rates
from sifdesk.office.register.renewals import open_year
from sifdesk.store import backup, tables
from sifdesk.store.tables.core import User
from sifdesk.store.tables.letters import letters

_SKIPPED, _HIDDEN = "first_step_skipped_{}", "first_steps_hidden"  # names of settings


class Way(NamedTuple):
    """A button that opens the place where a step is done."""

    label: str
    place: tuple[str | int, ...]


class FirstStep(NamedTuple):
    """One thing that a new office has to set up."""

    key: str
    title: str
    advice: str
    ways: tuple[Way, ...]
    right: Right
    is_done: bool
    is_skipped: bool = False

    @property
    def is_waiting(self) -> bool:
        return not (self.is_done or self.is_skipped)


def first_steps(office: Office) -> list[FirstStep]:
    """Return the steps while any is waiting, and none to an office that is past its first year."""
    if office.is_demo or not office.may(Right.SEE_AMOUNTS) or setting(office, _HIDDEN):
        return []
    with office.reading() as connection:
        if is_laptop(connection) or _has_rows(connection, tables.approvals, letters):
            return []
    steps = [
        step._replace(is_skipped=bool(setting(office, _SKIPPED.format(step.key))))
        for step in _steps(office)
    ]
    return steps if any(step.is_waiting for step in steps) else []


def skip_step(office: Office, key: str) -> None:
    set_setting(office, _SKIPPED.format(key), "yes")


def hide_steps(office: Office) -> None:
    set_setting(office, _HIDDEN, "yes")


def _has_rows(connection: Connection, *wanted: Table) -> bool:
    return all(connection.scalar(select(literal(1)).select_from(one).limit(1)) for one in wanted)


def _steps(office: Office) -> Iterator[FirstStep]:
    with office.reading() as connection:
        users = connection.scalar(select(func.count()).select_from(User.table)) or 0
        has_areas, has_land, has_letters = (
            _has_rows(connection, one) for one in (tables.areas, tables.registrations, letters)
        )
        has_prices = _has_rows(connection, tables.prices, tables.rankings)
    year, books = year_in_hand(office) or open_year(), Way(_("Import the books"), ("books",))
    percentages = (one for one in all_rates(office) if one.rate.name.startswith(VALUE_PERCENTAGE))
    yield FirstStep(
        "letterhead",
        _("Letterhead"),
        _(
            "Enter the office's name, address and phone. They head every letter, and nothing can "
            "be printed without an address."
        ),
        (Way(_("Fill in the letterhead"), ("settings", "letterhead")),),
        Right.SET_UP,
        bool(setting(office, "office_address")),
    )
    yield FirstStep(
        "users",
        _("Users"),
        _(
            "Give each person a user name and their roles. A clerk keeps the register and "
            "prepares the year, and a supervisor approves it."
        ),
        (Way(_("Add the users"), ("settings", "users")),),
        Right.MANAGE_USERS,
        users > 1,
    )
    yield FirstStep(
        "areas",
        _("Factory areas"),
        _(
            "Every holding lies in a factory area. Enter each one with the enlarged area that it "
            "belongs to, or import them with the books."
        ),
        (Way(_("Enter the factory areas"), ("register", "areas")), books),
        Right.KEEP_REGISTER,
        has_areas,
    )
    yield FirstStep(
        "land",
        _("Planters and land"),
        _(
            "Import the Board's spreadsheets of planters, holdings and harvests, or add a first "
            "planter and their holding by hand."
        ),
        (books, Way(_("Enter a planter by hand"), ("planters",))),
        Right.KEEP_REGISTER,
        has_land,
    )
    yield FirstStep(
        "prices",
        _("Prices and rankings"),
        _(
            "Enter the crop year's sugar prices and the rankings to start from. In later years the "
            "rankings follow from the approved assessment."
        ),
        (Way(_("Enter prices and rankings"), ("crop-year", year, Step.PRICES)),),
        Right.ASSESS,
        has_prices,
    )
    yield FirstStep(
        "percentages",
        _("Missing value percentages"),
        _(
            "The value percentages for rankings 14.8, 14.9 and 15.0 are missing from the "
            "published Second Schedule. Enter them from the Board's own copy. Only those rankings "
            "need them."
        ),
        (Way(_("Fill in the percentages"), ("settings", "schedule")),),
        Right.SET_RATES,
        all(one.value is not None for one in percentages),
    )
    yield FirstStep(
        "backups",
        _("Backups"),
        _(
            "A backup is made every day. Choose a folder for it on another disk, so that one "
            "failure cannot take both the records and their backups."
        ),
        (Way(_("Choose the folder for backups"), ("settings", "backups")),),
        Right.SET_UP,
        bool(setting(office, backup.FOLDER)),
    )
    yield FirstStep(
        "letter",
        _("First letter"),
        _(
            "Open a planter's page and print the acknowledgement of their registration. Statements "
            "and notices follow once a crop year is approved."
        ),
        (Way(_("Find a planter"), ("planters",)), Way(_("Go to the crop year"), ("crop-year",))),
        Right.ISSUE_LETTERS,
        has_letters,
    )
