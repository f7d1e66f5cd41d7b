"""The facts that an assessment reads: one type for the rows of each book."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Final, NamedTuple

from sifdesk.law.decisions import Decision
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import BasisPoints, Cents, Kilograms, SquareMetres

LARGE: Final = "large"
GROWING_UNIT: Final = "growing-unit"
MILLER: Final = "miller"
POOL: Final = "pool"  # plantations under one control, which are no class of insured

CLASS_NAMES = {
    LARGE: N_("Large planters"),
    GROWING_UNIT: N_("Growing unit"),
    MILLER: N_("Miller"),
}


class UnitKey(NamedTuple):
    enlarged_area: str
    insured_class: str
    account: str  # empty for a growing unit

    @property
    def name(self) -> Message:
        area, account = self.enlarged_area, self.account
        if self.insured_class == GROWING_UNIT:
            return message("Growing unit of {area}", area=area)
        if self.insured_class == LARGE:
            return message("Plantation of {account} in {area}", account=account, area=area)
        if self.insured_class == POOL:
            return message(
                "Land pooled with that of {account} in {area}", account=account, area=area
            )
        return message("Miller {account} in {area}", account=account, area=area)

    @property
    def ranked_as(self) -> tuple[str, str]:
        """Who holds the ranking, as (account, enlarged area) with one of them empty."""
        return (self.account, "" if self.account else self.enlarged_area)


class Area(NamedTuple):
    factory_area: str
    from_crop_year: int
    enlarged_area: str


class Registration(NamedTuple):
    crop_year: int
    holding: str
    account: str
    factory_area: str
    area_under_cane: SquareMetres
    area_to_harvest: SquareMetres
    registered_on: date
    owner_account: str | None = None
    owner_share: BasisPoints | None = None


class Harvest(NamedTuple):
    crop_year: int
    holding: str
    area_harvested: SquareMetres
    cane: Kilograms
    extraction: BasisPoints


class FactoryReturn(NamedTuple):
    crop_year: int
    enlarged_area: str
    miller_account: str
    sugar_to_planters: Kilograms
    sugar_to_miller: Kilograms


class Price(NamedTuple):
    crop_year: int
    insured_class: str
    price: Cents


class AssignedRanking(NamedTuple):
    crop_year: int
    account: str
    enlarged_area: str
    ranking: int


class Declaration(NamedTuple):
    crop_year: int
    enlarged_area: str
    insured_class: str
    causes: str
    declared_on: date
    court_order: str | None = None
    court_order_on: date | None = None


class Fire(NamedTuple):
    reference: str
    holding: str
    fire_date: date
    posted_on: date
    area_burnt: SquareMetres
    cane_lost: Kilograms | None = None
    refused_under: str | None = None


class Finding(NamedTuple):
    crop_year: int
    account: str
    enlarged_area: str
    gaps: BasisPoints | None = None
    weeds: BasisPoints | None = None
    forfeited: str | None = None


class HoldingFinding(NamedTuple):
    crop_year: int
    holding: str
    gaps: BasisPoints | None = None
    weeds: BasisPoints | None = None


class FoundOn(NamedTuple):
    """The holdings that an account had when its finding was made, where it has others now."""

    account: str
    enlarged_area: str
    holdings: tuple[str, ...]


class Forfeiture(NamedTuple):
    crop_year: int
    account: str


class AssessedYield(NamedTuple):
    """Section 22(2)(b): the Board's own figure for land that has no history."""

    crop_year: int
    enlarged_area: str
    account: str
    sugar_yield: Kilograms
    extraction: BasisPoints | None = None


class ApprovedUnit(NamedTuple):
    """What the First Schedule needs of a unit's previous crop year."""

    enlarged_area: str
    insured_class: str
    account: str
    ranking: int
    general_premium: Cents
    compensation: Cents


@dataclass(frozen=True)
class Books:
    """Everything that one crop year's assessment reads, rates apart. Row order is free.

    Only `found_on` has an order: that in which the findings were made.
    """

    crop_year: int
    areas: Sequence[Area] = ()
    registrations: Sequence[Registration] = ()
    harvests: Sequence[Harvest] = ()
    factory_returns: Sequence[FactoryReturn] = ()
    prices: Sequence[Price] = ()
    rankings: Sequence[AssignedRanking] = ()
    declarations: Sequence[Declaration] = ()
    fires: Sequence[Fire] = ()
    findings: Sequence[Finding] = ()
    yields: Sequence[AssessedYield] = ()
    previous_year: Sequence[ApprovedUnit] = ()
    public_holidays: frozenset[date] = frozenset()
    decisions: Sequence[Decision] = ()
    holding_findings: Sequence[HoldingFinding] = ()
    found_on: Sequence[FoundOn] = ()
    earlier_forfeitures: Sequence[Forfeiture] = ()  # of the years that set the fire discount
    previous_limitation: BasisPoints = 0  # the cut in last year's compensation (section 29)
    # Only in an estimate: each enlarged area's harvest, as a part of its insurable sugar.
    expected_harvests: Mapping[str, BasisPoints] = field(default_factory=dict)
    # For each holding that came of a split or merger: the former holdings, with the area from each.
    former_land: Mapping[str, Sequence[tuple[str, SquareMetres]]] = field(default_factory=dict)
