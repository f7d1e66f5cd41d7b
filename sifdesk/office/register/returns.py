"""Returns (s45): who owes which, and which have come."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.office.books.lineage import lineage_in
from sifdesk.office.core import clock
from sifdesk.office.core.cache import cached, changes_to
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.office.register.preconditions import active_insured, refuse_far_year
from sifdesk.office.register.rankings import enlarged_areas_in
from sifdesk.store.records import get, read
from sifdesk.store.rows import fetch
from sifdesk.store.tables.books import (
    Factory,
    FactoryReturn,
    factories,
    factory_returns,
    harvests,
    insureds,
    lineage,
    registrations,
)
from sifdesk.store.tables.register import ReturnCall, return_calls


class ExpectedReturn(NamedTuple):
    """A return that the Board expects: a holding's harvest, a factory's, or one called for.

    Exactly one of `holding`, `enlarged_area` and `call` is given, and tells which it is.
    """

    crop_year: int
    account: str | None  # none for a factory return whose miller is not known
    has_come: bool
    holding: str | None = None
    enlarged_area: str | None = None
    call: ReturnCall | None = None
    name: str | None = None

    @property
    def wanted(self) -> str:
        """Say what the return is about."""
        if self.call:
            return self.call.wanted
        if self.holding:
            return _("Harvest of holding {holding}", holding=self.holding)
        return _("Factory return of {area}", area=self.enlarged_area or "")

    @property
    def state(self) -> str:
        """Say whether the return has come, is owed or is overdue."""
        if self.call and self.call.received_on:
            return _("Received on {day}", day=current().date(self.call.received_on))
        if self.has_come:
            return _("Received")
        return _("Overdue") if self.call and self.call.due_on < clock.today() else _("Owed")


def returns_of(office: Office, crop_year: int) -> Sequence[ExpectedReturn]:
    """Return a year's calls, its factory returns and the harvests it lacks, owed ones first."""
    with office.reading() as connection:
        expected = [
            ExpectedReturn(crop_year, call.account, bool(call.received_on), call=call)
            for call in read(connection, ReturnCall, return_calls.c.crop_year == crop_year)
        ]
        areas, lacking = _harvests_lacking(connection, crop_year)
        expected += _factory_returns(connection, crop_year, set(areas))
    owed, come = ([one for one in expected if one.has_come == has] for has in (False, True))
    keys: list[ExpectedReturn | str] = [*owed, *lacking, *come]
    return ByKey(keys, partial(_read_page, office, crop_year))


def call_for_return(
    office: Office, account: str, crop_year: int, wanted: str, due_on: date
) -> ReturnCall:
    """Record that the Board calls on an insured for a return, to come by `due_on`."""
    today, subject = clock.today(), f"{crop_year} {account}"
    refuse_far_year(crop_year)
    if not 0 < (due_on - today).days <= 366:
        refuse_field("due_on", _("Enter a date after today and within the next year."))
    with office.changing(Right.KEEP_REGISTER, "call for return", subject) as change:
        active_insured(change.connection, account, "account")
        last = select(func.max(return_calls.c.number)).where(return_calls.c.crop_year == crop_year)
        call = ReturnCall(
            crop_year=crop_year,
            account=account,
            number=(change.connection.scalar(last) or 0) + 1,
            wanted=wanted,
            called_on=today,
            due_on=due_on,
        )
        change.add(call)
    return call


def receive_return(office: Office, call: ReturnCall, received_on: date) -> None:
    """Record the day on which a return that was called for came."""
    if check_date("received_on", received_on) < call.called_on:
        refuse_field(
            "received_on", _("A return cannot be received before the day it was called for.")
        )
    with office.changing(Right.KEEP_REGISTER, "receive return", call.account) as change:
        on_record = get(change.connection, ReturnCall, *call.key)
        if on_record is None:
            raise Refused(_("This call has moved to another account. Open the list again."))
        change.save(replace(on_record, received_on=received_on))


def _read_page(
    office: Office, year: int, keys: Sequence[ExpectedReturn | str]
) -> list[ExpectedReturn]:
    """Return these returns with their names. A holding's number stands for its harvest."""
    land, holdings = registrations.c, [key for key in keys if isinstance(key, str)]
    held = select(land.holding, land.account).where(
        land.crop_year == year, land.holding.in_(holdings)
    )
    with office.reading() as connection:
        holders: dict[str, str] = dict(fetch(connection, held))
    page = [
        ExpectedReturn(year, holders.get(key), False, key) if isinstance(key, str) else key
        for key in keys
    ]
    accounts = [one.account for one in page]
    query = select(insureds.c.account, insureds.c.name).where(insureds.c.account.in_(accounts))
    with office.reading() as connection:
        names: dict[str | None, str] = dict(fetch(connection, query))
    return [one._replace(name=names.get(one.account)) for one in page]


@cached(changes_to(registrations, harvests, lineage))
def _harvests_lacking(connection: Connection, year: int) -> tuple[list[str], list[str]]:
    """Return the factory areas that have cane to cut, and the holdings with no harvest yet."""
    land = registrations.c
    to_cut = select(land.holding).where(land.crop_year == year, land.area_to_harvest > 0)
    areas = sorted(connection.scalars(to_cut.with_only_columns(land.factory_area).distinct()))
    harvested = select(harvests.c.holding).where(harvests.c.crop_year == year)
    has_harvest = harvested.where(harvests.c.holding == land.holding).exists()
    links, former = lineage_in(connection, year), select(lineage.c.former_holding)
    under_old_numbers = set(connection.scalars(harvested.where(harvests.c.holding.in_(former))))
    return areas, [
        holding
        for (holding,) in fetch(connection, to_cut.where(~has_harvest).order_by(land.holding))
        if not under_old_numbers or under_old_numbers.isdisjoint(links.with_ancestors([holding]))
    ]


def _factory_returns(
    connection: Connection, year: int, with_cane: set[str]
) -> list[ExpectedReturn]:
    """Expect a return for each enlarged area that has cane, from its latest known miller."""
    enlarged = enlarged_areas_in(connection, year)
    sent = read(connection, FactoryReturn, factory_returns.c.crop_year <= year)
    mills = read(connection, Factory, factories.c.crop_year == year)
    come = {one.enlarged_area: one.miller_account for one in sent if one.crop_year == year}
    millers = (
        {one.enlarged_area: one.miller_account for one in sent}
        | {enlarged.get(mill.factory_area): mill.miller_account for mill in mills}
        | come
    )
    return [
        ExpectedReturn(year, millers.get(area), area in come, enlarged_area=area)
        for area in sorted({enlarged.get(area) or area for area in with_cane})
    ]
