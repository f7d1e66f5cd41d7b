"""What an outlook finds, in cents and basis points. None of it is ever posted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sifdesk.law.quantities import WHOLE, BasisPoints, Cents, SquareMetres
from sifdesk.office.outlook.history import History
from sifdesk.office.outlook.reforms import Scenario
from sifdesk.office.outlook.starting_point import StartingPoint
from sifdesk.store.tables.outlook import Assumptions, Method

RETURN_PERIODS = (10, 25, 100)


class YearAhead(NamedTuple):
    """One crop year: means over the paths, the fund's percentiles, and the share that ran short."""

    crop_year: int
    premiums: Cents
    compensation: Cents
    fund: Cents
    fund_p5: Cents
    fund_p50: Cents
    fund_p95: Cents
    short: BasisPoints
    fund_p25: Cents
    fund_p75: Cents
    recovered: Cents


@dataclass(frozen=True)
class Projection:
    """The years ahead under one scenario."""

    scenario: Scenario
    years: list[YearAhead]
    average_premiums: Cents
    average_loss: Cents  # a year's compensation, before the treaty
    rare_losses: Mapping[int, Cents]  # by return period
    net_by_holder: Sequence[float]  # a year's compensation less premium, in cents
    used_lost_value: bool

    @property
    def last(self) -> YearAhead:
        return self.years[-1]


@dataclass(frozen=True)
class Basis:
    """All that a result rests on, and prints."""

    start: StartingPoint
    history: History
    assumed: Assumptions
    event_years: list[int]  # of the history
    worst_year: int

    @property
    def is_replay(self) -> bool:
        return self.assumed.method is Method.REPLAY

    @property
    def opening(self) -> Cents:
        return self.start.balance if self.assumed.opening is None else self.assumed.opening


class SizeGain(NamedTuple):
    """What insureds of one size gain in a year by a scenario: compensation less premium."""

    scenario: str
    size: str
    insureds: int
    area: SquareMetres
    gaining: int
    losing: int
    gain: Cents
    gain_each: Cents
    gain_a_hectare: Cents | None


class Comparison(NamedTuple):
    basis: Basis
    projections: list[Projection]  # the law as it stands comes first
    gains: list[SizeGain]


class PremiumLevel(NamedTuple):
    """The lowest premiums that were found to keep the chance of running short under a figure."""

    basis: Basis
    projection: Projection  # at that level, or at the highest that was tried
    under: BasisPoints

    @property
    def is_found(self) -> bool:
        return self.projection.last.short < self.under

    def still_holds(self, compared: Comparison) -> bool:
        """Tell whether a newer result has the same assumptions, and still has this scenario."""
        scenario = self.projection.scenario._replace(premium_level=WHOLE)
        same = (one.scenario == scenario for one in compared.projections)
        return self.basis == compared.basis and any(same)
