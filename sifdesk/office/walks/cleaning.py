"""Turns the traces of a file into outlines, and says what was left out and what is in doubt."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import Message, message, plural_message
from sifdesk.maps.scene import Position
from sifdesk.office.walks.ground import (
    Ground,
    Points,
    apart,
    pieces_of,
    steps,
    together,
    usual_step,
)
from sifdesk.office.walks.loops import (
    MOST_CROSSINGS,
    WAVER,
    Loops,
    is_closed,
    is_same_land,
    loops_in,
    unrecorded,
)
from sifdesk.office.walks.rings import area_of_shape, in_mauritius, require_in_mauritius
from sifdesk.office.walks.sparse import likely_error
from sifdesk.office.walks.strays import stray_fixes
from sifdesk.office.walks.tangles import crossings
from sifdesk.office.walks.traces import Enclosure, Trace, TraceKind, WalkReading

MOST_TRACES = 200
_PLACED_BY_HAND = 12  # a line of no more points is a set of corners, not a walk
_PAUSE = 30  # metres between the end of one track and the start of the next
_LARGEST_WALK = 2_000_000  # square metres
_FAR_CORNER = 200  # metres
_TOLERANCE = 0.03  # of the area
_MOST_SEARCHED, _MOST_CORNERS = 60_000, 15_000  # points in a file; each takes a few seconds


class _Land(NamedTuple):
    name: str
    shape: BaseGeometry  # in metres


class _Track(NamedTuple):
    name: str
    parts: list[Points]

    @property
    def points(self) -> Points:
        return np.concatenate(self.parts)

    @property
    def turned(self) -> "_Track":
        return _Track(self.name, [part[::-1] for part in self.parts[::-1]])


def clean(traces: Sequence[Trace]) -> WalkReading:
    """Return the outlines that the traces enclose. Refuses traces that enclose no land."""
    fixes = [fix for trace in traces for fix in trace.fixes if fix and any(fix)]
    if not fixes:
        raise Refused(_("It holds no position."))
    if sum(1 + len(one.holes) for one in traces if one.kind is not TraceKind.PINS) > MOST_TRACES:
        raise Refused(_("It holds more than {count} tracks or outlines.", count=MOST_TRACES))
    abroad = [fix for fix in fixes if not in_mauritius(fix)]
    if 2 * len(abroad) >= len(fixes):
        require_in_mauritius(abroad[0])
    return _Cleaner(Ground(*np.median(fixes, axis=0))).read(traces)


class _Cleaner:
    def __init__(self, ground: Ground) -> None:
        self.ground, self.reading = ground, WalkReading()
        self.lands: list[_Land] = []
        self.empty = self.zero = self.strays = self.crossings = 0
        self.found: dict[bytes, Loops] = {}

    def read(self, traces: Sequence[Trace]) -> WalkReading:
        tracks, pins = [], np.empty((0, 2))
        for trace in traces:
            points = self._usable(trace)
            if trace.kind is TraceKind.PINS:
                pins = np.concatenate([pins, points])
            elif trace.kind is TraceKind.POLYGON:
                self._add_polygon(trace, points)
            elif len(points):
                tracks.append(_Track(trace.name, [self._without_strays(points)]))
        unused = self._add_tracks(tracks)
        self._require_simple()
        self._add_pins(pins)
        self.lands = [one for one in self.lands if one.shape.area >= 1]
        if not self.lands:
            raise Refused(_scribble() if self.crossings > MOST_CROSSINGS else _no_loop(unused))
        for track in unused:
            self._drop(track.points)
        if unused:
            self.reading.noted.append(
                plural_message(
                    "{count} track goes round no land, and was left out.",
                    "{count} tracks go round no land, and were left out.",
                    len(unused),
                )
            )
        return self._result()

    def _usable(self, trace: Trace) -> Points:
        """Return a trace's fixes in metres, without those that are empty, nil or abroad."""
        given = [fix for fix in trace.fixes if fix]
        real = [fix for fix in given if any(fix)]
        if trace.kind is not TraceKind.TRACK and len(real) <= _PLACED_BY_HAND:
            for fix in real:  # a corner that was mistyped cannot simply be left out
                require_in_mauritius(fix)
        kept = [fix for fix in real if in_mauritius(fix)]
        self.empty += len(trace.fixes) - len(given)
        self.zero += len(given) - len(real)
        self.strays += len(real) - len(kept)
        if (
            trace.kind is not TraceKind.TRACK
            and 2 < len(kept) < len(trace.fixes) <= _PLACED_BY_HAND
        ):
            self._ask(
                message("One of the corners has no position, so the outline may lack a corner.")
            )
        return self.ground.metres(np.array(kept).reshape(-1, 2))

    def _without_strays(self, points: Points) -> Points:
        stray = stray_fixes(points)
        dropped = points[stray] if apart(points[0], points[-1]) else points[1:][stray[1:]]
        self.strays += len(dropped)
        for point in dropped:
            self._drop(point[None])
        return points[~stray]

    def _add_polygon(self, trace: Trace, points: Points) -> None:
        if len(points) < 3:
            return
        if len(points) <= _PLACED_BY_HAND and not trace.holes:
            self._add_corners(trace.name, points)
            return
        if apart(points[0], points[-1]):
            points = np.concatenate([points, points[:1]])
        points = self._without_strays(points)
        holes = [self.ground.metres(np.array(hole)) for hole in trace.holes if len(hole) > 2]
        if sum(map(len, holes)) > _MOST_CORNERS:
            raise Refused(_too_much())
        if len(points) <= _MOST_CORNERS and (drawn := Polygon(points, holes)).is_valid:
            self.lands.append(_Land(trace.name, drawn))
            return
        for hole in holes:
            self._count(crossings(hole[:: len(hole) // 3000 + 1], 3 * MOST_CROSSINGS))
        before = len(self.lands)  # an app has saved a walk as a polygon
        self._add_walk(_Track(trace.name, [np.concatenate([points, points[:1]])]))
        cut = together(shapely.make_valid(Polygon(hole)) for hole in holes)
        self.lands[before:] = [one._replace(shape=one.shape - cut) for one in self.lands[before:]]

    def _add_corners(self, name: str, corners: Points) -> bool:
        """Add the land within corners that were placed by hand, and tell whether there is any."""
        hull = shapely.multipoints(corners).convex_hull
        if hull.area < 1:
            return False
        away = np.hypot(*(corners - np.median(corners, axis=0)).T)
        near = corners[away <= max(_FAR_CORNER, 5 * np.median(away))]
        if 3 <= len(near) < len(corners):
            self._ask(message("One corner lies far from the others."))
            self._add_corners(_("Without the far corner"), near)
        if (drawn := Polygon(corners)).is_valid:
            self.lands.append(_Land(name, drawn))
        elif is_same_land(hull, mended := shapely.make_valid(drawn, method="structure")):
            self.lands.append(_Land(name, pieces_of(mended)[0]))  # a corner was marked twice
        else:
            self._ask(message("The outline crosses itself, so its corners may be out of order."))
            x, y = (corners - corners.mean(axis=0)).T
            round_it = shapely.make_valid(Polygon(corners[np.argsort(np.arctan2(y, x))]))
            self.lands.append(_Land(_("The corners in order round the land"), round_it))
            self.lands += [_Land(name, part) for part in pieces_of(mended)]
        return True

    def _add_tracks(self, tracks: list[_Track]) -> list[_Track]:
        """Add what the tracks go round, alone or joined. Return those that go round nothing."""
        closed = [len(tracks) == 1 or self._is_closed(one) for one in tracks]
        whole = [one for one, shut in zip(tracks, closed, strict=True) if shut]
        parts = _joined([one for one, shut in zip(tracks, closed, strict=True) if not shut], _PAUSE)
        if not whole and len(parts) > 1 and not any(map(self._is_closed, parts)):
            (all_of_it,) = _joined(parts, float("inf"))
            gaps = [
                apart(a[-1], b[0])
                for a, b in zip(all_of_it.parts, all_of_it.parts[1:], strict=False)
            ]
            if max(gaps) < max(steps(one.points).sum() for one in parts):
                parts = [all_of_it]
        return [track for track in (*whole, *parts) if not self._add_walk(track)]

    def _loops(self, points: Points) -> Loops:
        if (key := points.tobytes()) not in self.found:
            if sum(one.searched for one in self.found.values()) > _MOST_SEARCHED:
                raise Refused(_too_much())
            self.found[key] = loops_in(points)
            self._count(min(self.found[key].crossings, MOST_CROSSINGS + 1))
        return self.found[key]

    def _count(self, crossed: int) -> None:
        """Refuse a file whose tracks together cross themselves too often to be read in seconds."""
        self.crossings += crossed
        if self.crossings > 3 * MOST_CROSSINGS:
            raise Refused(_scribble())

    def _require_simple(self) -> None:
        """Refuse outlines that are too intricate to be compared with each other."""
        if len(self.lands) > 1:
            corners = shapely.get_coordinates([one.shape for one in self.lands])
            if len(corners) > _MOST_CORNERS:
                raise Refused(_too_much())
            self._count(crossings(corners, 3 * MOST_CROSSINGS))

    def _is_closed(self, track: _Track) -> bool:
        return is_closed(track.points, self._loops(track.points))

    def _add_walk(self, track: _Track) -> bool:
        points = track.points
        is_logged = len(points) > 6 and usual_step(points) < 25 and apart(points[0], points[-1])
        if 3 <= len(np.unique(points, axis=0)) <= _PLACED_BY_HAND and not is_logged:
            is_loop = apart(points[0], points[-1]) <= 1.5 * steps(points).max()
            if is_loop and Polygon(points).is_valid:
                if apart(points[0], points[-1]):
                    self.reading.noted.append(
                        message(
                            "The track has only {count} GPS points, which were taken as the "
                            "corners. If they are not, the area may be too small.",
                            count=len(points),
                        )
                    )
                return self._add_corners(track.name, points)
        found = self._loops(points)
        if not found.pieces:
            return False
        self.lands += [_Land(track.name, piece) for piece in found.pieces]
        self._describe(track, found)
        self._judge_size(points, found)
        return True

    def _describe(self, track: _Track, found: Loops) -> None:
        """Say how a track was made into its outline, and ask where that needed a guess."""
        gap, say = round(found.gap), self.reading.noted.append
        if len(found.pieces) > 1:
            self._ask(
                message("The walk crosses itself, or goes round more than one piece of land.")
            )
        if found.is_open:
            self._ask(
                message(
                    "The walk is not a loop: it ends {metres} m from its start. The outline closes "
                    "it with a straight line.",
                    metres=gap,
                )
            )
        elif found.gap_is_at_corner:
            say(
                message(
                    "A gap of {metres} m at the end was closed at the corner where its sides meet.",
                    metres=gap,
                )
            )
        elif gap > WAVER:
            say(
                message(
                    "A gap of {metres} m at the end was closed with a straight line.", metres=gap
                )
            )
        if len(track.parts) > 1:
            say(message("{count} tracks were joined into one walk.", count=len(track.parts)))
        for missed in unrecorded(track.parts, found.pieces[0]):
            self._ask(message("{metres} m of the walk were not recorded.", metres=round(missed)))
        if found.laps > 1:
            say(
                message(
                    "The walk goes round {count} times. The land is counted once.", count=found.laps
                )
            )
        elif found.overlap > 2 * WAVER:
            say(message("The walk goes on past its start. The overlap was left out."))
        for line in found.left_out:
            self._drop(line)
        if off := round(found.metres_left_out):
            say(
                message(
                    "{metres} m of the track, away from the outline, were left out.", metres=off
                )
            )

    def _judge_size(self, points: Points, found: Loops) -> None:
        area = found.pieces[0].area
        is_speck = area < 1000 and found.metres_left_out > 5 * found.pieces[0].length
        if is_speck or 2 * area < 0.75 * WAVER * found.pieces[0].length:
            self._ask(message("The walk goes round very little land, so it may not be a loop."))
        doubt = likely_error(points, found.pieces[0].simplify(WAVER / 2).length, found.laps) / area
        if 2 * doubt > _TOLERANCE:
            (self._ask if doubt > _TOLERANCE else self.reading.noted.append)(
                message(
                    "The GPS points are too few or too unsteady for land of this size, so the "
                    "area may be out by {percent}%. A slow walk, twice round, measures it better.",
                    percent=ceil(200 * doubt),
                )
            )
        if area > _LARGEST_WALK:
            self._ask(message("The track goes round more than 200 ha, so it may be a drive."))

    def _add_pins(self, pins: Points) -> None:
        if not len(pins):
            return
        shapely.prepare(outlined := together(one.shape for one in self.lands))
        within = shapely.dwithin(outlined, shapely.points(pins), 2 * WAVER)
        if len(pins) >= 3 and (~within).sum() > (1 if self.lands else 0):
            before = len(self.lands)
            if len(pins) > 5 * _PLACED_BY_HAND:  # a logger that saves each fix as a point
                self._add_walk(_Track("", [self._without_strays(pins)]))
            else:
                self._add_corners(_("The corner pins"), pins)
            if len(self.lands) > before:
                return
        elif self.lands and len(pins) >= 3 and self.reading.asked:
            self._add_corners(_("The corner pins"), pins)
            return
        for pin in pins:
            self._drop(pin[None])
        self.reading.noted.append(
            plural_message("{count} pin was left out.", "{count} pins were left out.", len(pins))
        )

    def _result(self) -> WalkReading:
        lands: list[_Land] = []
        for land in self.lands:
            if not any(_is_repeat(land.shape, one.shape) for one in lands):
                lands.append(land)
        if len(lands) < len(self.lands):
            self.reading.noted.append(message("The same land is outlined more than once."))
        if len(lands) > 1:
            if not self.reading.asked:
                self._ask(message("The file holds {count} outlines.", count=len(lands)))
            all_of_it = together(one.shape for one in lands)
            if all_of_it.area > 0.95 * sum(one.shape.area for one in lands):
                lands.append(_Land(_("All of them together"), all_of_it))
        for number, land in enumerate(lands, 1):
            shape = shapely.make_valid(shapely.transform(land.shape, self.ground.degrees))
            shape = together(pieces_of(shape))
            name = land.name or _("Outline {number}", number=number)
            self.reading.outlines.append(Enclosure(name, shape, area_of_shape(shape)))
        self.reading.noted[:0] = self._fixes_left_out()
        return self.reading

    def _fixes_left_out(self) -> list[Message]:
        empty, zero, strays = self.empty, self.zero, self.strays
        texts = (
            empty
            and plural_message(
                "{count} GPS point with no position was left out.",
                "{count} GPS points with no position were left out.",
                empty,
            ),
            zero
            and plural_message(
                "{count} GPS point at 0, 0 was left out.",
                "{count} GPS points at 0, 0 were left out.",
                zero,
            ),
            strays
            and plural_message(
                "{count} stray GPS point, far from the walk, was left out.",
                "{count} stray GPS points, far from the walk, were left out.",
                strays,
            ),
        )
        return [text for text in texts if text]

    def _ask(self, question: Message) -> None:
        if question not in self.reading.asked:
            self.reading.asked.append(question)

    def _drop(self, points: Points) -> None:
        line: list[Position] = [(x, y) for x, y in self.ground.degrees(points).tolist()]
        self.reading.dropped.append(line)


def _is_repeat(one: BaseGeometry, other: BaseGeometry) -> bool:
    return bool(abs(one.area - other.area) <= 0.05 * other.area and is_same_land(other, one))


def _joined(tracks: list[_Track], furthest: float) -> list[_Track]:
    """Join tracks whose ends are near each other, in whatever order and direction they come."""
    chains: list[_Track] = []
    for track in tracks:  # a pause is by far the usual case
        if chains and apart(chains[-1].parts[-1][-1], track.parts[0][0]) <= _PAUSE:
            chains[-1] = _Track(chains[-1].name, chains[-1].parts + track.parts)
        else:
            chains.append(track)
    while len(chains) > 1:
        ends = np.array([(one.parts[0][0], one.parts[-1][-1]) for one in chains])
        gaps = np.linalg.norm(ends[:, :, None, None] - ends[None, None], axis=-1)
        for place in range(len(chains)):
            gaps[place, :, place] = np.inf
        first, at_end, second, to_end = np.unravel_index(gaps.argmin(), gaps.shape)
        if gaps.min() > furthest:
            break
        other = chains.pop(second)  # the first of a pair is always found first
        one = chains[first] if at_end else chains[first].turned
        chains[first] = _Track(one.name, one.parts + (other.turned if to_end else other).parts)
    return chains


def _too_much() -> str:
    return _("It holds too many long tracks. Save the walk in a file by itself.")


def _scribble() -> str:
    return _(
        "The track crosses itself too often to show an outline. Walk the edge again, or type the "
        "corners."
    )


def _no_loop(tracks: list[_Track]) -> str:
    gap = max((apart(one.points[0], one.points[-1]) for one in tracks), default=0)
    if gap > _PAUSE:
        return _(
            "The track is not a loop: it ends {metres} m from its start, and goes round no land. "
            "Walk the whole edge again, or type the corners.",
            metres=round(gap),
        )
    return _("It goes round no land. Walk the whole edge again, or type the corners.")
