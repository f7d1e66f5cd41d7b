"""The rates and thresholds in force for one crop year."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

from sifdesk.law.messages import Message, message
from sifdesk.law.missing import Missing, MissingFigures
from sifdesk.law.quantities import Measure, Quantity, plain
from sifdesk.law.working import Amount, Source

PREMIUM_PERCENTAGE = "premium_pct"
VALUE_PERCENTAGE = "value_pct"


def schedule_cell(column: str, ranking: int) -> str:
    """The name of one cell of the Second Schedule, such as value_pct_14.8."""
    return f"{column}_{plain(ranking, 1)}"


@dataclass(frozen=True)
class Rates:
    crop_year: int
    by_name: Mapping[str, Amount]

    planters_share: Amount
    millers_share: Amount
    large_planter_area: Amount
    history_years: Amount
    normal_years: Amount
    insure_hectares_cut: Amount
    miller_history_years: Amount
    miller_best_years: Amount
    ranking_base: Amount
    ranking_claims_weight: Amount
    lowest_ranking: Amount
    highest_ranking: Amount
    event_threshold: Amount
    claim_months: Amount
    claim_months_after_order: Amount
    fire_premium_large_ncd1: Amount
    fire_premium_large_ncd2: Amount
    fire_premium_large_ncd3: Amount
    fire_premium_other_ncd1: Amount
    fire_premium_other_ncd2: Amount
    fire_premium_other_ncd3: Amount
    fire_compensation_planter: Amount
    fire_compensation_miller: Amount
    fire_notice_days: Amount
    registration_last_day: Amount
    late_fee: Amount
    late_surcharge: Amount
    extend_to_working_day: Amount

    check_yield_factor: Amount
    check_area_factor: Amount
    check_usual_cane_yield: Amount
    check_lowest_extraction: Amount
    check_highest_extraction: Amount
    check_return_tolerance: Amount
    check_miller_factor: Amount
    check_price_factor: Amount
    check_harvested_tolerance: Amount
    check_near_line: Amount

    def second_schedule(self, column: str, ranking: Amount) -> Amount:
        name = schedule_cell(column, ranking.value)
        if name in self.by_name:
            return self.by_name[name]
        what = message(
            "{cell} in the Second Schedule, needed for: {unit}",
            cell=schedule_label(column, ranking.value),
            unit=ranking.about or "",
        )
        raise MissingFigures(Missing(what, Source("rates", (name, self.crop_year))))


def schedule_label(column: str, ranking: int) -> Message:
    rank = Quantity(ranking, Measure.RANKING)
    if column == PREMIUM_PERCENTAGE:
        return message("Premium percentage for ranking {ranking}", ranking=rank)
    return message("Value percentage for ranking {ranking}", ranking=rank)


RATE_NAMES = tuple(field.name for field in fields(Rates) if field.type is Amount)


def rates_of(crop_year: int, by_name: Mapping[str, Amount]) -> Rates:
    """Gather a crop year's rates, and refuse if one outside the Second Schedule is lacking."""
    lacking = [name for name in RATE_NAMES if name not in by_name]
    if lacking:
        raise MissingFigures(*(_no_rate(name, crop_year) for name in lacking))
    return Rates(crop_year, by_name, **{name: by_name[name] for name in RATE_NAMES})


def _no_rate(name: str, crop_year: int) -> Missing:
    what = message("The rate {name} in force in crop year {year}", name=name, year=crop_year)
    return Missing(what, Source("rates", (name, crop_year)))
