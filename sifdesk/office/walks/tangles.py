"""Counts where a track crosses itself, since the work of reading it grows with that number."""

import numpy as np

from sifdesk.office.walks.ground import Points

_ROWS = 200  # legs that are compared with all the later ones at a time
_BLOCK = 30  # fixes
_STILL, _SPREAD = 5, 12  # metres between the middles of two blocks, and around each


def crossings(points: Points, enough: int) -> int:
    """Return how many pairs of legs cross, but stop counting once there are more than enough."""
    starts = points[:-1, 0] + 1j * points[:-1, 1]
    legs, count = np.diff(points[:, 0] + 1j * points[:, 1]), 0
    for first in range(0, len(legs), _ROWS):
        own, later = legs[first : first + _ROWS, None].conj(), legs[first:]
        between = starts[first:] - starts[first : first + _ROWS, None]
        turn, one, other = (own * later).imag, (own * between).imag, (later.conj() * between).imag
        meet = (one * (one + turn) < 0) & (other * (other + turn) < 0)
        count += int(np.triu(meet, 2).sum())
        if count > enough:
            break
    return count


def without_waits(track: Points) -> Points:
    """Replace the fixes that were taken while standing still by their mean positions."""
    blocks = np.array_split(track, max(len(track) // _BLOCK, 1))
    middles = np.array([one.mean(axis=0) for one in blocks])
    stays = np.hypot(*np.diff(middles, axis=0).T) < _STILL
    waits = np.append(stays, False) | np.insert(stays, 0, False)
    return np.concatenate(
        [
            middle[None] if is_wait and np.hypot(*block.std(axis=0)) < _SPREAD else block
            for block, middle, is_wait in zip(blocks, middles, waits, strict=True)
        ]
    )
