"""Section 41: history follows the land through splits and mergers.

A holding that is split or merged ends, and the land goes on under new numbers. Whatever is on
record under the old number, for any year, is shared among the new ones by area.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from graphlib import TopologicalSorter
from typing import NamedTuple, cast

from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.law.quantities import WHOLE, BasisPoints, SquareMetres, apportion, half_up
from sifdesk.law.records import Books, Fire, Harvest, Registration
from sifdesk.law.sugar import sugar_of
from sifdesk.law.time_limits import crop_year_of
from sifdesk.law.units import enlarged_areas


class Link(NamedTuple):
    former_holding: str
    holding: str
    from_crop_year: int
    area: SquareMetres  # of the former holding's land that went to this one


class Merger(NamedTuple):
    account: str
    merged_into: str
    from_crop_year: int


class Lineage:
    def __init__(self, links: Iterable[Link], crop_year: int) -> None:
        self._heirs: dict[str, list[Link]] = defaultdict(list)
        self._formers: dict[str, list[str]] = defaultdict(list)
        for link in sorted(links):  # ties go to the lower holding number
            if link.from_crop_year <= crop_year:
                self._heirs[link.former_holding].append(link)
                self._formers[link.holding].append(link.former_holding)
        in_order = TopologicalSorter(self._formers).static_order()
        self._ended = [holding for holding in in_order if holding in self._heirs]

    def has_ended(self, holding: str) -> bool:
        return holding in self._heirs

    def is_part_of(self, holding: str, former: str) -> bool:
        """Whether all its land came from that one holding."""
        formers = self._formers.get(holding, ())
        return holding == former or (
            bool(formers) and all(self.is_part_of(one, former) for one in formers)
        )

    def with_ancestors(self, holdings: Iterable[str]) -> set[str]:
        found, waiting = set(), list(holdings)
        while waiting:
            if (holding := waiting.pop()) not in found:
                found.add(holding)
                waiting += self._formers.get(holding, ())
        return found

    def former_land(self) -> dict[str, list[tuple[str, SquareMetres]]]:
        """Return, for each new holding, the former holdings and the area that came from each."""
        found = defaultdict(list)
        for link in (link for links in self._heirs.values() for link in links):
            found[link.holding].append((link.former_holding, link.area))
        return dict(found)

    def shares(self, holding: str, whole: int) -> dict[str, int]:
        """Share a quantity of an ended holding among the holdings that have its land now."""
        parts = {holding: whole}
        while ended := [number for number in parts if number in self._heirs]:
            for number in ended:
                links = self._heirs[number]
                shares = apportion(parts.pop(number), [link.area for link in links], 1)
                for link, share in zip(links, shares, strict=True):
                    parts[link.holding] = parts.get(link.holding, 0) + share
        return parts

    def harvests(self, harvests: Iterable[Harvest]) -> list[Harvest]:
        """Move past harvests to today's holdings, keeping the totals of area, cane and sugar."""
        untouched = []
        crops: dict[str, dict[int, list[Harvest]]] = defaultdict(lambda: defaultdict(list))
        for harvest in harvests:
            if harvest.holding in self._heirs or harvest.holding in self._formers:
                crops[harvest.holding][harvest.crop_year].append(harvest)
            else:
                untouched.append(harvest)
        for holding in self._ended:
            for year, rows in crops.pop(holding, {}).items():
                for part in _divided(_joined(rows), self._heirs[holding]):
                    crops[part.holding][year].append(part)
        return untouched + sorted(_joined(rows) for by in crops.values() for rows in by.values())


def with_history_moved(
    books: Books, links: Sequence[Link], mergers: Sequence[Merger] = ()
) -> Books:
    """Return the books with each holding's past under its present number."""
    if mergers:
        books = _with_merged_accounts(books, survivors(mergers, books.crop_year))
    lineage = Lineage(links, books.crop_year)
    if any(row.holding for row in books.decisions):
        books = replace(books, decisions=list(_following_the_land(books, lineage)))
    if not links:
        return books
    ended = [row for row in books.registrations if lineage.has_ended(row.holding)]
    registered = {row[:2] for row in ended}
    last_year = [row for row in ended if row.crop_year == books.crop_year - 1]
    return replace(
        books,
        former_land=lineage.former_land(),
        harvests=lineage.harvests(books.harvests),
        fires=[part for fire in books.fires for part in _fire_parts(fire, lineage, registered)],
        registrations=[*books.registrations, *_last_years_cultivators(last_year, lineage)],
    )


def survivors(mergers: Iterable[Merger], crop_year: int) -> dict[str, str]:
    """Return, for each merged account, the account that it was merged into."""
    into = {row.account: row.merged_into for row in mergers if row.from_crop_year <= crop_year}
    last = {}
    for account, kept in into.items():
        while kept in into:
            kept = into[kept]
        last[account] = kept
    return last


def _with_merged_accounts(books: Books, kept: Mapping[str, str]) -> Books:
    """Move a merged account's earlier fires, forfeitures and ranking to the account kept."""
    ranked = {unit.account for unit in books.previous_year}
    return replace(
        books,
        registrations=[
            row._replace(account=kept[row.account])
            if row.account in kept and row.crop_year < books.crop_year
            else row
            for row in books.registrations
        ],
        earlier_forfeitures=[
            row._replace(account=kept.get(row.account, row.account))
            for row in books.earlier_forfeitures
        ],
        previous_year=[
            unit._replace(account=kept[unit.account])
            if unit.account in kept and kept[unit.account] not in ranked
            else unit
            for unit in books.previous_year
        ],
    )


def _following_the_land(books: Books, lineage: Lineage) -> Iterator[Decision]:
    """A decision on a holding binds its parts, whoever cultivates them now.

    A cut for neglect does not spread to other land that was merged with it. It stays behind,
    and a check points it out.
    """
    held = {row.holding: row for row in books.registrations if row.crop_year == books.crop_year}
    areas = enlarged_areas(books.areas, books.crop_year)
    for row in books.decisions:
        if not row.holding:
            yield row
            continue
        is_extent = row.kind == DecisionKind.DESTROYED_EXTENT
        for number, share in lineage.shares(row.holding, row.figure or 0).items():
            now = held.get(number)
            if now and (is_extent or lineage.is_part_of(number, row.holding)):
                yield row._replace(
                    holding=number,
                    account=now.account,
                    enlarged_area=areas.get(now.factory_area, row.enlarged_area),
                    figure=share if is_extent else row.figure,
                )
            else:
                yield row


def _divided(harvest: Harvest, links: Sequence[Link]) -> list[Harvest]:
    weights = [link.area for link in links]
    canes = apportion(harvest.cane, weights, 1)
    areas = apportion(harvest.area_harvested, weights, 1)
    sugars = apportion(sugar_of(harvest), canes, 1)
    return [
        _with_sugar(harvest._replace(holding=link.holding, area_harvested=area, cane=cane), sugar)
        for link, area, cane, sugar in zip(links, areas, canes, sugars, strict=True)
    ]


def _joined(rows: Sequence[Harvest]) -> Harvest:
    if len(rows) == 1:
        return rows[0]
    area, cane = sum(row.area_harvested for row in rows), sum(row.cane for row in rows)
    extraction = half_up(sum(row.cane * row.extraction for row in rows), cane) if cane else 0
    return _with_sugar(Harvest(*rows[0][:2], area, cane, extraction), sum(map(sugar_of, rows)))


def _with_sugar(harvest: Harvest, sugar: int) -> Harvest:
    """Return the harvest with the extraction that gives exactly this much sugar.

    Where two decimals would gain or lose sugar, the exact ratio is kept.
    """
    if sugar_of(harvest) == sugar:
        return harvest
    return harvest._replace(extraction=cast(BasisPoints, Fraction(sugar * WHOLE, harvest.cane)))


def _fire_parts(fire: Fire, lineage: Lineage, registered: set[tuple[int, str]]) -> list[Fire]:
    if not lineage.has_ended(fire.holding):
        return [fire]
    areas = lineage.shares(fire.holding, fire.area_burnt)
    # With a registration, the fire stays with that year's cultivator, and its parts only say why
    # less was harvested. They lose no cane, so that nothing is counted twice.
    stays = (crop_year_of(fire.fire_date), fire.holding) in registered
    lost = {} if stays or fire.cane_lost is None else lineage.shares(fire.holding, fire.cane_lost)
    parts = [
        fire._replace(holding=holding, area_burnt=area, cane_lost=lost.get(holding))
        for holding, area in areas.items()
    ]
    return [fire, *parts] if stays else parts


def _last_years_cultivators(
    last_year: Iterable[Registration], lineage: Lineage
) -> list[Registration]:
    """List who had each new holding's land last year, whose ranking section 41(2) passes on."""
    return [
        row._replace(holding=holding, area_under_cane=area, area_to_harvest=0)
        for row in last_year
        for holding, area in lineage.shares(row.holding, row.area_under_cane).items()
    ]
