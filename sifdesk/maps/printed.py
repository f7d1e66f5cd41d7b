"""Draws a map as a PNG for a letter, with its legend, scale bar and credits.

Imagery is left out: it differs from one computer to the next, and a letter must not.
"""

from io import BytesIO

from PIL import Image, ImageColor, ImageDraw, ImageFont

from sifdesk.maps.base import COAST_FROM, CREDITS, DAY, ISLAND, coast
from sifdesk.maps.labels import labels_for
from sifdesk.maps.scene import Layer, Look, Ring, Scene, Shape, extent_of
from sifdesk.maps.viewport import Viewport, distance_text
from sifdesk.shipped import RESOURCES

_FINER = 2  # Pillow does not smooth edges, so the map is drawn larger and then reduced
_LINES_ACROSS = 36  # the picture's width, in heights of a line of text


def map_picture(scene: Scene, width: int = 1200, height: int = 900) -> bytes:
    """Return a PNG of this size. Its text can be read when it is printed half a page wide."""
    sheet = _Sheet(scene, width * _FINER, height * _FINER)
    sheet.image.reduce(_FINER).save(content := BytesIO(), "PNG", compress_level=3)
    return content.getvalue()


class _Sheet:
    def __init__(self, scene: Scene, width: int, height: int) -> None:
        self.line = line = width / _LINES_ACROSS
        self.dot = line / 14  # what a pixel of the window comes to
        self.font = ImageFont.truetype(RESOURCES / "fonts" / "NotoSans-Regular.ttf", line * 0.8)
        layers = [layer for layer in scene.layers if layer]
        legend = self._legend_rows([layer for layer in layers if layer.title], width)
        map_height = height - round(line * (1.3 * len(legend) + 0.3))
        self.view = view = Viewport.fitted(
            scene.focus or extent_of(layers) or ISLAND, width, map_height
        )
        shows_coast = view.scale * self.dot > COAST_FROM
        self.image = Image.new("RGB", (width, height), DAY.sea if shows_coast else DAY.land)
        self.pen = ImageDraw.Draw(self.image)
        for part in coast().parts if shows_coast else ():
            self.pen.polygon(self._pixels(part[0]), DAY.land, DAY.coast)
        for layer in layers:
            self._layer(layer)
        shapes = [one for layer in reversed(layers) for one in layer.shapes]
        points = [one for layer in reversed(layers) for one in layer.points]
        for label in labels_for(view, shapes, points, self.font.getlength, line):
            self._write(label.text, label.across, label.down, "mm")
        self._margins(legend)

    def _pixels(self, ring: Ring) -> list[tuple[float, float]]:
        return [self.view.pixel(position) for position in ring]

    def _layer(self, layer: Layer) -> None:
        look, width = layer.look, round(layer.look.width * self.dot)
        self._fill(list(layer.shapes), look)
        for one in layer.shapes:
            for ring in (ring for part in one.parts for ring in part):
                self.pen.line(self._pixels([*ring, *ring[:2]]), look.colour, width, "curve")
            if not one.parts:
                self._symbol(look, *self.view.pixel(one.bounds.centre), 0.3)
        for route in layer.routes:
            self.pen.line(self._pixels(route), look.colour, width, "curve")
        for point in layer.points:
            across, down = self.view.pixel(point.at)
            self._symbol(look, across, down, 0.65 if point.badge else 0.4)
            self.pen.text((across, down), point.badge, "white", self.font, "mm")

    def _fill(self, shapes: list[Shape], look: Look) -> None:
        mask = Image.new("L", self.image.size)
        pen = ImageDraw.Draw(mask)
        for one in sorted(shapes, key=lambda one: one.west - one.east):  # one may lie in a hole
            for outer, *holes in one.parts:
                pen.polygon(self._pixels(outer), round(255 * look.opacity))
                for hole in holes:
                    pen.polygon(self._pixels(hole), 0)
        self.image.paste(ImageColor.getrgb(look.colour), mask=mask)

    def _symbol(self, look: Look, across: float, down: float, lines: float) -> None:
        corners = [(across + x, down + y) for x, y in look.symbol.corners(lines * self.line)]
        self.pen.polygon(corners, look.colour)
        self.pen.line([*corners, corners[0]], "white", round(self.dot))

    def _write(self, text: str, across: float, down: float, anchor: str) -> None:
        self.pen.text(
            (across, down),
            text,
            DAY.ink,
            self.font,
            anchor,
            stroke_width=round(self.dot),
            stroke_fill=DAY.halo,
        )

    def _legend_rows(self, layers: list[Layer], width: int) -> list[list[tuple[float, Layer]]]:
        rows: list[list[tuple[float, Layer]]] = []
        across = float(width)
        for layer in layers:
            needs = self.font.getlength(layer.title) + 2.4 * self.line
            if across + needs > width:
                rows.append([])
                across = 0
            rows[-1].append((across, layer))
            across += needs
        return rows

    def _margins(self, legend: list[list[tuple[float, Layer]]]) -> None:
        """Draw the frame, scale bar, north arrow and credits, and the legend below them."""
        pen, line, right, foot = self.pen, self.line, self.view.width - 1, self.view.height
        pen.rectangle((0, foot, *self.image.size), "white")
        pen.rectangle((0, 0, right, foot), outline=DAY.ink, width=round(self.dot / 2))
        length, metres = self.view.scale_bar(right / 5)
        low, high, end = foot - line * 0.6, foot - line, line + length
        pen.line([(line, high), (line, low), (end, low), (end, high)], DAY.ink, round(self.dot))
        self._write(distance_text(metres), line + length / 2, low - line / 4, "ms")
        x = right - line
        pen.polygon(
            [(x, line / 2), (x - line / 3, line * 1.5), (x + line / 3, line * 1.5)], DAY.ink
        )
        self._write("N", x, line * 2.1, "mm")
        small = self.font.font_variant(size=line * 0.5)
        pen.text((right - line / 3, foot - line / 4), CREDITS, DAY.ink, small, "rs")
        for number, entries in enumerate(legend):
            down = foot + line * (0.95 + 1.3 * number)
            for across, layer in entries:
                self._key(layer, across, down)
                self._write(layer.title, across + line * 1.4, down, "lm")

    def _key(self, layer: Layer, across: float, down: float) -> None:
        look, line = layer.look, self.line
        if layer.shapes:
            colour = ImageColor.getrgb(look.colour)
            red, green, blue = (round(255 + (one - 255) * look.opacity) for one in colour)
            box = (across, down - line * 0.4, across + line, down + line * 0.4)
            self.pen.rectangle(box, (red, green, blue), colour, round(look.width * self.dot))
        elif layer.points:
            self._symbol(look, across + line / 2, down, 0.4)
        else:
            self.pen.line((across, down, across + line, down), look.colour, round(2 * self.dot))
