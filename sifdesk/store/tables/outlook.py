"""What an outlook is told: a history of harvests, assumptions and reforms. None is ever a rate."""

from enum import StrEnum

from sifdesk.store.schema import Journalled, Key, stored_in


class HistorySource(StrEnum):
    OWN = "own"
    IMPORTED = "imported"


class Method(StrEnum):
    DRAW = "draw"
    REPLAY = "replay"


@stored_in("past_harvests")
class PastHarvest(Journalled):
    """One row of the imported history. An empty area stands for all that have no row that year."""

    year: Key[int]
    enlarged_area: Key[str]
    harvest: int
    file: str


@stored_in("assumptions")
class Assumptions(Journalled):
    """What is supposed about the years ahead. Amounts are in cents and rates in basis points."""

    number: Key[int] = 1  # the office keeps one set
    history: HistorySource | None = None  # by default the imported one, if there is one
    method: Method = Method.DRAW
    years: int = 30
    paths: int = 10_000
    seed: int = 1
    opening: int | None = None  # in place of the General Insurance Account's balance
    lost_value: int | None = None  # for the value percentages that the Second Schedule lacks
    area_trend: int | None = None
    price_trend: int | None = None
    interest: int | None = None
    expenses: int | None = None
    bad_years: int | None = None
    bad_from: int | None = None  # by default the first year ahead
    bad_harvest: int | None = None  # by default the history's worst year
    retention: int | None = None
    treaty_limit: int | None = None
    treaty_premium: int | None = None


@stored_in("reforms")
class Reform(Journalled):
    """A named scenario. Whatever it leaves empty stays as it is."""

    name: Key[str]
    threshold: int | None = None
    premium_scale: int | None = None
    value_scale: int | None = None
    retention: int | None = None
    treaty_limit: int | None = None
    treaty_premium: int | None = None


@stored_in("reform_rates")
class ReformRate(Journalled):
    """A scenario's own percentages at one ranking of the Second Schedule."""

    name: Key[str]
    ranking: Key[int]
    premium_pct: int | None = None
    value_pct: int | None = None
