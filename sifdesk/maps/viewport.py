"""Projects positions onto a picture, in Web Mercator with north up, as imagery tiles are."""

from math import asinh, atan, cos, degrees, floor, log10, radians, sinh, tan
from typing import NamedTuple, Self

from sifdesk.maps.scene import Bounds, Position

RADIUS = 6_378_137.0
EAST = radians(RADIUS)  # projected metres in a degree of longitude
CLOSEST, FURTHEST = 0.05, 2_000.0  # projected metres to a pixel
_LEAST_SPAN = 160  # metres shown around a single point
_FILLED = 0.86  # of the picture, by what it is fitted to


def projected(position: Position) -> tuple[float, float]:
    """Return a position in projected metres, with y growing southwards."""
    return position[0] * EAST, -RADIUS * asinh(tan(radians(position[1])))


def southings(latitudes: list[float]) -> list[float]:
    """Return the projected y of many latitudes at once."""
    return [-RADIUS * asinh(tan(radians(latitude))) for latitude in latitudes]


class Viewport(NamedTuple):
    """The part of the world that a picture shows."""

    x: float  # of its centre, in projected metres
    y: float
    scale: float  # projected metres to a pixel
    width: int
    height: int

    @classmethod
    def fitted(cls, bounds: Bounds, width: int, height: int) -> Self:
        left, top = projected((bounds.west, bounds.north))
        right, bottom = projected((bounds.east, bounds.south))
        wide, high = max(right - left, _LEAST_SPAN), max(bottom - top, _LEAST_SPAN)
        scale = max(wide / max(width, 1), high / max(height, 1)) / _FILLED
        return cls((left + right) / 2, (top + bottom) / 2, scale, width, height)

    def pixel(self, position: Position) -> tuple[float, float]:
        x, y = projected(position)
        return (
            (x - self.x) / self.scale + self.width / 2,
            (y - self.y) / self.scale + self.height / 2,
        )

    def position(self, across: float, down: float) -> Position:
        x = self.x + (across - self.width / 2) * self.scale
        y = self.y + (down - self.height / 2) * self.scale
        return x / EAST, degrees(atan(sinh(-y / RADIUS)))

    @property
    def bounds(self) -> Bounds:
        return Bounds(*self.position(0, self.height), *self.position(self.width, 0))

    def panned(self, across: float, down: float) -> Self:
        """Return the view after the land is dragged by so many pixels."""
        return self._replace(x=self.x - across * self.scale, y=self.y - down * self.scale)

    def zoomed(self, times: float, across: float, down: float) -> Self:
        """Return the view so many times closer, with the land at this pixel staying there."""
        scale = min(max(self.scale / times, CLOSEST), FURTHEST)
        return self._replace(
            x=self.x + (across - self.width / 2) * (self.scale - scale),
            y=self.y + (down - self.height / 2) * (self.scale - scale),
            scale=scale,
        )

    def scale_bar(self, longest: float) -> tuple[float, int]:
        """Return a bar of at most so many pixels that is a round distance: pixels and metres."""
        on_ground = self.scale * cos(radians(self.bounds.centre[1]))
        power = 10 ** max(floor(log10(longest * on_ground)), 0)
        metres = next((n * power for n in (5, 2) if n * power <= longest * on_ground), power)
        return metres / on_ground, metres


def distance_text(metres: int) -> str:
    """Write the round distance of a scale bar, which reads the same in both languages."""
    return f"{metres // 1000} km" if metres >= 1000 else f"{metres} m"
