"""A planters' unit's amounts, brought down to the accounts that bear them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

from sifdesk.law.compensation import after_finding
from sifdesk.law.decisions import CONTROL, DecisionKind
from sifdesk.law.destroyed import to_harvest_of
from sifdesk.law.facts import Facts
from sifdesk.law.findings import Disallowed
from sifdesk.law.fire_loss import fire_compensation, is_decided
from sifdesk.law.fire_premium import SCHEDULE, fire_premium, fire_premium_on, fire_premium_rate
from sifdesk.law.land import Holding, Land
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, Cents, Measure
from sifdesk.law.records import LARGE, Registration
from sifdesk.law.reductions import NEGLECT, after_neglect, passed_to_controller
from sifdesk.law.sharing import between_metayer_and_owner
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.valuation import PlaceInPool, Valuation
from sifdesk.law.working import Amount, Figure, total

CENT = 1


class Head(IntEnum):
    """The five amounts of an account."""

    GENERAL_PREMIUM = 0
    FIRE_PREMIUM = 1
    LATE_FEE = 2
    COMPENSATION = 3
    FIRE_COMPENSATION = 4


@dataclass(slots=True)
class HoldingLine:
    account: str
    head: Head
    amount: Amount


class Plantations:
    """The cane plantations of one unit, by cultivator."""

    def __init__(
        self,
        sugar: UnitSugar,
        valuation: Valuation,
        facts: Facts,
        pooled: Mapping[str, PlaceInPool],
    ) -> None:
        self._sugar, self._valuation, self._facts, self._pooled = sugar, valuation, facts, pooled
        self.key = sugar.unit.key
        self.holdings = sugar.unit.holdings
        self.places: dict[str, list[int]] = defaultdict(list)
        for place, holding in enumerate(self.holdings):
            self.places[holding.account].append(place)
        self._land = Land(sugar, valuation.compensation, valuation.loss, facts, "s28(7)")
        self._premiums = self._land.shares_of(valuation.premium)
        self._best_rate = fire_premium_rate((), self.key, facts.rates)
        decisions = facts.decisions
        self._decided_on = {  # cultivators whose compensation a decision may change
            *(row.account for row in decisions.of(*NEGLECT, *CONTROL)),
            *(row.account for row in self.holdings if row.holding in decisions.destroyed),
            *(row.account for row in self.holdings if row.holding in pooled),
        }

    def lines(self, cultivator: str) -> list[HoldingLine]:
        """Every amount on one cultivator's land, including the parts that go to others."""
        facts = self._facts
        holdings = [self._land.holding(place) for place in self.places[cultivator]]
        finding = facts.land_findings.of(cultivator, self.key.enlarged_area)
        lines = self._general_premium(holdings)
        if cultivator in self._decided_on:
            lines += self._compensation_as_decided(cultivator, holdings, finding)
        else:
            lines += self._compensation(holdings, finding)
        lines += self._fire(cultivator, holdings)
        return [
            replace(line, amount=facts.forfeitures.after(line.account, line.amount))
            if line.account in facts.forfeitures.accounts and line.head >= Head.COMPENSATION
            else line
            for line in lines
        ]

    def plain_amounts(self, cultivator: str) -> tuple[Cents, Cents, Cents]:
        """Return the general premium, fire premium and compensation that the plain shares give."""
        premium = for_fire = compensation = 0
        rate = self._fire_premium_rate(cultivator)
        for place in self.places[cultivator]:
            to_harvest = self.holdings[place].area_to_harvest
            premium += self._premiums.values[place]
            for_fire += fire_premium_on(to_harvest, self._sugar, rate)
            compensation += self._land.plain_share(place)
        return premium, for_fire, compensation

    @cached_property
    def not_plain(self) -> set[str]:
        """The cultivators whose amounts may be other than their plain shares."""
        facts = self._facts
        if self.key.insured_class == LARGE:
            return set(self.places)
        burnt = {number for year, number in facts.fires if year == facts.crop_year}
        return {
            *self._reduced,
            *(row.account for row in self.holdings if row.owner_account or row.holding in burnt),
        }

    def compensation_paid(self) -> Cents:
        """Return the unit's compensation after reductions, without every account's working."""
        paid = self._valuation.compensation.value
        for cultivator in self._reduced:
            paid -= sum(map(self._land.plain_share, self.places[cultivator]))
            lines = self.lines(cultivator)
            paid += sum(line.amount.value for line in lines if line.head == Head.COMPENSATION)
        return paid

    @cached_property
    def _reduced(self) -> set[str]:
        """The cultivators whose compensation a finding, forfeiture or decision may change."""
        forfeited = self._facts.forfeitures.accounts
        metayers = (row.account for row in self.holdings if row.owner_account in forfeited)
        accounts = {*self._decided_on, *self._facts.land_findings.accounts, *forfeited, *metayers}
        return {one for one in self.places if one in accounts}

    def _general_premium(self, holdings: Sequence[Holding]) -> list[HoldingLine]:
        head, premium = Head.GENERAL_PREMIUM, self._valuation.premium
        if self.key.insured_class == LARGE or not premium.value:
            return _unshared_lines(head, premium, holdings)
        label, lines = N_("Share of the premium, by area"), []
        for holding in holdings:
            share = self._premiums.of(
                holding.place, holding.weight, label, "s24(6)(d)", holding.name
            )
            lines += _borne(head, share, holding.registration, RUPEE, "s24(6)(c)")
        return lines

    def _compensation(
        self, holdings: Sequence[Holding], finding: Disallowed | None
    ) -> list[HoldingLine]:
        head, due, loss = Head.COMPENSATION, self._valuation.compensation, self._valuation.loss
        if loss is None or not due.value:
            return _unshared_lines(head, due, holdings)
        if self.key.insured_class == LARGE:
            left = after_finding(self.key.account, finding, due, loss, None) if finding else due
            return [HoldingLine(self.key.account, head, left)]
        shares, lines = self._land.compensation(holdings, finding), []
        for holding, share in zip(holdings, shares, strict=True):
            lines += _borne(head, share, holding.registration, RUPEE, "s28(6)")
        return lines

    def _compensation_as_decided(
        self, cultivator: str, holdings: Sequence[Holding], finding: Disallowed | None
    ) -> Iterator[HoldingLine]:
        """The shortfall and any destroyed extent, less neglect, to whoever is to be paid."""
        head, area, decisions = Head.COMPENSATION, self.key.enlarged_area, self._facts.decisions
        land = [holding.registration for holding in holdings]
        shares = self._shortfall_shares(holdings, finding)
        for place, holding in enumerate(land):
            if extra := self._valuation.destroyed.get(holding.holding):
                label, parts = N_("Compensation of the holding"), [shares[place], extra]
                shares[place] = total(label, parts, Measure.RUPEES, about=extra.about)
        shares = after_neglect(shares, land, area, decisions)
        controlled = decisions.on(DecisionKind.CONTROLLING_INTEREST, area, cultivator)
        common = decisions.steps(decisions.on(DecisionKind.COMMON_CONTROL, area, cultivator))
        for holding, share in zip(land, shares, strict=True):
            for line in _borne(head, share, holding, RUPEE, "s28(6)"):
                if line.account == cultivator and controlled:
                    amount = self._facts.forfeitures.after(cultivator, line.amount)
                    kept, passed = passed_to_controller(amount, controlled[-1], decisions)
                    yield HoldingLine(cultivator, head, kept)
                    yield HoldingLine(controlled[-1].other_account or "", head, passed)
                elif line.account == cultivator and common:
                    label, inputs = N_("Paid to the registered planter"), (line.amount, *common)
                    paid = Figure(label, line.amount.value, Measure.RUPEES, "{0}", inputs, "s26(5)")
                    yield HoldingLine(cultivator, head, paid)
                else:
                    yield line

    def _shortfall_shares(
        self, holdings: Sequence[Holding], finding: Disallowed | None
    ) -> list[Amount]:
        by_land: dict[Land, list[Holding]] = defaultdict(list)
        for holding in holdings:
            if pooled := self._pooled.get(holding.registration.holding):
                by_land[pooled.land].append(pooled.land.holding(pooled.place))
            else:
                by_land[self._land].append(holding)
        shares = {
            holding.registration.holding: share
            for land, own in by_land.items()
            for holding, share in zip(own, land.compensation(own, finding), strict=True)
        }
        return [shares[holding.registration.holding] for holding in holdings]

    def _fire_premium_rate(self, cultivator: str) -> Amount:
        earlier = self._facts.earlier_fires.get(cultivator)
        return (
            fire_premium_rate(earlier, self.key, self._facts.rates) if earlier else self._best_rate
        )

    def _fire(self, cultivator: str, holdings: Sequence[Holding]) -> list[HoldingLine]:
        facts, lines, rate = self._facts, [], self._fire_premium_rate(cultivator)
        for holding in holdings:
            registration = holding.registration
            to_harvest = to_harvest_of(registration, facts.decisions)
            premium = fire_premium(self._sugar, to_harvest, rate, holding.name)
            lines += _borne(Head.FIRE_PREMIUM, premium, registration, CENT, SCHEDULE)
            for fire in filter(is_decided, facts.fires_on(registration.holding)):
                due = fire_compensation(fire, facts.rates.fire_compensation_planter, facts.limits)
                lines += _borne(Head.FIRE_COMPENSATION, due, registration, CENT, SCHEDULE)
        return lines


def _unshared_lines(head: Head, amount: Amount, holdings: Sequence[Holding]) -> list[HoldingLine]:
    """Put an amount that needs no sharing (a large planter's own, or nil) on the land."""
    return [HoldingLine(holdings[0].registration.account, head, amount)]


def _borne(
    head: Head, amount: Amount, holding: Registration, coin: int, section: str
) -> list[HoldingLine]:
    if holding.owner_account is None:
        return [HoldingLine(holding.account, head, amount)]
    parts = between_metayer_and_owner(amount, holding, coin, section)
    return [HoldingLine(account, head, part) for account, part in parts]
