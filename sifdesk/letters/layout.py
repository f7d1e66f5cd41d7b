"""Sets a letter on A4 pages.

Text is placed line by line rather than through Platypus, whose paragraphs read users' text as
markup and are too slow for a batch of thousands.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm

from sifdesk.letters.document import (
    Letter,
    Line,
    Paragraph,
    Picture,
    Pictures,
    Style,
    Subheading,
    Table,
)
from sifdesk.letters.fonts import BOLD, REGULAR, printable, width_of, wrap

PAGE_WIDTH, PAGE_HEIGHT = A4
LEFT, TOP, BOTTOM = 20 * mm, 15 * mm, 18 * mm
WIDTH = PAGE_WIDTH - 2 * LEFT
# Where the window of a DL envelope shows a sheet folded in three.
WINDOW_TOP, WINDOW_HEIGHT, WINDOW_WIDTH = 47 * mm, 25 * mm, 85 * mm

INK, GREY, GREEN, RULE, SHADE = "#1a1a1a", "#555555", "#1d5c3a", "#c4ccc7", "#eef3ef"
BODY, SMALL, LEADING, PADDING = 9.5, 7.5, 1.32, 3.0
_PICTURE_GAP = 6 * mm
_UNBROKEN_LINES = 8  # a row of a table that is taller than this may run over a page


class Text(NamedTuple):
    x: float
    y: float  # the baseline, down from the top of its strip
    text: str
    font: str
    size: float
    colour: str


class Box(NamedTuple):
    y: float
    height: float
    colour: str


class Frame(NamedTuple):
    x: float
    width: float
    content: bytes


@dataclass
class Strip:
    """A band across the page that is never split."""

    height: float
    texts: list[Text] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    frames: list[Frame] = field(default_factory=list)
    keep: bool = False  # on the same page as the next
    heads: "Strip | None" = None  # to repeat if a page starts here


class _Cell(NamedTuple):
    text: str
    x: float
    width: float
    font: str = REGULAR
    colour: str = INK
    right: bool = False


Page = list[tuple[float, Strip]]  # each with its distance from the top of the sheet


class Layout:
    def __init__(self, letter: Letter) -> None:
        self.lacking: set[str] = set()  # characters that could not be printed
        strips = self._opening(letter)
        for block in letter.blocks:
            if isinstance(block, Subheading):
                strips += [Strip(4), *self._kept(self._text(block.text, 10, BOLD, GREEN), gap=2)]
            elif isinstance(block, Paragraph):
                strips += [*self._text(block.text, BODY), Strip(5)]
            elif isinstance(block, Pictures):
                strips += self._pictures(block.pictures)
            else:
                strips += [*self._table(block), Strip(6)]
        if letter.signature:
            # A signature never stands alone on its page.
            self._kept(strips[-3:])
            strips += self._kept([Strip(4), *self._text(letter.signature, BODY)])
        self.pages = _paginate(strips)

    def _opening(self, letter: Letter) -> list[Strip]:
        head = self._text(letter.sender, 16, BOLD, GREEN)
        head += self._text(letter.sender_address, 8.5, colour=GREY)
        head.append(Strip(8, boxes=[Box(5, 1.2, GREEN)]))
        head.append(Strip(max(4, WINDOW_TOP - TOP - sum(strip.height for strip in head))))
        labels, values = zip(*letter.particulars, strict=True)
        address = self._row(
            [
                _Cell(letter.addressee, 5 * mm, WINDOW_WIDTH - 5 * mm),
                _Cell("\n".join(labels), WIDTH - 76 * mm, 28 * mm, colour=GREY),
                _Cell("\n".join(values), WIDTH - 48 * mm, 48 * mm, right=True),
            ],
            BODY,
        )
        below = Strip(max(8, WINDOW_HEIGHT - sum(strip.height for strip in address)))
        title = self._kept(self._text(letter.title, 13, BOLD), gap=4)
        return [*head, *address, below, *title]

    def _pictures(self, pictures: list[Picture]) -> list[Strip]:
        strips, width = [], (WIDTH - _PICTURE_GAP) / 2
        for start in range(0, len(pictures), 2):
            pair = list(zip((0, width + _PICTURE_GAP), pictures[start : start + 2], strict=False))
            frames = [Frame(LEFT + x, width, picture.content) for x, picture in pair]
            captions = [_Cell(picture.caption, x, width, colour=GREY) for x, picture in pair]
            strips += [Strip(width * 0.75, frames=frames, keep=True), *self._row(captions, SMALL)]
            strips.append(Strip(6))
        return strips

    def _table(self, table: Table) -> list[Strip]:
        heads = None
        if table.heads:
            lines = self._line(table, Line(table.heads), BOLD, GREY)
            heads = Strip(0, keep=True)
            for strip in lines:
                heads.texts += [text._replace(y=text.y + heads.height) for text in strip.texts]
                heads.height += strip.height
            heads.boxes.append(Box(heads.height - 0.7, 0.7, GREY))
        strips = [heads] if heads else []
        for line in table.lines:
            if line.style == Style.TOTAL and strips:
                strips[-1].keep = True
            colour = GREEN if line.style == Style.GROUP else INK
            row = self._line(table, line, REGULAR if line.style == Style.PLAIN else BOLD, colour)
            for strip in row:
                strip.heads, strip.keep = heads, len(row) <= _UNBROKEN_LINES
                if line.style == Style.TOTAL:
                    strip.boxes.append(Box(0, strip.height, SHADE))
            row[-1].keep = line.style == Style.GROUP
            row[-1].boxes.append(Box(row[-1].height - 0.3, 0.3, RULE))
            strips += row
        return strips

    def _line(self, table: Table, line: Line, font: str, colour: str) -> list[Strip]:
        widths = (100,) if line.style == Style.GROUP else table.widths
        cells, x = [], 0.0
        for place, (text, part) in enumerate(zip(line.cells, widths, strict=True)):
            width = WIDTH * part / 100
            right = place in table.figures and line.style != Style.GROUP
            gap = 3 * PADDING if place - 1 in table.figures and not right else PADDING
            cells.append(_Cell(text, x + gap, width - gap - PADDING, font, colour, right))
            x += width
        row = self._row(cells, SMALL if table.small else BODY)
        padding = 1.2 if table.small else 2
        row[0].texts = [text._replace(y=text.y + padding) for text in row[0].texts]
        row[0].height += padding
        row[-1].height += padding
        return row

    def _text(self, text: str, size: float, font: str = REGULAR, colour: str = INK) -> list[Strip]:
        return self._row([_Cell(text, 0, WIDTH, font, colour)], size) if text else []

    def _row(self, cells: list[_Cell], size: float) -> list[Strip]:
        strips: list[Strip] = []
        for text, x, width, font, colour, right in cells:
            for index, line in enumerate(wrap(printable(text, self.lacking), font, size, width)):
                if index == len(strips):
                    strips.append(Strip(size * LEADING))
                start = x + width - width_of(line, font, size) if right else x
                strips[index].texts.append(Text(LEFT + start, size, line, font, size, colour))
        return strips

    @staticmethod
    def _kept(strips: list[Strip], gap: float = 0) -> list[Strip]:
        strips = [*strips, Strip(gap)]
        for strip in strips:
            strip.keep = True
        return strips


def _paginate(strips: list[Strip]) -> list[Page]:
    floor = PAGE_HEIGHT - BOTTOM
    pages: list[Page] = [[]]
    y, together = TOP, 0.0
    needs = []  # for each strip, its height with all that is kept after it
    for strip in reversed(strips):
        together = strip.height + (together if strip.keep else 0)
        needs.append(together)
    for strip, need in zip(strips, reversed(needs), strict=True):
        if y + (need if need < floor / 2 else strip.height) > floor and (
            strip.texts or strip.frames
        ):
            pages.append([])
            y = TOP
            if strip.heads:
                pages[-1].append((y, strip.heads))
                y += strip.heads.height
        pages[-1].append((y, strip))
        y += strip.height
    return pages
