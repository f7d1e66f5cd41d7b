"""Groups places by nearness, and puts them in a sensible order."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import dist
from statistics import fmean
from typing import TypeVar

from sifdesk.maps.scene import Position

T = TypeVar("T")
_IMPROVED_UP_TO = 60  # stops
_ORDERED_UP_TO = 500


def stand_ins(
    places: Mapping[str, tuple[str, str]], known: Mapping[str, Position]
) -> dict[str, Position]:
    """Give every holding a position, from its factory area and locality if it has no plot.

    Where nothing nearby has a plot either, the position is invented and only keeps neighbours
    together. It is never shown.
    """
    near: dict[tuple[str, ...], list[Position]] = defaultdict(list)
    for holding, (area, locality) in places.items():
        for key in ((area, locality), (area,)) if holding in known else ():
            near[key].append(known[holding])
    middles = {
        key: (fmean(x for x, _y in ps), fmean(y for _x, y in ps)) for key, ps in near.items()
    }
    areas = sorted({area for area, _locality in places.values()})
    for rank, place in enumerate(sorted(set(places.values()))):
        invented = 100.0 + areas.index(place[0]) + rank / 10**5, 0.0
        middles.setdefault(place, middles.get(place[:1], invented))
    return {holding: known.get(holding) or middles[place] for holding, place in places.items()}


def in_groups(stops: Sequence[tuple[Position, T]], count: int) -> list[list[tuple[Position, T]]]:
    """Cut the stops into groups of nearly equal size, always across their longer side."""
    if count == 1 or not stops:
        return [list(stops), *([] for _group in range(count - 1))]
    easts, norths = zip(*(at for at, _stop in stops), strict=True)
    axis = int(max(norths) - min(norths) > max(easts) - min(easts))
    ordered, half = sorted(stops, key=lambda one: one[0][axis]), count // 2
    cut = round(len(ordered) * half / count)
    return in_groups(ordered[:cut], half) + in_groups(ordered[cut:], count - half)


def in_route_order(stops: Sequence[tuple[Position, T]], start: Position | None = None) -> list[T]:
    """Order stops for a short drive: always to the nearest, and then without any crossing."""
    left = sorted(stops, key=lambda one: (-one[0][1], one[0][0]))
    if len(left) > _ORDERED_UP_TO:
        return [stop for _at, stop in left]
    route: list[tuple[Position, T]] = []
    while left:
        here = route[-1][0] if route else start or left[0][0]
        gaps = [dist(here, at) for at, _stop in left]
        route.append(left.pop(gaps.index(min(gaps))))
    while len(route) <= _IMPROVED_UP_TO and _shorten(route, start):
        pass
    return [stop for _at, stop in route]


def _shorten(route: list[tuple[Position, T]], start: Position | None) -> bool:
    """Turn round the first stretch that is shorter backwards, and tell whether there was one."""
    places = [start, *(at for at, _stop in route), None]

    def leg(one: int, other: int) -> float:
        here, there = places[one], places[other]
        return dist(here, there) if here and there else 0

    for first in range(1, len(route)):
        for last in range(first + 1, len(route) + 1):
            now = leg(first - 1, first) + leg(last, last + 1)
            if leg(first - 1, last) + leg(first, last + 1) < now - 1e-9:
                route[first - 1 : last] = route[first - 1 : last][::-1]
                return True
    return False
