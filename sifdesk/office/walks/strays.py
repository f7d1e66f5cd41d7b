"""Finds the fixes at which the walker cannot have stood."""

import numpy as np
from numpy.typing import NDArray

from sifdesk.office.walks.ground import Points, apart, steps, usual_step

_SHORTEST_JUMP = 15  # metres
_LONGEST_RUN = 12  # stray fixes in a row
_FAR = 500  # metres


def stray_fixes(points: Points) -> NDArray[np.bool_]:
    """Mark the fixes that jump away from a track and back, or lie far off at either end."""
    if len(points) > 5 and not apart(points[0], points[-1]):
        # A closed line has no ends: its first corner may well lie far from a dense curve.
        half = len(points) // 2
        ring = _spikes(points[:-1]) | np.roll(_spikes(np.roll(points[:-1], half, axis=0)), -half)
        return np.append(ring, ring[0])
    stray, step = _spikes(points), usual_step(points)
    for order in (1, -1) if len(points) > 4 else ():
        kept = np.flatnonzero(~stray)[::order]
        stray[kept[: _stale_start(points[kept], step)]] = True
    return stray


def _spikes(points: Points) -> NDArray[np.bool_]:
    stray = np.zeros(len(points), dtype=bool)
    if len(points) < 5:
        return stray
    step, legs = usual_step(points), steps(points)
    jumps = [int(at) for at in np.flatnonzero(legs > max(_SHORTEST_JUMP, 3 * step))]
    for place, out in enumerate(jumps):
        if stray[out]:
            continue
        for back in jumps[place + 1 : place + 1 + _LONGEST_RUN]:
            run, skipped = back - out, apart(points[out], points[back + 1])
            jump = min(legs[out], legs[back])
            # Without them, the walk must go on at its usual pace: a sharp corner does not.
            goes_on = run <= _LONGEST_RUN and skipped <= (run + 1) * max(2 * step, 4)
            is_far = jump > max(_FAR, 10 * skipped)
            if 3 * run < len(points) and (is_far or (goes_on and jump > 1.5 * skipped)):
                stray[out + 1 : back + 1] = True
                break
    return stray


def _stale_start(points: Points, step: float) -> int:
    """Count the first fixes that come before a jump, and that are no part of the loop."""
    legs = steps(points)[: len(points) // 3]
    for at in np.flatnonzero(legs > max(_SHORTEST_JUMP, 8 * step))[::-1][:_LONGEST_RUN]:
        rest = points[at + 1 :]
        low, high = np.percentile(rest, [5, 95], axis=0)
        stood_still = at < _LONGEST_RUN or np.ptp(points[: at + 1], axis=0).max() < _SHORTEST_JUMP
        if legs[at] < 1.5 * min(np.sort(steps(rest))[-2:][0], apart(low, high)):
            continue  # the whole track goes in such jumps
        is_off_the_walk = np.hypot(*(rest - points[at]).T).min() > _SHORTEST_JUMP
        widens_gap = apart(points[at], rest[-1]) > apart(rest[0], rest[-1])
        if stood_still and (widens_gap or (is_off_the_walk and legs[at] > apart(low, high) / 2)):
            return int(at) + 1
    return 0
