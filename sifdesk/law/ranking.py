"""Section 21 and the First Schedule: the ranking of each unit."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import floor

from sifdesk.law.decision_steps import decided_figure, decision_step
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.missing import Missing, MissingFigures
from sifdesk.law.money.limits import limitation
from sifdesk.law.quantities import Measure
from sifdesk.law.rates import Rates
from sifdesk.law.records import GROWING_UNIT, LARGE, MILLER, Books, Registration, UnitKey
from sifdesk.law.units import enlarged_areas
from sifdesk.law.working import APPROVED_YEAR, Amount, Figure, Source, read

SCHEDULE = N_("First Schedule")


def next_ranking(
    previous: Amount, compensation: Amount, premium: Amount, about: Message, rates: Rates
) -> Amount:
    """R2 = R1 × (1.1 – 0.1 × C ÷ P), cut down to a tenth and held within the Schedule's range."""
    base, weight = rates.ranking_base, rates.ranking_claims_weight
    lowest, highest = rates.lowest_ranking, rates.highest_ranking
    if premium.value:
        factor = (base.value - weight.value * Fraction(compensation.value, premium.value)) / 100
        formula = N_(
            "{0} last year × ({1} – {2} × {3} compensation ÷ {4} premium), "
            "cut to one decimal and kept within {5} to {6}"
        )
    else:
        factor, formula = Fraction(1), N_("{0}, as last year, when no premium was due")
    value = min(max(floor(previous.value * factor), lowest.value), highest.value)
    inputs = (previous, base, weight, compensation, premium, lowest, highest)
    return Figure(N_("Ranking"), value, Measure.RANKING, formula, inputs, SCHEDULE, about)


def ranking_of(
    key: UnitKey, holdings: Sequence[Registration], books: Books, rates: Rates
) -> Amount:
    """Return a unit's ranking: the Board's own for the year, or else the formula's."""
    if ranking := assigned_ranking(key, books) or formula_ranking(key, books, rates):
        return ranking
    source = Source("rankings", (books.crop_year, *key.ranked_as))
    raise MissingFigures(Missing(_ask_for_ranking(key, holdings, books, rates), source))


def assigned_ranking(key: UnitKey, books: Books) -> Amount | None:
    """Return the ranking that a decision, or else the rankings book, gives a unit for the year."""
    source = Source("rankings", (books.crop_year, *key.ranked_as))
    formula = N_("Assigned by the Board")
    for decision in books.decisions:
        holder = (decision.crop_year, decision.account or "", decision.enlarged_area or "")
        if decision.kind == DecisionKind.RANKING and holder == source.key:
            return decided_figure(decision, N_("Ranking"), Measure.RANKING)._replace(
                formula=formula, inputs=(decision_step(decision),), section="s21(3)", about=key.name
            )
    for row in books.rankings:
        if row[:3] == source.key:
            return Figure(
                N_("Ranking"), row.ranking, Measure.RANKING, formula, (), "s21", key.name, source
            )
    return None


def formula_ranking(key: UnitKey, books: Books, rates: Rates) -> Amount | None:
    """Work out a ranking from last year's approval, or return None if the unit was not in it.

    A large planter's comes from all its plantations.
    """
    units = [
        unit
        for unit in books.previous_year
        if unit.insured_class == key.insured_class and UnitKey(*unit[:3]).ranked_as == key.ranked_as
    ]
    if not units:
        return None
    source = Source(APPROVED_YEAR, (books.crop_year - 1,))
    paid = sum(unit.compensation for unit in units)
    compensation = read(N_("Last year's compensation"), paid, Measure.RUPEES, source)
    if paid and books.previous_limitation:
        cut = read(N_("Limitation"), books.previous_limitation, Measure.PERCENT, source)
        compensation = Figure(
            N_("Last year's compensation after the limitation"),
            paid - limitation(paid, cut.value),
            Measure.RUPEES,
            N_("{0}, less {1}"),
            (compensation, cut),
            "s29",
            key.name,
        )
    premium = sum(unit.general_premium for unit in units)
    return next_ranking(
        read(N_("Last year's ranking"), units[0].ranking, Measure.RANKING, source),
        compensation,
        read(N_("Last year's general premium"), premium, Measure.RUPEES, source),
        key.name,
        rates,
    )


def _ask_for_ranking(
    key: UnitKey, holdings: Sequence[Registration], books: Books, rates: Rates
) -> Message:
    if not books.previous_year:
        return message(
            "A ranking (s21(3)), unless crop year {previous} is approved first, for: {unit}",
            unit=key.name,
            previous=books.crop_year - 1,
        )
    holder = _previous_holder(key, holdings, books)
    suggested = holder and (
        assigned_ranking(holder, books) or formula_ranking(holder, books, rates)
    )
    if not holder or not suggested:
        return message("A ranking (s21(3)) for: {unit}", unit=key.name)
    return message(
        "A ranking (s21(3)) for: {unit}. The previous holder ({holder}) would have {ranking}, "
        "which s41(2) suggests",
        unit=key.name,
        holder=holder.name,
        ranking=suggested.quantity,
    )


def _previous_holder(
    key: UnitKey, holdings: Sequence[Registration], books: Books
) -> UnitKey | None:
    """Last year's unit that had the greatest part of this land."""
    units = sorted(UnitKey(*unit[:3]) for unit in books.previous_year)
    if key.insured_class == MILLER:
        return next((unit for unit in units if unit[:2] == key[:2]), None)
    year = books.crop_year - 1
    enlarged = enlarged_areas(books.areas, year)
    numbers = {holding.holding for holding in holdings}
    land: Counter[UnitKey] = Counter()
    for before in books.registrations:
        if before.crop_year == year and before.holding in numbers:
            area = enlarged.get(before.factory_area, "")
            unit = UnitKey(area, LARGE, before.account)
            if before.owner_account or unit not in units:
                unit = UnitKey(area, GROWING_UNIT, "")
            land[unit] += before.area_under_cane
    return max(sorted(land), key=land.__getitem__, default=None)
