"""The rupees that rest on rows of the Board's books, by which live checks are sorted."""

from collections.abc import Iterable, Sequence

from sqlalchemy import Connection, select

from sifdesk.law.quantities import RUPEE, TONNE, Cents
from sifdesk.office.assessment.checks import latest_draft_number
from sifdesk.office.assessment.row_changes import RowChange
from sifdesk.office.rates.in_force import rates_in_force
from sifdesk.store.records import get, read
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.assessment import AssessedAccount, AssessedUnit
from sifdesk.store.tables.books import (
    AssessedYield,
    Declaration,
    Finding,
    Fire,
    HoldingFinding,
    Price,
    Ranking,
    Registration,
)
from sifdesk.store.tables.decisions import BoardDecision

_FIRE_RATES = ("fire_compensation_planter", "fire_compensation_miller")


class DraftStakes:
    """Prices rows by the amounts of a crop year's latest draft."""

    def __init__(self, connection: Connection, crop_year: int) -> None:
        self._connection, self._crop_year = connection, crop_year
        self._draft = connection.scalar(select(latest_draft_number(crop_year)))
        units = AssessedUnit.table.c
        in_draft = (units.crop_year == crop_year, units.draft == self._draft)
        self._units = read(connection, AssessedUnit, *in_draft)
        rates = rates_in_force(connection, crop_year)
        self._fire_rate = sum(rates[name][0] for name in _FIRE_RATES if name in rates)

    def of_changes(self, changes: Iterable[RowChange]) -> Cents | None:
        """Return what rests on these rows, to the rupee, or None if nothing is known to."""
        return sum(map(self._of_change, changes)) // RUPEE * RUPEE or None

    def _of_change(self, change: RowChange) -> Cents:
        before, after = change
        whole = max(map(self._of_row, change.records))
        if isinstance(before, Price) and isinstance(after, Price):  # amounts follow the price
            return whole * abs(after.price - before.price) // after.price
        return whole

    def _of_row(self, row: BookRecord) -> Cents:
        match row:
            case Fire():
                return (row.cane_lost or 0) * self._fire_rate // TONNE
            case Price():
                return _both(self._units_with(insured_class=row.insured_class))
            case Ranking() | AssessedYield():
                own = {"enlarged_area": row.enlarged_area} if row.enlarged_area else {}
                return _both(self._units_with(account=row.account, **own))
            case Declaration():
                units = self._units_with(
                    enlarged_area=row.enlarged_area, insured_class=row.insured_class
                )
                return sum(unit.compensation for unit in units)
            case HoldingFinding():
                held = get(self._connection, Registration, row.crop_year, row.holding)
                return self._compensation_of(held.account) if held else 0
            case Finding() | BoardDecision() if row.account:
                return self._compensation_of(row.account)
            case BoardDecision() if row.enlarged_area:
                return _both(self._units_with(enlarged_area=row.enlarged_area))
        return _both(self._units)  # a rate may bear on anybody

    def _units_with(self, **fields: str) -> list[AssessedUnit]:
        return [unit for unit in self._units if fields.items() <= vars(unit).items()]

    def _compensation_of(self, account: str) -> Cents:
        row = get(self._connection, AssessedAccount, self._crop_year, self._draft, account)
        return row.compensation + row.fire_compensation if row else 0


def _both(units: Sequence[AssessedUnit]) -> Cents:
    return sum(unit.general_premium + unit.compensation for unit in units)
