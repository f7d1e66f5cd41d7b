"""Section 2: who is a large planter, and which land is assessed together."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter

from sifdesk.law.messages import message
from sifdesk.law.missing import Missing, MissingFigureLog
from sifdesk.law.quantities import SquareMetres
from sifdesk.law.records import GROWING_UNIT, LARGE, Area, Registration, UnitKey
from sifdesk.law.working import Source


@dataclass(frozen=True)
class Unit:
    """A large planter's cane plantation, or an enlarged area's growing unit."""

    key: UnitKey
    holdings: Sequence[Registration]  # by holding number, which is the order that settles ties


def enlarged_areas(areas: Iterable[Area], crop_year: int) -> dict[str, str]:
    """The enlarged area of each factory area, as in force in that crop year."""
    in_force = sorted(area for area in areas if area.from_crop_year <= crop_year)
    return {area.factory_area: area.enlarged_area for area in in_force}


def large_planters(registrations: Iterable[Registration], threshold: SquareMetres) -> set[str]:
    """Return the large planters' accounts, by all their land under cane but métayage."""
    under_cane: Counter[str] = Counter()
    for holding in registrations:
        if holding.owner_account is None:
            under_cane[holding.account] += holding.area_under_cane
    return {account for account, area in under_cane.items() if area >= threshold}


def form_units(
    registrations: Sequence[Registration],
    enlarged: Mapping[str, str],
    threshold: SquareMetres,
    gaps: MissingFigureLog,
) -> list[Unit]:
    large = large_planters(registrations, threshold)
    members: dict[tuple[str, str, str], list[Registration]] = defaultdict(list)
    for holding in sorted(registrations, key=attrgetter("holding")):
        area = enlarged.get(holding.factory_area)
        if area is None:
            gaps.add(_no_enlarged_area(holding))
        elif holding.owner_account is None and holding.account in large:
            members[area, LARGE, holding.account].append(holding)
        else:
            members[area, GROWING_UNIT, ""].append(holding)
    return [Unit(UnitKey(*key), holdings) for key, holdings in sorted(members.items())]


def _no_enlarged_area(holding: Registration) -> Missing:
    area, year = holding.factory_area, holding.crop_year
    what = message(
        "The enlarged area of factory area {area} in crop year {year}", area=area, year=year
    )
    return Missing(what, Source("areas", (area, year)))
