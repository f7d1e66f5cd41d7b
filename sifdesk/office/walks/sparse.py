"""What a walk loses between its fixes: the corners, and some certainty of its area. In metres."""

from math import sqrt

import numpy as np

from sifdesk.office.walks.ground import Points, apart, steps, usual_step

_SHORTEST_LEG = 8  # a shorter one cuts off no more than wavering does
_LONGEST_LEG = 45  # a longer one may hide more than a corner
_RUN = 20  # of a side, to tell its direction
_STRAIGHT = 3.5  # how far a fix may lie from the line of its side
_MOST_WAVER = 3  # more than this between fixes is the shape of the land
_LEAST_TURN = 0.5  # the sine of 30 degrees
_MOST_LEGS = 400


def with_corners(track: Points) -> Points:
    """Put back each corner that fell between two fixes, where its two straight sides meet."""
    if len(track) < 6 or not apart(track[0], track[-1]):  # a line that closes exactly was drawn
        return track
    legs, corners = steps(track), dict[int, Points]()
    places = np.flatnonzero((legs >= _SHORTEST_LEG) & (legs <= _LONGEST_LEG))
    for at in places[np.argsort(-legs[places])][:_MOST_LEGS].tolist():
        corner = corner_between(track[: at + 1], track[at + 1 :])
        if corner is not None and not {at, at + 2} & corners.keys():
            corners[at + 1] = corner
    return np.insert(track, list(corners), list(corners.values()), axis=0) if corners else track


def corner_between(before: Points, after: Points) -> Points | None:
    """Return where one line's last side meets another's first, if that is ahead of both."""
    gap = apart(before[-1], after[0])
    run = max(_RUN, gap)  # a side is carried on no further than it was seen to be straight
    one, other = _side(before[::-1], run), _side(after, run)
    if one is None or other is None:
        return None
    turn = _cross(one[1], other[1])
    is_sharp = one[1] @ other[1] > 0
    if abs(turn) < (_LEAST_TURN / 2 if is_sharp else _LEAST_TURN):
        return None
    between = other[0] - one[0]
    ahead, behind = _cross(between, other[1]) / turn, _cross(between, one[1]) / turn
    if min(ahead, behind) < 1 or max(ahead, behind) > 2 * gap:
        return None
    return one[0] + ahead * one[1]


def side_by_side(before: Points, after: Points) -> bool:
    """Tell whether one line ends by going the opposite way to that in which another begins."""
    one, other = _side(before[::-1]), _side(after)
    return bool(one and other and one[1] @ other[1] > 0.95)


def likely_error(track: Points, perimeter: float, laps: int) -> float:
    """Return the standard error of the area, from how the fixes waver and how far apart they are.

    Each fix moves the edge sideways over the length of one step. Each corner adds a doubt that
    grows with the square of the step. A fix that juts out, but too little to be sure that it is a
    stray, adds the land that it brings.
    """
    step = usual_step(track)
    if len(track) < 3 or not step or not apart(track[0], track[-1]):
        return 0
    chords, inner = track[2:] - track[:-2], track[1:-1] - track[:-2]
    spans, legs = np.hypot(*chords.T), steps(track)
    aside = np.abs(chords[:, 0] * inner[:, 1] - chords[:, 1] * inner[:, 0])
    # The median is 0.83 of the error that changes with each fix. Slow drift comes on top of it.
    waver = min(1.4 * float(np.median(aside / np.maximum(spans, 0.5))), _MOST_WAVER)
    juts = (spans < 2.3 * step) & (legs[1:] + legs[:-1] > max(3 * step, 50))
    jutting = float(aside[juts].sum()) / 2
    if len(track) > 40:  # wavering lengthens each step, but not several together
        step = min(step, 1.1 * usual_step(track[::4]) / 4 or step)
    step = min(step, perimeter / 12)
    return sqrt(waver**2 * step * perimeter / max(laps, 1) + (0.2 * step**2) ** 2 + jutting**2)


def _side(points: Points, length: float = _RUN) -> tuple[Points, Points] | None:
    """Return the end of the straight side at which a line starts, and the way on beyond it."""
    points = points[:200]
    far = np.flatnonzero(np.hypot(*(points - points[0]).T) >= length)
    if not len(far) or len(points) < 3:
        return None
    run = points[: max(far[0] + 1, 3)]
    middle = run.mean(axis=0)
    way, across = np.linalg.svd(run - middle, full_matrices=False)[2]
    if np.percentile(np.abs((run - middle) @ across), 80) > _STRAIGHT:
        return None
    reach = (run[0] - middle) @ way
    return middle + reach * way, way * np.sign(reach)


def _cross(one: Points, other: Points) -> float:
    return float(one[0] * other[1] - one[1] * other[0])
