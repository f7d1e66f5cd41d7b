"""What each party is owed for a fire (ruling 18), and what the ledger has posted for it."""

from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law import records as law
from sifdesk.law.fire_loss import fire_compensation, is_compensated
from sifdesk.law.messages import Message, message
from sifdesk.law.plantations import CENT
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.law.sharing import between_metayer_and_owner
from sifdesk.law.units import enlarged_areas
from sifdesk.law.working import Amount
from sifdesk.office.assessment.inputs import as_records
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.books.lineage import lineage_in
from sifdesk.office.rates.in_force import rules_in_force, time_limits
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.records import Condition, get_as_of
from sifdesk.store.rows import fetch, rows_as_of
from sifdesk.store.schema import from_stored
from sifdesk.store.tables.books import Fire, Registration
from sifdesk.store.tables.money import EntryKind, ledger_entries, postings

_E, _P = ledger_entries.c, postings.c


class FireShare(NamedTuple):
    """One party's compensation for one fire, before any forfeiture."""

    account: str | None  # None for a miller of whom no return is on record
    amount: Cents
    working: Message
    is_millers: bool


class FireDues:
    """Works out a crop year's fires by the assessment's own rules, with no need of a harvest."""

    def __init__(self, connection: Connection, crop_year: int, draft: Draft | None = None) -> None:
        """Use the books and rates of today, or those from which a draft was made."""
        self._connection, self._year = connection, crop_year
        self._as_of = as_of = draft.as_of if draft else head(connection)
        rules = draft.rules if draft else rules_in_force(connection, crop_year)
        self.limits = time_limits(rules, crop_year)
        self._lineage = lineage_in(connection, crop_year, as_of)
        areas = as_records(rows_as_of(connection, tables.areas, law.Area._fields, as_of), law.Area)
        self._enlarged = enlarged_areas(areas, crop_year)
        wanted, span = ("crop_year", "enlarged_area", "miller_account"), ("crop_year", 0, crop_year)
        returns = sorted(rows_as_of(connection, tables.factory_returns, wanted, as_of, span))
        self._millers = {area: miller for _year, area, miller in returns}  # the latest wins
        self.registrations: dict[str, Registration | None] = {}  # may be filled in bulk

    def registration(self, holding: str) -> Registration | None:
        if holding not in self.registrations:
            key = [self._year, holding]
            found = get_as_of(self._connection, Registration, key, self._as_of)
            self.registrations[holding] = found
        return self.registrations[holding]

    def shares(self, fire: Fire) -> list[FireShare]:
        """Return what the cultivator, any owner and the miller get. A refused fire gives none."""
        whole = from_stored(law.Fire, vars(fire))
        if not is_compensated(whole, self.limits):
            return []
        parts = {fire.holding: fire.cane_lost or 0}
        if not self.registration(fire.holding):  # the land may have been split or merged since
            parts = self._lineage.shares(fire.holding, fire.cane_lost or 0)
        return [
            share
            for holding, lost in parts.items()
            for share in self._on_holding(whole._replace(holding=holding, cane_lost=lost))
        ]

    def _on_holding(self, fire: law.Fire) -> Iterator[FireShare]:
        registration, rates = self.registration(fire.holding), self.limits.rates
        if registration is None:
            return
        land = from_stored(law.Registration, vars(registration))
        planters = fire_compensation(fire, rates.fire_compensation_planter, self.limits)
        whole = _working(fire, rates.fire_compensation_planter)
        for account, part in between_metayer_and_owner(planters, land, CENT, ""):
            shared = message("{share} as its share of ({whole})", share=part.quantity, whole=whole)
            yield FireShare(account, part.value, whole if part is planters else shared, False)
        rate = rates.fire_compensation_miller
        miller = self._millers.get(self._enlarged.get(land.factory_area, ""))
        amount = fire_compensation(fire, rate, self.limits).value
        yield FireShare(miller, amount, _working(fire, rate), True)


def origin_of_fire(crop_year: int, reference: str) -> str:
    """Return the origin that all of a fire's ledger entries share."""
    return f"fire/{crop_year}/{reference}"


def fire_of_origin(origin: str) -> tuple[int, str]:
    """Return the crop year and the reference in the origin of a fire's entries."""
    _kind, crop_year, reference = origin.split("/", 2)
    return int(crop_year), reference


def posted_for_fires(connection: Connection, crop_year: int, *among: Condition) -> Counter[str]:
    """Return what each account has been granted fire by fire, apart from the year's approval."""
    entries = select(_E.number).where(_E.kind == EntryKind.FIRE, *among)
    query = select(_P.account, -func.sum(_P.amount)).group_by(_P.account)
    query = query.where(_P.number.in_(entries), _P.crop_year == crop_year, _P.account != "")
    return Counter({account: int(amount) for account, amount in fetch(connection, query)})


def by_account(shares: Collection[FireShare]) -> Counter[str]:
    """Add up each known account's shares."""
    totals: Counter[str] = Counter()
    for share in shares:
        if share.account:
            totals[share.account] += share.amount
    return totals


def _working(fire: law.Fire, rate: Amount) -> Message:
    lost = Quantity(fire.cane_lost or 0, Measure.TONNES)
    return message("{cane} of cane lost × {rate} a tonne (s37(1))", cane=lost, rate=rate.quantity)
