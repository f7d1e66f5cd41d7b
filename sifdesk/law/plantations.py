"""A planters' unit's amounts, brought down to the accounts that bear them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from sifdesk.law.compensation import after_finding, reduces
from sifdesk.law.facts import Facts
from sifdesk.law.fire_loss import fire_compensation, is_decided
from sifdesk.law.fire_premium import fire_premium, fire_premium_rate
from sifdesk.law.messages import N_, Message
from sifdesk.law.quantities import RUPEE, Measure, SquareMetres
from sifdesk.law.records import LARGE, Finding, Registration
from sifdesk.law.sharing import (
    Shares,
    between_metayer_and_owner,
    holding_name,
    registration_source,
)
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.valuation import Valuation
from sifdesk.law.working import Amount, Source, read, total

CENT = 1


class Head(IntEnum):
    """The five amounts of an account."""

    GENERAL_PREMIUM = 0
    FIRE_PREMIUM = 1
    LATE_FEE = 2
    COMPENSATION = 3
    FIRE_COMPENSATION = 4


class Line(NamedTuple):
    account: str
    head: Head
    amount: Amount


class _Holding(NamedTuple):
    place: int  # in the unit's order
    registration: Registration
    name: Message
    weight: Amount


class Plantations:
    """The cane plantations of one unit, by cultivator."""

    def __init__(self, sugar: UnitSugar, valuation: Valuation, facts: Facts) -> None:
        self._sugar, self._valuation, self._facts = sugar, valuation, facts
        self.key = sugar.unit.key
        self.holdings = sugar.unit.holdings
        self.places: dict[str, list[int]] = defaultdict(list)
        for place, holding in enumerate(self.holdings):
            self.places[holding.account].append(place)
        # Section 24(6)(d) shares by area harvested; before any harvest, by area to be harvested.
        self._by_harvest = sugar.harvested.value > 0
        self._all_weight = sugar.harvested if self._by_harvest else sugar.to_harvest
        weights = [self._area(holding) for holding in self.holdings]
        self._premiums = Shares(valuation.premium, weights, self._all_weight, RUPEE)
        self._compensations = Shares(valuation.compensation, weights, self._all_weight, RUPEE)

    def lines(self, cultivator: str) -> Iterator[Line]:
        """Every amount on one cultivator's land, including the parts of métayage owners."""
        holdings = [self._holding(place) for place in self.places[cultivator]]
        finding = self._facts.findings.get((cultivator, self.key.enlarged_area))
        yield from self._general_premium(holdings)
        yield from self._compensation(holdings, finding if reduces(finding) else None)
        yield from self._fire(cultivator, holdings)

    def _general_premium(self, holdings: Sequence[_Holding]) -> Iterator[Line]:
        head, premium = Head.GENERAL_PREMIUM, self._valuation.premium
        if self.key.insured_class == LARGE or not premium.value:
            yield from _whole(head, premium, holdings)
            return
        label = N_("Share of the premium, by area")
        for place, registration, name, weight in holdings:
            share = self._premiums.of(place, weight, label, "s24(6)(d)", name)
            yield from _borne(head, share, registration, RUPEE, "s24(6)(c)")

    def _compensation(
        self, holdings: Sequence[_Holding], finding: Finding | None
    ) -> Iterator[Line]:
        head, due, loss = Head.COMPENSATION, self._valuation.compensation, self._valuation.loss
        if loss is None or not due.value:
            yield from _whole(head, due, holdings)
            return
        if self.key.insured_class == LARGE:
            left = after_finding(finding, due, loss, None) if finding else due
            yield Line(self.key.account, head, left)
            return
        label = N_("Share of the compensation, by area")
        shares = [
            self._compensations.of(place, weight, label, "s28(7)", name)
            for place, _, name, weight in holdings
        ]
        if finding and any(share.value for share in shares):
            weights = [holding.weight for holding in holdings]
            own = total(N_("Area of the account"), weights, Measure.HECTARES)
            share = total(N_("Share of the account"), shares, Measure.RUPEES, "s28(7)")
            left = after_finding(finding, share, loss, (own, self._all_weight))
            shares = _among(holdings, left, own)
        for holding, share in zip(holdings, shares, strict=True):
            yield from _borne(head, share, holding.registration, RUPEE, "s28(6)")

    def _fire(self, cultivator: str, holdings: Sequence[_Holding]) -> Iterator[Line]:
        facts, schedule = self._facts, N_("Fifth Schedule")
        rate = fire_premium_rate(facts.earlier_fires.get(cultivator, ()), self.key, facts.rates)
        for _, registration, name, _ in holdings:
            premium = fire_premium(self._sugar, _to_harvest(registration), rate, name)
            yield from _borne(Head.FIRE_PREMIUM, premium, registration, CENT, schedule)
            for fire in filter(is_decided, facts.fires_on(registration.holding)):
                due = fire_compensation(fire, facts.rates.fire_compensation_planter, facts.limits)
                yield from _borne(Head.FIRE_COMPENSATION, due, registration, CENT, schedule)

    def _area(self, holding: Registration) -> SquareMetres:
        if not self._by_harvest:
            return holding.area_to_harvest
        harvest = self._facts.harvested.get(holding.holding)
        return harvest.area_harvested if harvest else 0

    def _holding(self, place: int) -> _Holding:
        holding = self.holdings[place]
        if self._by_harvest:
            source = Source("harvests", holding[:2])
            weight = read(N_("Area harvested"), self._area(holding), Measure.HECTARES, source)
        else:
            weight = _to_harvest(holding)
        return _Holding(place, holding, holding_name(holding), weight)


def _to_harvest(holding: Registration) -> Amount:
    source = registration_source(holding)
    return read(N_("Area to be harvested"), holding.area_to_harvest, Measure.HECTARES, source)


def _whole(head: Head, amount: Amount, holdings: Sequence[_Holding]) -> Iterator[Line]:
    """An amount that needs no sharing: a large planter's own, or nil."""
    yield Line(holdings[0].registration.account, head, amount)


def _among(holdings: Sequence[_Holding], left: Amount, area: Amount) -> list[Amount]:
    if len(holdings) == 1:
        return [left]
    shares = Shares(left, [holding.weight.value for holding in holdings], area, RUPEE)
    label = N_("Share of what is left, by area")
    return [
        shares.of(index, holding.weight, label, "s28(7)", holding.name)
        for index, holding in enumerate(holdings)
    ]


def _borne(
    head: Head, amount: Amount, holding: Registration, coin: int, section: str
) -> Iterator[Line]:
    for account, part in between_metayer_and_owner(amount, holding, coin, section):
        yield Line(account, head, part)
