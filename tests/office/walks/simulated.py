"""Walks round fields of known area, as a phone would record them."""

import numpy as np
from shapely import LinearRing

from sifdesk.office.walks.traces import Trace, TraceKind

# Corners in metres, and the area that they enclose.
FIELDS = {
    "square": ([(0, 0), (110, 0), (110, 110), (0, 110)], 12_100),
    "L": ([(0, 0), (200, 0), (200, 80), (90, 80), (90, 180), (0, 180)], 25_000),
    "triangle": ([(0, 0), (260, 0), (40, 130)], 16_900),
    "strip": ([(0, 0), (320, 0), (320, 45), (0, 45)], 14_400),
}


def along(corners, start=0.0, laps=1.0, step=2.0):
    """Return where the walker stood, from `start` of the way round for so many laps."""
    ring = LinearRing(corners)
    distances = np.arange(start * ring.length, (start + laps) * ring.length, step) % ring.length
    return np.array([ring.interpolate(one).coords[0] for one in distances])


def line(start, end, step=2.0):
    return np.linspace(start, end, int(np.hypot(*np.subtract(end, start)) / step))


def wavering(points, seed, drift=0.8, jitter=1.5):
    """Add an error that drifts slowly, and one that changes with each fix."""
    random, error, errors = np.random.default_rng(seed), np.zeros(2), []
    for _ in points:
        error = 0.85 * error + random.normal(0, drift * (1 - 0.85**2) ** 0.5, 2)
        errors.append(error + random.normal(0, jitter, 2))
    return np.add(points, errors)


def degrees(points):
    """At 20.05° south, a degree is 104,614 m eastward and 110,705 m northward."""
    return [(57.55 + x / 104_614, -20.05 + y / 110_705) for x, y in points]


def track(points, kind=TraceKind.TRACK):
    return Trace(kind, degrees(points))


def gpx(*tracks):
    point = '<trkpt lat="{1:.7f}" lon="{0:.7f}"/>'
    lines = ("".join(point.format(*fix) for fix in degrees(one)) for one in tracks)
    return f"<gpx>{''.join(f'<trk><trkseg>{one}</trkseg></trk>' for one in lines)}</gpx>"
