"""One crop year's books, indexed the way the rules and the checks look things up."""

from collections import defaultdict
from operator import attrgetter

from sifdesk.law.decision_steps import Decisions
from sifdesk.law.findings import LandFindings
from sifdesk.law.fire_loss import is_compensated
from sifdesk.law.fire_premium import DISCOUNT_YEARS
from sifdesk.law.forfeiture import Forfeitures
from sifdesk.law.rates import Rates
from sifdesk.law.records import Books, Fire, Harvest
from sifdesk.law.time_limits import TimeLimits, crop_year_of
from sifdesk.law.units import enlarged_areas


class Facts:
    def __init__(self, books: Books, rates: Rates) -> None:
        year = books.crop_year
        self.books, self.rates, self.crop_year = books, rates, year
        self.limits = TimeLimits(rates, books.public_holidays)
        self.enlarged = enlarged_areas(books.areas, year)
        self.registered = {row.holding: row for row in books.registrations if row.crop_year == year}
        self.returns = {row[:2]: row for row in books.factory_returns}
        self.yields = {row[1:3]: row for row in books.yields if row.crop_year == year}
        self.decisions = Decisions(books.decisions, year)
        self.land_findings = LandFindings(books, self.registered, self.enlarged, self.decisions)
        self.forfeitures = Forfeitures(books, self.decisions)

        self.history: dict[str, list[Harvest]] = defaultdict(list)
        self.harvested: dict[str, Harvest] = {}
        first = year - rates.history_years.value
        for harvest in books.harvests:
            if first <= (cut_in := harvest.crop_year) <= year:
                self.history[harvest.holding].append(harvest)
                if cut_in == year:
                    self.harvested[harvest.holding] = harvest

        self.fires: dict[tuple[int, str], list[Fire]] = defaultdict(list)
        for fire in sorted(books.fires, key=attrgetter("reference")):
            self.fires[crop_year_of(fire.fire_date), fire.holding].append(fire)
        self.earlier_fires: dict[str, list[Fire]] = defaultdict(list)  # by cultivator
        self.fires_of_unknown_cultivator: list[Fire] = []
        self._attribute_earlier_fires()

    def fires_on(self, holding: str) -> list[Fire]:
        return self.fires.get((self.crop_year, holding), [])

    def _attribute_earlier_fires(self) -> None:
        """Count each earlier fire against whoever cultivated the holding in that crop year.

        A year that the cultivator forfeited is left out, since nothing was paid for it.
        """
        years = range(self.crop_year - DISCOUNT_YEARS, self.crop_year)
        burnt = {key: fires for key, fires in self.fires.items() if key[0] in years}
        numbers = {holding for _year, holding in burnt}
        cultivators = {r[:2]: r.account for r in self.books.registrations if r.holding in numbers}
        forfeited = set(self.books.earlier_forfeitures)
        for (year, holding), fires in burnt.items():
            known, now = cultivators.get((year, holding)), self.registered.get(holding)
            account = known or (now and now.account)
            if account and (year, account) not in forfeited:
                paid = [fire for fire in fires if is_compensated(fire, self.limits)]
                self.earlier_fires[account] += paid
                if not known:  # old history has no registration; a check asks the Board about it
                    self.fires_of_unknown_cultivator += paid
