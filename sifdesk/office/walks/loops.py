"""Finds the land that one track goes round. Everything here is in metres.

The track is cut to the stretch that comes back to its own start round the most land, which is a
whole number of laps. The number of times that it winds round each spot then tells a second lap
from a second field, and a wavering line from a walk that crosses itself.
"""

from dataclasses import dataclass, field
from math import sqrt

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from sifdesk.office.walks.ground import (
    Points,
    apart,
    pieces_of,
    steps,
    stride,
    together,
)
from sifdesk.office.walks.sparse import corner_between, side_by_side, with_corners
from sifdesk.office.walks.tangles import crossings, without_waits

WAVER = 8.0  # how far a receiver's line may stray from the path that was walked
SMALLEST = 60  # square metres
# A gap this long, as a share of the side of a square field, cuts at most 3% off a corner.
_SAFE_GAP = 0.35
_MOST_POINTS = 1500
_MOST_LOOPS = 8
_MOST_LAPS = 20
_TANGLED, MOST_CROSSINGS = 500, 8000  # a track that crosses itself more often is a scribble


@dataclass
class Loops:
    """What a track encloses. More than one piece of land needs a person's choice."""

    pieces: list[BaseGeometry] = field(default_factory=list)
    laps: int = 1
    gap: float = 0  # closed with a straight line
    overlap: float = 0  # walked along the outline again, short of a further lap
    gap_is_at_corner: bool = False  # and so was closed by carrying its two sides on
    crossings: int = 0  # of the track with itself, counted again for each loop looked for
    searched: int = 0  # points that were compared in pairs, counted in the same way
    is_open: bool = False  # the gap is too wide to close without asking
    left_out: list[Points] = field(default_factory=list)

    @property
    def metres_left_out(self) -> float:
        return float(sum(steps(line).sum() for line in self.left_out))


def loops_in(track: Points) -> Loops:
    """Return the land that a track goes round, once its stray fixes are out."""
    points = _evenly_spaced(with_corners(track))
    if (crossed := crossings(points, MOST_CROSSINGS)) > _TANGLED:
        points = _evenly_spaced(with_corners(without_waits(track)))
        crossed = crossings(points, MOST_CROSSINGS)
    found = Loops(crossings=crossed)
    if len(points) < 4 or crossed > MOST_CROSSINGS:
        return found
    gap, whole = apart(points[0], points[-1]), abs(_swept(points - points[0])[-1])
    rest = points
    for _loop in range(_MOST_LOOPS):
        found.searched += len(rest)
        stretch = _best_stretch(rest) if len(rest) > 3 else None
        if not stretch:
            break
        ring, is_first = rest[stretch[0] : stretch[1] + 1], not found.pieces
        corner = corner_between(ring, ring) if apart(ring[0], ring[-1]) > WAVER else None
        found.crossings += crossed if _loop else 0
        if not _add_land(found, ring if corner is None else np.vstack([ring, corner])):
            break
        if is_first:
            found.gap_is_at_corner, found.is_open = corner is not None, _lacks_an_end(ring)
        found.gap = found.gap or apart(ring[0], ring[-1])
        rest = np.concatenate([rest[: stretch[0] + 1], rest[stretch[1] :]])
    largest = max((piece.area for piece in found.pieces), default=0)
    widest_gap = 1.5 if found.pieces else 2.2  # two sides of a square leave a gap of 2
    if whole > 2.5 * found.laps * largest and gap <= widest_gap * sqrt(whole):
        unclosed = Loops(gap=gap, crossings=found.crossings, searched=found.searched)
        if _add_land(unclosed, points):
            unclosed.is_open = gap > 1.5 * stride(track) and (
                _lacks_an_end(points) or not may_bridge(points, points, whole)
            )
            unclosed.pieces += [one for one in found.pieces if _matters(one, whole)]
            found, rest = unclosed, points[[0, -1]]
    if found.pieces:
        away = LineString(points).difference(together(found.pieces).boundary.buffer(2 * WAVER))
        lines = shapely.get_parts(shapely.line_merge(away))
        found.left_out = [shapely.get_coordinates(one) for one in lines if one.length > WAVER]
        unused = _length(rest) - away.simplify(WAVER, preserve_topology=False).length
        found.overlap = unused - found.gap
    return found


def is_closed(track: Points, found: Loops) -> bool:
    """Tell whether a track comes back to where it has been, round some land."""
    if not found.pieces or found.gap > 2 * WAVER:
        return False
    return bool(found.pieces[0].length > 0.4 * _length(_evenly_spaced(track)))


def may_bridge(before: Points, after: Points, area: float) -> bool:
    """Tell whether a straight line from one track's end to another's start loses no corner."""
    gap = apart(before[-1], after[0])
    if gap <= max(_SAFE_GAP * sqrt(area), WAVER):
        return True
    return gap <= 0.8 * sqrt(area) and (
        _heads_for(before, after[0]) or _heads_for(after[::-1], before[-1])
    )


def unrecorded(parts: list[Points], land: BaseGeometry) -> list[float]:
    """Return the lengths of the pauses and lost signals that may have cut a corner off the land."""
    track = np.concatenate(parts)
    pauses = np.cumsum([len(part) for part in parts[:-1]], dtype=int)
    lost = np.flatnonzero(steps(track) > 4 * stride(track)) + 1
    return [
        apart(track[at - 1], track[at])
        for at in sorted({*pauses, *lost})
        if land.boundary.distance(shapely.Point((track[at - 1] + track[at]) / 2)) < WAVER
        and not may_bridge(track[:at], track[at:], land.area)
    ]


def is_same_land(one: BaseGeometry, other: BaseGeometry) -> bool:
    """Tell whether two shapes differ by no more than two walks of one edge would."""
    if one.intersection(other).area < 0.5 * max(one.area, other.area):
        return False
    differing = one.symmetric_difference(other).buffer(-WAVER).buffer(WAVER)
    return bool(differing.area < 0.05 * one.area)


def _length(points: Points) -> float:
    """Return the length of a line without its wavering."""
    return float(LineString(points).simplify(WAVER, preserve_topology=False).length)


def _lacks_an_end(ring: Points) -> bool:
    """Tell whether a walk stops short of a strip's end, so that its length is not known."""
    return apart(ring[0], ring[-1]) > 2 * WAVER and side_by_side(ring, ring)


def _heads_for(track: Points, target: Points) -> bool:
    behind = np.flatnonzero(np.hypot(*(track - track[-1]).T) > 25)
    if not len(behind):
        return False
    heading, wanted = track[-1] - track[behind[-1]], target - track[-1]
    return bool(heading @ wanted > 0.97 * np.hypot(*heading) * np.hypot(*wanted))


def _evenly_spaced(track: Points) -> Points:
    """Return the same line with few enough points to compare in pairs, and no long leg."""
    if len(track) < 3 or np.ptp(track, axis=0).max() < WAVER:
        return track[:0]
    nearest, tolerance = min(WAVER / 2, np.ptp(track, axis=0).max() / 30), 0.25
    # Long legs are divided first, or thinning could move one end of a whole side.
    line = LineString(track).segmentize(max(2 * nearest, steps(track).sum() / 50_000))
    line = shapely.remove_repeated_points(line, nearest)
    if every := shapely.get_num_coordinates(line) // (3 * _MOST_POINTS):  # simplify is quadratic
        line = LineString([*shapely.get_coordinates(line)[:: every + 1], track[-1]])
    while shapely.get_num_coordinates(line) > _MOST_POINTS:
        line, tolerance = (
            LineString(line.simplify(tolerance, preserve_topology=False)),
            tolerance * 1.5,
        )
    return np.asarray(line.segmentize(max(3, line.length / _MOST_POINTS)).coords)


def _swept(points: Points) -> Points:
    """Return the area that a line from the origin has swept by each point, anticlockwise."""
    x, y = points.T
    return np.concatenate([[0], np.cumsum(x[:-1] * y[1:] - x[1:] * y[:-1]) / 2])


def _best_stretch(points: Points) -> tuple[int, int] | None:
    """Return the first and last point of the stretch that closes round the most land."""
    swept, (x, y) = _swept(points), points.T
    best = {True: (0.0, 0.0, 0, 0), False: (0.0, 0.0, 0, 0)}  # by whether the ends meet
    for start in range(len(points) - 3):
        on = slice(start, None)
        gaps = np.hypot(x[on] - x[start], y[on] - y[start])
        areas = np.abs(swept[on] - swept[start] + (x[on] * y[start] - x[start] * y[on]) / 2)
        sides = np.sqrt(areas)
        for meet, widest in ((True, WAVER), (False, _SAFE_GAP * sides)):
            scores = np.where(gaps <= widest, areas - gaps * sides, 0)
            end = int(scores.argmax())
            best[meet] = max(
                best[meet], (float(scores[end]), float(areas[end]), start, start + end)
            )
    met, bridged = best[True], best[False]
    if bridged[1] > 1.05 * met[1]:  # more land, or only most of a further lap?
        lands = [_covered(points[start : end + 1]) for *_area, start, end in (met, bridged)]
        is_further_lap = bridged[1] > 1.3 * lands[1] and met[1] > 0.4 * bridged[1]
        met = bridged if lands[1] > 1.05 * lands[0] and not is_further_lap else met
    _score, area, start, end = met
    return (start, end) if area >= SMALLEST else None


def _covered(ring: Points) -> float:
    return shapely.make_valid(Polygon(ring), method="structure").area if len(ring) > 3 else 0


def _add_land(found: Loops, ring: Points) -> bool:
    """Add what a closed stretch winds round, and tell whether that was anything."""
    closed = np.concatenate([ring, ring[:1]])
    faces = pieces_of(shapely.polygonize(shapely.get_parts(together([LineString(closed)]))))
    turns = [_turns(closed, shapely.get_coordinates(one.point_on_surface())[0]) for one in faces]
    if max(map(abs, turns), default=0) > _MOST_LAPS:
        found.crossings += MOST_CROSSINGS + 1
        return False
    candidates: list[tuple[BaseGeometry, int]] = []
    for way in (1, -1):
        levels = [
            together(face for face, turn in zip(faces, turns, strict=True) if way * turn >= level)
            for level in range(1, max((way * turn for turn in turns), default=0) + 1)
        ]
        for piece in _without_spurs(levels[0]) if levels else []:
            candidates += _by_laps(piece, levels[1:])
    added = False
    for piece, laps in sorted(candidates, key=lambda one: -one[0].area):
        if not found.pieces:
            found.pieces, found.laps, added = [piece], laps, True
        elif is_same_land(found.pieces[0], piece):
            found.laps, added = found.laps + laps, True
        elif _matters(piece, found.pieces[0].area):
            found.pieces.append(piece)
            added = True
    return added


def _turns(closed: Points, spot: Points) -> int:
    """Count the times that a closed line goes round a spot, anticlockwise."""
    x, y = (closed - spot).T
    side = x[:-1] * y[1:] - x[1:] * y[:-1]
    up, down = (y[:-1] <= 0) & (y[1:] > 0), (y[:-1] > 0) & (y[1:] <= 0)
    return int((up & (side > 0)).sum() - (down & (side < 0)).sum())


def _matters(piece: BaseGeometry, beside: float) -> bool:
    """Tell whether a piece is land that was gone round, and not a loop of a wavering line."""
    return piece.area >= min(0.04 * beside, 600) and not piece.buffer(-0.75 * WAVER).is_empty


def _without_spurs(land: BaseGeometry) -> list[Polygon]:
    """Cut off the thin strips between a way in and a way out, and fill the specks of wavering."""
    pieces = []
    for part in pieces_of(land):
        if part.area < SMALLEST or part.buffer(-2).is_empty:
            continue
        holes = [one for one in part.interiors if _matters(Polygon(one), part.area)]
        part = Polygon(part.exterior, holes)
        half = min(0.75 * WAVER, shapely.maximum_inscribed_circle(part, 1).length / 4)
        body = part.buffer(-half).buffer(half + 0.01)
        for thin in pieces_of(part.difference(body)):
            reach = shapely.distance(shapely.points(thin.exterior.coords), body).max()
            joins = sum(thin.intersects(one) for one in pieces_of(body)) > 1
            if reach > 5 * WAVER or joins:
                part = part.difference(thin)
        pieces += [one for one in pieces_of(part) if one.area >= SMALLEST]
    return pieces


def _by_laps(piece: Polygon, inner: list[BaseGeometry]) -> list[tuple[BaseGeometry, int]]:
    """Return a piece as the mean of its laps, and any part that was gone round more often."""
    filled = Polygon(piece.exterior)
    others: list[BaseGeometry] = [filled] if piece.interiors else []
    others += [Polygon(hole) for hole in piece.interiors]
    areas, last = [piece.area], piece
    for level in inner:
        again = pieces_of(level.intersection(piece))
        if not again:
            break
        if is_same_land(last, lap := Polygon(again[0].exterior)):
            areas.append(sum(one.area for one in again))
            last = lap
        else:
            others += [one for one in again if _matters(one, piece.area)]
            break
    mean: BaseGeometry = piece
    for _try in range(4 if len(areas) > 1 else 0):
        outward = (sum(areas) / len(areas) - mean.area) / mean.length
        if abs(outward) > 0.01:
            mean = next(iter(pieces_of(mean.buffer(outward, join_style="mitre"))), mean)
    return [(mean, len(areas)), *((one, 0) for one in others)]
