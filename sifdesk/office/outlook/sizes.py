"""Who gains and loses by a scenario, by size of planter."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import HECTARE, RUPEE, SquareMetres
from sifdesk.law.records import CLASS_NAMES, GROWING_UNIT, LARGE, MILLER, Area
from sifdesk.law.units import enlarged_areas
from sifdesk.office.outlook.results import Projection, SizeGain
from sifdesk.office.outlook.starting_point import Holder, StartingPoint
from sifdesk.store import tables
from sifdesk.store.rows import rows_as_of

_BOUNDS = (HECTARE, 5 * HECTARE, 25 * HECTARE)
_SIZES = (
    N_("Under 1 ha"),
    N_("1 to 5 ha"),
    N_("5 to 25 ha"),
    N_("25 ha or more"),
    CLASS_NAMES[LARGE],
    N_("Millers"),
)
_FIELDS = ("account", "factory_area", "area_under_cane", "area_to_harvest", "owner_account")


class Member(NamedTuple):
    """One insured's land under cane, and its part of each holder's amounts."""

    area: SquareMetres
    shares: Mapping[int, float]  # by the holder's place among the starting point's rankings


def insureds_by_size(connection: Connection, start: StartingPoint) -> dict[str, list[Member]]:
    """Share each growing unit by hectares to be harvested. Métayage counts as its cultivator's."""
    year, as_of = start.crop_year, start.draft.as_of
    areas = rows_as_of(connection, tables.areas, Area._fields, as_of, ("from_crop_year", 0, year))
    enlarged = enlarged_areas(map(Area._make, areas), year)
    places = {holder: place for place, holder in enumerate(start.rankings)}
    under_cane: Counter[str] = Counter()
    of_holder: Counter[Holder] = Counter()
    land: dict[str, Counter[Holder]] = defaultdict(Counter)
    for account, factory_area, cane, to_harvest, owner in rows_as_of(
        connection, tables.registrations, _FIELDS, as_of, ("crop_year", year, year)
    ):
        holder: Holder = (LARGE, account, "")
        if owner or holder not in places:
            holder = (GROWING_UNIT, "", enlarged[factory_area])
        under_cane[account] += cane
        land[account][holder] += to_harvest
        of_holder[holder] += to_harvest
    sizes: dict[str, list[Member]] = {size: [] for size in _SIZES}
    for account, held in land.items():
        is_large = (LARGE, account, "") in places
        size = (
            CLASS_NAMES[LARGE] if is_large else _SIZES[bisect_right(_BOUNDS, under_cane[account])]
        )
        shares = {places[holder]: area / of_holder[holder] for holder, area in held.items() if area}
        sizes[size].append(Member(under_cane[account], shares))
    sizes[_SIZES[-1]] = [Member(0, {at: 1}) for holder, at in places.items() if holder[0] == MILLER]
    return {size: members for size, members in sizes.items() if members}


def gains_by_size(
    sizes: Mapping[str, Sequence[Member]], today: Projection, other: Projection
) -> Iterator[SizeGain]:
    """Yield each size's gain in an average year, to the rupee."""
    by_holder = [
        new - old for new, old in zip(other.net_by_holder, today.net_by_holder, strict=True)
    ]
    for size, members in sizes.items():
        gains = [sum(by_holder[at] * share for at, share in m.shares.items()) for m in members]
        total, area = sum(gains) / RUPEE, sum(member.area for member in members)
        yield SizeGain(
            other.scenario.title,
            _(size),
            len(members),
            area,
            sum(gain >= RUPEE for gain in gains),
            sum(gain <= -RUPEE for gain in gains),
            round(total) * RUPEE,
            round(total / len(members)) * RUPEE,
            round(total * HECTARE / area) * RUPEE if area else None,
        )
