"""Sets headline figures and charts as strips of a page."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import ceil

from sifdesk.letters.document import Bars, Chart, Headlines, Series, SeriesKind, Tone
from sifdesk.letters.pdf.fonts import BOLD, REGULAR, printable, width_of, wrap
from sifdesk.letters.pdf.pagination import LEFT, WIDTH, Shape, Strip, Text

INK, GREY, GREEN, RULE, SHADE = "#1a1a1a", "#555555", "#1d5c3a", "#c4ccc7", "#eef3ef"
_TONES = {Tone.PLAIN: "#8a968f", Tone.GOOD: GREEN, Tone.WARNING: "#b9770e", Tone.ALARM: "#b3261e"}
_SIZE, _LINE, _GAP = 7.5, 10.0, 6.0  # of labels, in points
_LARGEST_FIGURE, _BAR, _PLOT_HEIGHT = 14.0, 8.0, 150.0


class Charts:
    """Sets the blocks that are drawn, and notes in `lacking` what the font cannot print."""

    def __init__(self, lacking: set[str]) -> None:
        self._lacking = lacking

    def strips(self, block: Headlines | Bars | Chart) -> list[Strip]:
        if isinstance(block, Headlines):
            return self._headlines(block)
        return self._bars(block) if isinstance(block, Bars) else self._chart(block)

    def _headlines(self, block: Headlines) -> list[Strip]:
        cards, strip = block.headlines, Strip(0)
        width = (WIDTH + _GAP) / len(cards) - _GAP
        room = width - 2 * _GAP
        size = min(_LARGEST_FIGURE, *(room / (width_of(c.figure, BOLD, 1) or 1) for c in cards))
        labels = [self._lines(card.label, room) for card in cards]
        notes = [self._lines(card.note, room) for card in cards]
        figure_at = _GAP + _LINE * max(map(len, labels)) + size
        strip.height = figure_at + _LINE * max(map(len, notes)) + _GAP + 4
        for at, card in enumerate(cards):
            x = LEFT + at * (width + _GAP)
            colour = INK if card.tone == Tone.PLAIN else _TONES[card.tone]
            figure = printable(card.figure, self._lacking)
            strip.shapes.append(_rectangle(x, 0, x + width, strip.height, SHADE))
            strip.texts += [
                *_column(labels[at], x + _GAP, 3, GREY),
                Text(x + _GAP, figure_at, figure, BOLD, size, colour),
                *_column(notes[at], x + _GAP, figure_at + 4, GREY),
            ]
        return [strip, Strip(_GAP)]

    def _bars(self, block: Bars) -> list[Strip]:
        """Set a strip for each bar, so that a long list can run over a page."""
        names = min(WIDTH * 0.33, _widest([bar.label for bar in block.bars]) + 1)
        texts = min(WIDTH * 0.37, _widest([bar.text for bar in block.bars]) + 1)
        left, right = LEFT + names + _GAP, LEFT + WIDTH - texts - _GAP

        def x_of(value: int) -> float:
            part = (value - block.lowest) / (block.highest - block.lowest or 1)
            return left + (right - left) * min(max(part, 0), 1)

        head = Strip(_LINE + 2 if block.marks else 0, keep=True)
        head.texts += [self._centred(one.label, x_of(one.value), _SIZE) for one in block.marks]
        strips = [head]
        for bar in block.bars:
            name, text = self._lines(bar.label, names), self._lines(bar.text, texts)
            strip = Strip(_LINE * max(len(name), len(text), 1) + 2, heads=head)
            colour = _TONES[bar.tone] if bar.tone == Tone.ALARM else INK
            strip.texts += [*_column(name, LEFT, 0, INK), *_column(text, right + _GAP, 0, colour)]
            strip.shapes += [
                _rectangle(left, 2, right, 2 + _BAR, SHADE),
                _rectangle(x_of(0), 2, x_of(bar.value), 2 + _BAR, _TONES[bar.tone]),
                *(
                    Shape([(x, 0), (x, strip.height)], INK, thickness=0.8, dashed=True)
                    for x in (x_of(mark.value) for mark in block.marks)
                ),
            ]
            strips.append(strip)
        return [*strips, Strip(_GAP)]

    def _chart(self, chart: Chart) -> list[Strip]:
        plot = _Plot(chart, LEFT + _widest([mark.label for mark in chart.scale]) + _GAP)
        strip = Strip(_GAP + _PLOT_HEIGHT + _LINE + _GAP, keep=True)
        for mark in chart.scale:
            y, text = plot.y_of(mark.value), printable(mark.label, self._lacking)
            strip.shapes.append(Shape([(plot.left, y), (LEFT + WIDTH, y)], RULE, thickness=0.3))
            x = plot.left - _GAP / 2 - width_of(text, REGULAR, _SIZE)
            strip.texts.append(Text(x, y + _SIZE / 3, text, REGULAR, _SIZE, GREY))
        colours = _colours(chart.series)
        for series, colour in zip(chart.series, colours, strict=True):
            strip.shapes += plot.shapes(series, colour)
        for mark in chart.marks:
            y = plot.y_of(mark.value)
            strip.shapes.append(Shape([(plot.left, y), (LEFT + WIDTH, y)], INK, 0.8, dashed=True))
            strip.texts += _column(self._lines(mark.label, WIDTH / 2)[:1], plot.left, y - 12, INK)
        every = ceil((_widest(chart.labels) + _GAP) / plot.step)
        for at in range(0, len(chart.labels), every):
            below = _GAP + _PLOT_HEIGHT + _LINE
            strip.texts.append(self._centred(chart.labels[at], plot.x_of(at), below))
        return [strip, self._legend(chart.series, colours, plot.left), Strip(_GAP)]

    def _legend(self, series: Sequence[Series], colours: Sequence[str], left: float) -> Strip:
        strip, x = Strip(_LINE), left
        for one, colour in zip(series, colours, strict=True):
            if not one.label:
                continue
            text = printable(one.label, self._lacking)
            width = _BAR + 3 + width_of(text, REGULAR, _SIZE)
            if x > left and x + width > LEFT + WIDTH:
                x, strip.height = left, strip.height + _LINE
            middle = strip.height - 5
            half = 0.7 if one.kind == SeriesKind.LINE else 3
            strip.shapes.append(_rectangle(x, middle - half, x + _BAR, middle + half, colour))
            strip.texts += _column([text], x + _BAR + 3, strip.height - _LINE - 1, INK)
            x += width + 2 * _GAP
        return strip

    def _lines(self, text: str, width: float) -> Sequence[str]:
        return wrap(printable(text, self._lacking), REGULAR, _SIZE, width) if text else ()

    def _centred(self, text: str, x: float, y: float) -> Text:
        text = printable(text, self._lacking)
        return Text(x - width_of(text, REGULAR, _SIZE) / 2, y, text, REGULAR, _SIZE, GREY)


class _Plot:
    """The part of a chart between its axes. Its range takes in the scale and every value."""

    def __init__(self, chart: Chart, left: float) -> None:
        self.left, self.step = left, (LEFT + WIDTH - left) / max(1, len(chart.labels))
        self._columns = [one for one in chart.series if one.kind == SeriesKind.COLUMNS]
        lowest, self._highest = chart.extent
        self._range = self._highest - lowest or 1

    def x_of(self, place: int) -> float:
        return self.left + (place + 0.5) * self.step

    def y_of(self, value: int) -> float:
        return _GAP + _PLOT_HEIGHT * (self._highest - value) / self._range

    def shapes(self, series: Series, colour: str) -> Iterator[Shape]:
        for _known, run in groupby(enumerate(series.values), lambda one: one[1] is not None):
            points = {at: (self.x_of(at), self.y_of(v)) for at, v in run if v is not None}
            if series.kind == SeriesKind.COLUMNS:
                width = self.step * 0.7 / len(self._columns)
                shift = self._columns.index(series) * width - self.step * 0.35
                for x, y in points.values():
                    yield _rectangle(x + shift, y, x + shift + width, self.y_of(0), colour)
            elif points and series.kind == SeriesKind.BAND:
                lows = [(self.x_of(at), self.y_of(series.lows[at])) for at in reversed(points)]
                yield Shape([*points.values(), *lows], colour)
            elif len(points) == 1:
                ((x, y),) = points.values()
                yield _rectangle(x - 1.5, y - 1.5, x + 1.5, y + 1.5, colour)
            elif points:
                yield Shape(list(points.values()), colour, thickness=1.4)


def _colours(series: Sequence[Series]) -> list[str]:
    """Return each series' colour. Bands are pale, and each is darker than the one before."""
    colours, strength = [], 0.0
    for one in series:
        colour = _TONES[one.tone]
        if one.kind == SeriesKind.BAND:
            strength = min(strength + 0.18, 0.8)
            channels = (round(255 - (255 - part) * strength) for part in bytes.fromhex(colour[1:]))
            colour = f"#{bytes(channels).hex()}"
        colours.append(colour)
    return colours


def _widest(texts: Sequence[str]) -> float:
    return max((width_of(text, REGULAR, _SIZE) for text in texts), default=0)


def _column(lines: Sequence[str], x: float, top: float, colour: str) -> list[Text]:
    return [
        Text(x, top + _LINE * at - 1, line, REGULAR, _SIZE, colour)
        for at, line in enumerate(lines, 1)
    ]


def _rectangle(left: float, top: float, right: float, bottom: float, colour: str) -> Shape:
    return Shape([(left, top), (right, top), (right, bottom), (left, bottom)], colour)
