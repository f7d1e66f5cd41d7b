"""Section 48: the years ahead, reforms on the same draws, and the premiums that would be enough.

Importing this loads NumPy, so do it only when an outlook is asked for. No record is changed.
"""

from collections.abc import Sequence

import numpy as np

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.law.quantities import RUPEE, WHOLE, BasisPoints, Cents
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.outlook.assumptions import check_assumptions, refuse_assumption
from sifdesk.office.outlook.history import history_in, imported_history
from sifdesk.office.outlook.own_history import own_history
from sifdesk.office.outlook.reforms import HIGHEST_SCALE, Scenario
from sifdesk.office.outlook.results import (
    RETURN_PERIODS,
    Basis,
    Comparison,
    PremiumLevel,
    Projection,
    YearAhead,
)
from sifdesk.office.outlook.simulation import Simulation
from sifdesk.office.outlook.sizes import gains_by_size, insureds_by_size
from sifdesk.office.outlook.starting_point import rates_ahead, starting_point
from sifdesk.store.tables.outlook import Assumptions, HistorySource, Method

_LEVEL_STEP: BasisPoints = 100
_AS_IT_STANDS = Scenario()


class YearsAhead:
    """An approved year, a history and one set of draws from it, ready for any scenario."""

    def __init__(
        self, office: Office, crop_year: int, assumed: Assumptions, file: ParsedImport | None = None
    ) -> None:
        """Read all that is needed. A `file` is a history to use in place of the office's."""
        office.require(Right.SEE_AMOUNTS)
        check_assumptions(assumed)
        with office.reading() as connection:
            start, history = starting_point(connection, crop_year), None
            if file:
                history = history_in(file, start.areas)
            elif assumed.history is not HistorySource.OWN:
                history = imported_history(connection, start.areas)
            if history is None and assumed.history is HistorySource.IMPORTED:
                raise refuse_assumption("history", _("No history has been imported yet."))
            history = history or own_history(connection, start)
            past = list(history.harvests)
            years = len(past) if assumed.method is Method.REPLAY else assumed.years
            rates = rates_ahead(connection, crop_year, years + 1)
        self._office, self._simulation = office, Simulation(start, history, assumed, rates)
        events = [y for y, met in zip(past, self._simulation.event_years(), strict=True) if met]
        self.basis = Basis(start, history, assumed, events, past[self._simulation.worst])

    def compare(
        self, scenarios: Sequence[Scenario], progress: Progress = no_progress
    ) -> Comparison:
        """Follow the fund under the law as it stands, and under each of these scenarios."""
        today, *others = [self._project(one, progress) for one in (_AS_IT_STANDS, *scenarios)]
        gains = []
        if others:
            with self._office.reading() as connection:
                sizes = insureds_by_size(connection, self.basis.start)
            gains = [gain for other in others for gain in gains_by_size(sizes, today, other)]
        return Comparison(self.basis, [today, *others], gains)

    def premium_level(
        self,
        under: BasisPoints,
        scenario: Scenario = _AS_IT_STANDS,
        progress: Progress = no_progress,
    ) -> PremiumLevel:
        """Find the whole percentage of a scenario's premiums that is just enough."""
        if not 0 < under <= WHOLE:
            raise refuse_assumption("under", _("This must be more than zero, and at most 100%."))

        def at(steps: int) -> PremiumLevel:
            tried = scenario._replace(premium_level=steps * _LEVEL_STEP)
            return PremiumLevel(self.basis, self._project(tried, progress), under)

        too_low, enough = 0, HIGHEST_SCALE // _LEVEL_STEP
        best = at(enough)
        while best.is_found and enough - too_low > 1:
            middle = (too_low + enough) // 2
            if (found := at(middle)).is_found:
                enough, best = middle, found
            else:
                too_low = middle
        return best

    def _project(self, scenario: Scenario, progress: Progress) -> Projection:
        paths = self._simulation.run(scenario, progress)
        # Half a cent's margin, so that a fund of exactly nil is never short by a rounding error.
        ran_short = np.logical_or.accumulate(paths.fund < -0.5 / RUPEE).sum(1)
        count, first = paths.fund.shape[1], self.basis.start.crop_year + 1
        years = []
        for at, fund in enumerate(paths.fund):
            p5, p25, p50, p75, p95 = map(_cents, np.percentile(fund, (5, 25, 50, 75, 95)))
            premiums, paid, recovered = (_cents(one[at].mean()) for one in paths[:3])
            short = -(-int(ran_short[at]) * WHOLE // count)  # up, so that one path is never nil
            mean = _cents(fund.mean())
            years.append(
                YearAhead(
                    first + at, premiums, paid, mean, p5, p50, p95, short, p25, p75, recovered
                )
            )
        losses = np.sort(paths.compensation, axis=None)
        return Projection(
            scenario,
            years,
            _cents(paths.premiums.mean()),
            _cents(losses.mean()),
            {n: _cents(losses[-max(len(losses) // n, 1)]) for n in RETURN_PERIODS},
            ((paths.compensation_by_holder - paths.premium_by_holder) * RUPEE).tolist(),
            paths.used_lost_value,
        )


def _cents(rupees: float) -> Cents:
    return round(float(rupees) * RUPEE)
