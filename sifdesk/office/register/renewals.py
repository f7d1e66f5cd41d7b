"""Yearly registration (s40): last year's holdings come filled in."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from sqlalchemy import Connection, exists, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.time_limits import FIRST_MONTH, TimeLimits
from sifdesk.law.working import Amount
from sifdesk.office.books.definitions import REGISTRATIONS
from sifdesk.office.books.lineage import kept_accounts
from sifdesk.office.books.save import store_records
from sifdesk.office.books.unusual_rows import query_area
from sifdesk.office.core import clock
from sifdesk.office.core.cache import cached, changes_to
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey
from sifdesk.office.core.rights import Right
from sifdesk.office.core.unusual import query_date
from sifdesk.office.core.validation import check_date
from sifdesk.office.register.account_fields import account_fields, with_kept_accounts
from sifdesk.office.register.late_fees import charge_late_fee, late_fee, limits_of
from sifdesk.office.register.numbering import highest_holding, new_holding
from sifdesk.office.register.preconditions import active_insured, insured_on_record, refuse_far_year
from sifdesk.store.journal import Change
from sifdesk.store.records import Condition, get, read, read_as
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables.books import (
    Insured,
    Registration,
    account_mergers,
    insureds,
    lineage,
    registrations,
)
from sifdesk.store.tables.choices import Category
from sifdesk.store.tables.register import GivenUp, given_up

_NEXT_CATEGORY = dict(pairwise(Category))
_ACCOUNT_FIELDS = account_fields(REGISTRATIONS)
_UNTIL_REGISTER_CHANGES = changes_to(registrations, insureds, account_mergers, lineage, given_up)


@dataclass(frozen=True)
class Renewal:
    """What an insured has registered for a crop year, and what is still due."""

    insured: Insured
    crop_year: int
    registered: list[Registration]
    due: list[Registration]  # the account's last holdings, carried forward to this year
    limits: TimeLimits

    def fee(self) -> Amount | None:
        """Return the late fee on what is registered so far, if there is one."""
        return late_fee(self.registered, self.limits)

    def fee_with(self, holdings: Sequence[Registration], day: date) -> Amount | None:
        """Return the year's late fee if these holdings were registered on that day as well."""
        more = [
            replace(self.as_registered(one, day), holding=one.holding or "–") for one in holdings
        ]
        return late_fee([*self.registered, *more], self.limits)

    def new_holding(self, **particulars: Any) -> Registration:
        """Return new land with these fields of a `Registration`. It is numbered when registered."""
        return Registration(
            crop_year=self.crop_year,
            holding="",
            account=self.insured.account,
            registered_on=clock.today(),
            **particulars,
        )

    def as_registered(self, holding: Registration, day: date) -> Registration:
        """Return the holding as this insured would register it on that day."""
        account = self.insured.account
        return replace(holding, crop_year=self.crop_year, account=account, registered_on=day)


class NotRenewed(NamedTuple):
    """An insured who has yet to renew, and how much of last year's land is left to register."""

    account: str
    name: str
    phone: str | None
    factory_area: str
    holdings: int
    under_cane: int


def open_year() -> int:
    """Return the crop year that the counter is registering.

    From January that is the coming crop year. From June it is the one that has just begun.
    """
    return clock.today().year


def renewal(office: Office, account: str, crop_year: int | None = None) -> Renewal:
    """Return an insured's renewal for a crop year.

    Without a year it is for the open one, or from June for the next if nothing is left to register.
    """
    with office.reading() as connection:
        found = _read_renewal(connection, account, crop_year or open_year())
        next_is_open = clock.today().month >= FIRST_MONTH
        if not crop_year and found.registered and not found.due and next_is_open:
            return _read_renewal(connection, account, found.crop_year + 1)
        return found


def carry_forward(holding: Registration, crop_year: int, kept: Mapping[str, str]) -> Registration:
    """Return a registration as it would be in a later crop year.

    The cane is one ratoon older each year, and merged accounts give way to those `kept`.
    """
    category = holding.category
    for _year in range(holding.crop_year, crop_year):
        category = _NEXT_CATEGORY.get(category, category) if category else None
    holding = with_kept_accounts(holding, _ACCOUNT_FIELDS, kept)
    return replace(holding, crop_year=crop_year, category=category)


def register(office: Office, seen: Renewal, holdings: Sequence[Registration], day: date) -> Renewal:
    """Register these holdings, charge any late fee, and return the renewal as it then is.

    A holding without a number is new land. Holdings that are due and left out are given up.
    """
    account, year = seen.insured.account, seen.crop_year
    query_date("registered_on", check_date("registered_on", day))
    if not holdings and not seen.due:
        raise Refused(_("Add a holding first."))
    highest = "" if all(one.holding for one in holdings) else highest_holding(office)
    with office.changing(Right.KEEP_REGISTER, "register", f"{year} {account}") as change:
        active_insured(change.connection, account, "account")
        now = _read_renewal(change.connection, account, year)
        if (now.registered, now.due) != (seen.registered, seen.due):
            raise Refused(_("Somebody changed these holdings in the meantime. Check them again."))
        new = []
        for one in holdings:
            number = one.holding or new_holding(change, highest)
            _refuse_if_taken(change, year, number)
            new.append(replace(seen.as_registered(one, day), holding=number))
            query_area(change.connection, new[-1], one.area_under_cane)
        if new:
            store_records(change, REGISTRATIONS, new)
            if day > now.limits.for_registration():
                charge_late_fee(change, year, account)
        for number in sorted({one.holding for one in seen.due} - {one.holding for one in new}):
            change.save(GivenUp(crop_year=year, holding=number))
        return _read_renewal(change.connection, account, year)


def renewals_due(office: Office, crop_year: int, accounts: Sequence[str]) -> list[Renewal]:
    """Return the renewals of those accounts that have land due, read at once for many letters."""
    due, registered = defaultdict(list), defaultdict(list)
    with office.reading() as connection:
        kept, limits = kept_accounts(connection, crop_year), limits_of(connection, crop_year)
        insured = {one.account: one for one in read(connection, Insured)}
        waiting = _not_renewed_since(connection, crop_year - 1, crop_year)
        for last in read(connection, Registration, *waiting):
            carried = carry_forward(last, crop_year, kept)
            due[carried.account].append(carried)
        for one in read(connection, Registration, registrations.c.crop_year == crop_year):
            registered[one.account].append(one)
    return [
        Renewal(insured[account], crop_year, registered[account], due[account], limits)
        for account in accounts
        if due[account]
    ]


def not_renewed(office: Office, crop_year: int) -> Sequence[NotRenewed]:
    """Return the insureds who have land of the year before still to register."""
    with office.reading() as connection:
        accounts = _accounts_not_renewed(connection, crop_year)

    def read_page(page: Sequence[str]) -> list[NotRenewed]:
        with office.reading() as connection:
            merged = select(account_mergers.c.account).where(
                account_mergers.c.merged_into.in_(page)
            )
            theirs = registrations.c.account.in_([*page, *connection.scalars(merged)])
            return _find_not_renewed(connection, crop_year, theirs)

    return ByKey(accounts, read_page)


@cached(_UNTIL_REGISTER_CHANGES)
def count_renewals(connection: Connection, crop_year: int) -> tuple[int, int]:
    """Return how many insureds have registered all their land for a year, and how many have not."""
    waiting = _accounts_not_renewed(connection, crop_year)
    query = select(registrations.c.account).where(registrations.c.crop_year == crop_year)
    return len(set(connection.scalars(query)).difference(waiting)), len(waiting)


@cached(_UNTIL_REGISTER_CHANGES)
def _accounts_not_renewed(connection: Connection, crop_year: int) -> list[str]:
    return [one.account for one in _find_not_renewed(connection, crop_year)]


def holdings_to_renew(connection: Connection, crop_year: int) -> list[Registration]:
    """Return last year's holdings that are still to be registered, as they would be this year."""
    kept = kept_accounts(connection, crop_year)
    waiting = select(registrations).where(*_not_renewed_since(connection, crop_year - 1, crop_year))
    found = read_as(connection, Registration, waiting.order_by(registrations.c.holding))
    return [carry_forward(one, crop_year, kept) for one in found]


def _read_renewal(connection: Connection, account: str, crop_year: int) -> Renewal:
    refuse_far_year(crop_year)
    kept = kept_accounts(connection, crop_year)
    merged = [old for old, new in kept.items() if new == account]
    own = registrations.c.account.in_([account, *merged])
    every_year = read_as(connection, Registration, select(registrations).where(own))
    every_year.sort(key=lambda one: one.holding)
    last = max((one.crop_year for one in every_year if one.crop_year < crop_year), default=0)
    waiting = select(registrations.c.holding).where(
        *_not_renewed_since(connection, last, crop_year)
    )
    numbers = set(connection.scalars(waiting.where(own)))
    due = [
        carry_forward(one, crop_year, kept)
        for one in every_year
        if one.crop_year == last and one.holding in numbers
    ]
    registered = [one for one in every_year if one.crop_year == crop_year]
    limits = limits_of(connection, crop_year)
    return Renewal(insured_on_record(connection, account), crop_year, registered, due, limits)


def _find_not_renewed(
    connection: Connection, crop_year: int, *among: Condition
) -> list[NotRenewed]:
    columns = registrations.c
    account = func.coalesce(account_mergers.c.merged_into, columns.account)
    under_cane = func.sum(columns.area_under_cane).cast(columns.area_under_cane.type)
    land = (
        select(
            account.label("holder"),
            func.count().label("holdings"),
            under_cane.label("under_cane"),
            func.min(columns.factory_area).label("factory_area"),
        )
        .select_from(registrations)
        .outerjoin(account_mergers, account_mergers.c.account == columns.account)
        .where(*_not_renewed_since(connection, crop_year - 1, crop_year), *among)
        .group_by(account)
        .subquery()
    )
    query = (
        select(*insureds.c["account", "name", "phone"])
        .add_columns(land.c.factory_area, land.c.holdings, land.c.under_cane)
        .select_from(insureds.join(land, land.c.holder == insureds.c.account))
        .where(insureds.c.withdrawn_on.is_(None))
        .order_by(land.c.factory_area, insureds.c.folded, insureds.c.account)
    )
    return list(map(NotRenewed._make, fetch(connection, query)))


def _not_renewed_since(connection: Connection, last: int, crop_year: int) -> list[Condition]:
    """Select holdings of the year `last` that nobody has registered, ended or given up since."""
    holding, later = registrations.c.holding, registrations.alias().c
    years = [year for year in distinct_years(connection, registrations) if last < year <= crop_year]
    return [
        registrations.c.crop_year == last,
        ~exists().where(later.crop_year.in_(years), later.holding == holding),
        ~exists().where(lineage.c.former_holding == holding, lineage.c.from_crop_year <= crop_year),
        ~exists().where(given_up.c.crop_year == crop_year, given_up.c.holding == holding),
    ]


def _refuse_if_taken(change: Change, crop_year: int, holding: str) -> None:
    if taken := get(change.connection, Registration, crop_year, holding):
        raise Refused(
            _(
                "Holding {holding} is already registered to account {account}.",
                holding=taken.holding,
                account=taken.account,
            )
        )
