"""Sections 24(6)(d) and 28(7): the areas by which a unit's amounts are shared."""

from collections.abc import Sequence
from dataclasses import dataclass

from sifdesk.law.compensation import Loss, after_finding
from sifdesk.law.destroyed import area_left, to_harvest_of
from sifdesk.law.facts import Facts
from sifdesk.law.findings import Disallowed
from sifdesk.law.messages import N_, Message
from sifdesk.law.quantities import RUPEE, Cents, Measure, SquareMetres
from sifdesk.law.records import Registration
from sifdesk.law.sharing import Shares, holding_name
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.working import Amount, Source, read, total


@dataclass(slots=True)
class Holding:
    place: int  # in the unit's order
    registration: Registration
    name: Message
    weight: Amount


class Land:
    """A unit's or a pool's holdings, with the compensation that they share."""

    def __init__(
        self, sugar: UnitSugar, due: Amount, loss: Loss | None, facts: Facts, section: str
    ) -> None:
        self.due, self.loss, self._facts, self._section = due, loss, facts, section
        self._holdings = sugar.unit.holdings
        # By area harvested; before any harvest, by area to be harvested.
        self._by_harvest = sugar.harvested.value > 0
        self._all_weight = sugar.harvested if self._by_harvest else sugar.to_harvest
        self._weights = [self._area(holding) for holding in self._holdings]
        self._compensations = self.shares_of(due)

    def shares_of(self, amount: Amount) -> Shares:
        return Shares(amount, self._weights, self._all_weight, RUPEE)

    def plain_share(self, place: int) -> Cents:
        """Return a holding's share of the compensation, before any reduction."""
        return self._compensations.values[place]

    def holding(self, place: int) -> Holding:
        holding = self._holdings[place]
        if self._by_harvest:
            source = Source("harvests", holding[:2])
            weight = read(N_("Area harvested"), self._weights[place], Measure.HECTARES, source)
        else:
            weight = to_harvest_of(holding, self._facts.decisions)
        return Holding(place, holding, holding_name(holding), weight)

    def compensation(self, holdings: Sequence[Holding], finding: Disallowed | None) -> list[Amount]:
        """One cultivator's shares, by holding, after the Board's finding."""
        if self.loss is None or not self.due.value:
            return [self.due] * len(holdings)
        label = N_("Share of the compensation, by area")
        shares = [
            self._compensations.of(one.place, one.weight, label, self._section, one.name)
            for one in holdings
        ]
        if finding and any(share.value for share in shares):
            weights = [holding.weight for holding in holdings]
            own = total(N_("Area of the account"), weights, Measure.HECTARES)
            share = total(N_("Share of the account"), shares, Measure.RUPEES, self._section)
            left = after_finding(
                holdings[0].registration.account, finding, share, self.loss, (own, self._all_weight)
            )
            return _among(holdings, left, own)
        return shares

    def _area(self, holding: Registration) -> SquareMetres:
        if not self._by_harvest:
            return area_left(holding, self._facts.decisions)
        harvest = self._facts.harvested.get(holding.holding)
        return harvest.area_harvested if harvest else 0


def _among(holdings: Sequence[Holding], left: Amount, area: Amount) -> list[Amount]:
    if len(holdings) == 1:
        return [left]
    shares = Shares(left, [holding.weight.value for holding in holdings], area, RUPEE)
    label = N_("Share of what is left, by area")
    return [
        shares.of(index, holding.weight, label, "s28(7)", holding.name)
        for index, holding in enumerate(holdings)
    ]
