"""A crop year's assessment: every unit's and every account's amounts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from sifdesk.law.decisions import DecisionKind
from sifdesk.law.event_year import declarations_for, event_tests, last_day_to_claim
from sifdesk.law.facts import Facts
from sifdesk.law.fire_loss import fire_compensation, is_decided
from sifdesk.law.fire_premium import millers_fire_premium
from sifdesk.law.late_fee import late_registration_fee
from sifdesk.law.messages import N_
from sifdesk.law.plantations import Head, HoldingLine, Plantations
from sifdesk.law.quantities import Cents, Kilograms, Measure
from sifdesk.law.rates import Rates
from sifdesk.law.records import MILLER, Books, Registration, UnitKey
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.valuation import Valuation, value_pools, value_units
from sifdesk.law.working import Amount, Figure, rupees_under

HEAD_NAMES = {
    Head.GENERAL_PREMIUM: N_("General premium"),
    Head.FIRE_PREMIUM: N_("Fire premium"),
    Head.LATE_FEE: N_("Late registration fee"),
    Head.COMPENSATION: N_("Compensation"),
    Head.FIRE_COMPENSATION: N_("Fire compensation"),
}
_PLAIN_HEADS = (Head.GENERAL_PREMIUM, Head.FIRE_PREMIUM, Head.COMPENSATION)


class UnitResult(NamedTuple):
    enlarged_area: str
    insured_class: str
    account: str
    ranking: int
    normal_years: str
    insurable_sugar: Kilograms
    sugar_accrued: Kilograms
    general_premium: Cents
    compensation: Cents  # after reductions

    @classmethod
    def of(cls, unit: Valuation, sugar: UnitSugar | None, compensation: Cents) -> "UnitResult":
        return cls(
            *unit.key,
            unit.ranking.value,
            " ".join(str(crop.crop_year) for crop in sugar.normal_years) if sugar else "",
            unit.insurable.value,
            unit.accrued.value,
            unit.premium.value,
            compensation,
        )


class AccountResult(NamedTuple):
    account: str
    general_premium: Cents
    fire_premium: Cents
    late_fee: Cents
    compensation: Cents
    fire_compensation: Cents
    in_event_year: bool


class AccountWorking(NamedTuple):
    account: str
    amounts: tuple[Amount, ...]  # by Head
    to_pay: Amount
    to_receive: Amount
    last_days: tuple[Figure[str], ...]  # to claim: one for each declaration that concerns it


class Assessment:
    """One crop year, assessed from its books and rates.

    It keeps only the results; `working` runs the same rules again for one account.
    """

    def __init__(self, books: Books, rates: Rates) -> None:
        """Assess the year, or raise MissingFigures naming every figure that is lacking."""
        facts = Facts(books, rates)
        self._share_out(facts, *value_units(facts))

    def _share_out(
        self, facts: Facts, sugars: dict[UnitKey, UnitSugar], valuations: dict[UnitKey, Valuation]
    ) -> None:
        """Bring the units' amounts down to the accounts."""
        self.facts, self.sugars, self.valuations = facts, sugars, valuations
        books, rates = facts.books, facts.rates
        self.event_tests = event_tests(self.sugars.values(), books, rates)
        pooled = value_pools([sugar.unit for sugar in self.sugars.values()], facts)
        self._plantations = {
            key: Plantations(sugar, self.valuations[key], facts, pooled)
            for key, sugar in self.sugars.items()
        }
        self._last_days = {
            key: [last_day_to_claim(row, facts.limits) for row in declarations_for(key, books)]
            for key in self.valuations
        }
        # For each account: the units it has a part in, and the cultivators of that land.
        self._interests: dict[str, dict[tuple[UnitKey, str], None]] = defaultdict(dict)
        self._late: dict[str, list[Registration]] = defaultdict(list)
        self._last_day_to_register = facts.limits.for_registration()
        self._area_fire_premiums: Counter[str] = Counter()
        self._totals: dict[str, list[Cents]] = defaultdict(lambda: [0] * len(HEAD_NAMES))

        paid = {key: self._assess_planters(unit) for key, unit in self._plantations.items()}
        for key in self.valuations:
            if key.insured_class == MILLER:
                self._interests[key.account][key, key.account] = None
                paid[key] = self._add_up(self._lines(key, key.account))[Head.COMPENSATION]
        for account in self._late:
            self._add_up(self._late_fee(account))

        self.units = [
            UnitResult.of(one, sugars.get(key), paid[key]) for key, one in valuations.items()
        ]
        self._in_declared_units = {
            account
            for account, interests in self._interests.items()
            for key, _cultivator in interests
            if self._last_days[key]
        }
        self.accounts = [self._account_result(account) for account in sorted(self._interests)]

    def working(self, account: str) -> AccountWorking:
        interests = self._interests.get(account, {})
        lines = [line for interest in interests for line in self._lines(*interest)]
        lines += self._late_fee(account)
        parts: list[dict[int, Amount]] = [{} for _ in Head]
        for line in lines:
            if line.account == account:
                parts[line.head][id(line.amount)] = line.amount
        amounts = tuple(rupees_under(HEAD_NAMES[h], list(parts[h].values())) for h in Head)
        days = {repr(day.about): day for key, _ in interests for day in self._last_days[key]}
        return AccountWorking(
            account,
            amounts,
            rupees_under(N_("Total to pay"), amounts[: Head.COMPENSATION]),
            rupees_under(N_("Total compensation"), amounts[Head.COMPENSATION :]),
            tuple(days.values()),
        )

    def _assess_planters(self, unit: Plantations) -> Cents:
        for holding in unit.holdings:
            for account in (holding.account, holding.owner_account):
                if account:
                    self._interests[account][unit.key, holding.account] = None
            if holding.registered_on > self._last_day_to_register:
                self._late[holding.account].append(holding)
        for row in self.facts.decisions.of(DecisionKind.CONTROLLING_INTEREST):
            if row.enlarged_area == unit.key.enlarged_area and row.account in unit.places:
                self._interests[row.other_account or ""][unit.key, row.account] = None
        sums = self._add_up(chain.from_iterable(map(unit.lines, unit.not_plain)))
        # Most planters have only their plain shares, whose working can wait until it is asked for.
        for cultivator in unit.places.keys() - unit.not_plain:
            totals = self._totals[cultivator]
            for head, value in zip(_PLAIN_HEADS, unit.plain_amounts(cultivator), strict=True):
                totals[head] += value
                sums[head] += value
        self._area_fire_premiums[unit.key.enlarged_area] += sums[Head.FIRE_PREMIUM]
        return sums[Head.COMPENSATION]

    def _add_up(self, lines: Iterable[HoldingLine]) -> list[Cents]:
        sums = [0] * len(HEAD_NAMES)
        for line in lines:
            value = line.amount.value
            self._totals[line.account][line.head] += value
            sums[line.head] += value
        return sums

    def _lines(self, key: UnitKey, cultivator: str) -> Iterable[HoldingLine]:
        if key.insured_class == MILLER:
            return self._millers_lines(self.valuations[key])
        return self._plantations[key].lines(cultivator)

    def _millers_lines(self, mill: Valuation) -> Iterator[HoldingLine]:
        facts, key = self.facts, mill.key
        planters = Figure(
            N_("Fire premiums of all the area's planters"),
            self._area_fire_premiums[key.enlarged_area],
            Measure.RUPEES,
        )
        yield HoldingLine(key.account, Head.GENERAL_PREMIUM, mill.premium)
        yield HoldingLine(key.account, Head.COMPENSATION, mill.compensation)
        yield HoldingLine(
            key.account, Head.FIRE_PREMIUM, millers_fire_premium(planters, key, facts.rates)
        )
        for (year, number), fires in facts.fires.items():
            holding = facts.registered.get(number) if year == facts.crop_year else None
            if holding and facts.enlarged[holding.factory_area] == key.enlarged_area:
                for fire in filter(is_decided, fires):
                    due = fire_compensation(
                        fire, facts.rates.fire_compensation_miller, facts.limits
                    )
                    yield HoldingLine(key.account, Head.FIRE_COMPENSATION, due)

    def _late_fee(self, account: str) -> Iterator[HoldingLine]:
        if late := self._late.get(account):
            fee = late_registration_fee(late, self._last_day_to_register, self.facts.rates)
            yield HoldingLine(account, Head.LATE_FEE, fee)

    def _account_result(self, account: str) -> AccountResult:
        totals, declared = self._totals[account], account in self._in_declared_units
        # A destroyed extent is paid for without a declaration (section 26(7)).
        return AccountResult._make((account, *totals, declared or totals[Head.COMPENSATION] > 0))
