"""Sections 50, 51 and 57: special duty, reduced premiums and one-off assistance."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sifdesk.law.money.limits import round_up
from sifdesk.law.quantities import (
    TONNE,
    WHOLE,
    BasisPoints,
    Cents,
    Kilograms,
    SquareMetres,
    apportion,
    half_up,
    to_the_rupee,
)


class CultivatedLand(NamedTuple):
    """A holding in one crop year."""

    holding: str
    account: str
    owner_account: str | None
    owner_share: BasisPoints | None
    area_under_cane: SquareMetres
    sugar: Kilograms  # all that its cane gave, the miller's part included
    places: frozenset[str]  # its locality, factory area and enlarged area


class Group(NamedTuple):
    """The planters whose premiums are reduced (section 51(1)).

    A planter must meet every condition that is set.
    """

    most_area: SquareMetres | None = None
    most_sugar: Kilograms | None = None
    place: str | None = None

    def includes(self, lands: Sequence[CultivatedLand], accrued: Kilograms) -> bool:
        area = sum(land.area_under_cane for land in lands)
        return (
            (self.most_area is None or area <= self.most_area)
            and (self.most_sugar is None or accrued <= self.most_sugar)
            and (self.place is None or all(self.place in land.places for land in lands))
        )


def premium_relief(premium: Cents, reduction: BasisPoints) -> Cents:
    """Return the full premium less the reduced one, which is to the rupee (section 51(3))."""
    return premium - to_the_rupee(premium * (WHOLE - reduction), WHOLE)


def special_duty(sugar: Kilograms, rate: Cents) -> Cents:
    """Return the duty on this sugar, at a rate for each tonne (section 50)."""
    return half_up(sugar * rate, TONNE)


def whole_tonnes(sugar: Kilograms) -> int:
    """Return the weight in tonnes, counting a part of a tonne as one (section 57)."""
    return round_up(sugar, TONNE)


def by_cultivator(lands: Iterable[CultivatedLand]) -> dict[str, list[CultivatedLand]]:
    """Group holdings by the account of the planter or métayer who cultivates them."""
    grouped = defaultdict(list)
    for land in sorted(lands, key=lambda land: land.holding):
        grouped[land.account].append(land)
    return grouped


def sugar_accrued(lands: Sequence[CultivatedLand], planters_share: BasisPoints) -> Kilograms:
    """Return the planter's share of the sugar from these holdings."""
    return half_up(sum(land.sugar for land in lands) * planters_share, WHOLE)


def share_out(amount: int, lands: Sequence[CultivatedLand]) -> Mapping[str, int]:
    """Divide one cultivator's amount among the accounts that share in it (section 57(4)).

    It goes to the holdings by their sugar, and is then split between métayer and owner.
    """
    shares: Counter[str] = Counter()
    parts = apportion(amount, [land.sugar for land in lands], 1)
    for land, part in zip(lands, parts, strict=True):
        owners = land.owner_share or 0
        to_cultivator, to_owner = apportion(part, (WHOLE - owners, owners), 1)
        shares[land.account] += to_cultivator
        if land.owner_account:
            shares[land.owner_account] += to_owner
    return shares
