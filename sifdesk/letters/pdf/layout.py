"""Sets a letter on A4 pages.

Text is placed line by line rather than through Platypus, whose paragraphs read users' text as
markup and are too slow for a batch of thousands.
"""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from reportlab.lib.units import mm

from sifdesk.language.locale_data import NBSP
from sifdesk.letters.document import (
    Bars,
    Blank,
    Blanks,
    Block,
    Chart,
    Headlines,
    Letter,
    Line,
    PageBreak,
    Paragraph,
    Picture,
    Pictures,
    Style,
    Subheading,
    Table,
)
from sifdesk.letters.pdf.charts import GREEN, GREY, INK, RULE, SHADE, Charts
from sifdesk.letters.pdf.fonts import BOLD, REGULAR, printable, width_of, wrap
from sifdesk.letters.pdf.pagination import (
    LEFT,
    TOP,
    WIDTH,
    AnswerBox,
    Box,
    Frame,
    Page,
    Strip,
    Text,
    paginate,
)

# Where the window of a DL envelope shows a sheet folded in three.
WINDOW_TOP, WINDOW_HEIGHT, WINDOW_WIDTH = 47 * mm, 25 * mm, 85 * mm
_TITLE_TOP = 84 * mm  # the tallest windows end at 90 mm, and must never show an amount

BODY, SMALL, LEADING, PADDING = 9.5, 7.5, 1.32, 3.0
_PICTURE_GAP, _LOGO, _QUESTION = 6 * mm, 18 * mm, 68 * mm
_COMPACT_SIZE, _COMPACT_LEADING = 0.93, 1.16
_ADDRESS_SIZES = (BODY, 8.5, SMALL, 6.5)
_UNBROKEN_LINES = 8  # a row of a table that is taller than this may run over a page
_UNBREAKABLE = re.compile(r" (?:(?=[:;?!»])|(?<=section |article )(?=\d))")
_SHORT_SECTION = 50 * mm


class _Cell(NamedTuple):
    text: str
    x: float
    width: float
    font: str = REGULAR
    colour: str = INK
    right: bool = False


class Layout:
    """A letter set on pages."""

    def __init__(self, letter: Letter) -> None:
        self.lacking: set[str] = set()  # characters that could not be printed
        self._compact = False
        self.pages = self._fitted(lambda: self._letter(letter))
        if letter.annex:
            self.pages += self._fitted(lambda: self._blocks(letter.annex))
            if len(self.pages) == 3:  # it may still go on one sheet, with the annex run on
                self._compact = True
                run_on = paginate([*self._letter(letter), Strip(8), *self._blocks(letter.annex)])
                self.pages = min(self.pages, run_on, key=len)

    def _fitted(self, strips: Callable[[], list[Strip]]) -> list[Page]:
        self._compact = False
        pages = paginate(strips())
        if len(pages) == 2:  # a few lines over are not worth a second page
            self._compact = True
            return min(pages, paginate(strips()), key=len)
        return pages

    def _letter(self, letter: Letter) -> list[Strip]:
        strips = [*self._opening(letter), *self._blocks(letter.blocks)]
        if letter.signature:
            # A signature never stands alone on its page.
            self._keep_with_next(strips[-3:])
            strips += self._keep_with_next([Strip(4), *self._text(letter.signature, BODY)])
            strips[-1].keep = False
        return strips

    def _blocks(self, blocks: Sequence[Block]) -> list[Strip]:
        strips: list[Strip] = []
        section = 0  # where the last heading's strips begin
        for block in blocks:
            if isinstance(block, Subheading):
                section = len(strips) + 1
                strips += [
                    Strip(4),
                    *self._keep_with_next(self._text(block.text, 10, BOLD, GREEN), gap=2),
                ]
            elif isinstance(block, Paragraph):
                text = _UNBREAKABLE.sub(NBSP, block.text)
                strips += [*self._text(text, BODY), Strip(3 if self._compact else 5)]
            elif isinstance(block, Blanks):
                strips += [strip for blank in block.blanks for strip in self._blank(blank)]
                strips.append(Strip(4))
            elif isinstance(block, Pictures):
                if section and len(block.pictures) == 1:  # a signature never starts a page alone
                    is_short = sum(one.height for one in strips[section:]) < _SHORT_SECTION
                    self._keep_with_next(strips[section:] if is_short else strips[-3:])
                strips += self._pictures(block.pictures)
            elif isinstance(block, Headlines | Bars | Chart):
                strips += Charts(self.lacking).strips(block)
            elif isinstance(block, PageBreak):
                strips.append(Strip(0, starts_page=True))
            else:
                strips += [*self._table(block), Strip(2 if self._compact else 6)]
        return strips

    def _opening(self, letter: Letter) -> list[Strip]:
        x = _LOGO + 4 * mm if letter.logo else 0
        head = self._row([_Cell(letter.sender, x, WIDTH - x, BOLD, GREEN)], 16)
        head += self._row([_Cell(letter.sender_address, x, WIDTH - x, colour=GREY)], 8.5)
        if letter.logo:
            head[0].frames.append(Frame(LEFT, _LOGO, _LOGO, letter.logo))
            head.append(Strip(max(0, _LOGO - sum(strip.height for strip in head))))
        head.append(Strip(8, boxes=[Box(5, 1.2, GREEN)]))
        title = self._keep_with_next(self._text(letter.title, 13, BOLD), gap=4)
        if not (letter.addressee or letter.particulars):  # a paper that goes in no envelope
            return [*head, Strip(4), *title]
        head.append(Strip(max(4, WINDOW_TOP - TOP - sum(strip.height for strip in head))))
        # Set one after the other, so that the address is read out, or copied, in one piece.
        address = self._address(letter.addressee)
        beside = Strip(0)
        for label, value in letter.particulars:
            cells = [
                _Cell(label, WIDTH - 78 * mm, 22 * mm, colour=GREY),
                _Cell(value, WIDTH - 56 * mm, 56 * mm, right=True),
            ]
            _stack(beside, self._row(cells, BODY))
        address[0].texts[:0] = beside.texts
        address.append(Strip(max(0, beside.height - sum(strip.height for strip in address))))
        below = Strip(max(8, _TITLE_TOP - WINDOW_TOP - sum(strip.height for strip in address)))
        return [*head, *address, below, *title]

    def _address(self, addressee: str) -> list[Strip]:
        """Set the address on fewer lines, then smaller, until the envelope's window shows it."""
        name, *lines = addressee.strip().split("\n")
        run_on = f"{name}\n{', '.join(lines)}"
        for size, text in product(_ADDRESS_SIZES, (addressee.strip(), run_on)):
            strips = self._row([_Cell(text, 5 * mm, WINDOW_WIDTH - 5 * mm)], size)
            if sum(strip.height for strip in strips) <= WINDOW_HEIGHT:
                break
        return strips

    def _blank(self, blank: Blank) -> list[Strip]:
        question = _Cell(blank.label, 0, _QUESTION - 3 * mm, colour=GREY)
        lines = self._row([question, _Cell(blank.known, _QUESTION, WIDTH - _QUESTION)], BODY)
        if blank.known:
            return [*lines, Strip(5)]
        box = AnswerBox(LEFT + _QUESTION, WIDTH - _QUESTION, blank.label, blank.lines)
        strip = Strip(3, answer_box=box)
        _stack(strip, lines)
        strip.height = max(strip.height, 6 + 14 * blank.lines)
        return [strip, Strip(4)]

    def _pictures(self, pictures: list[Picture]) -> list[Strip]:
        strips, width = [], (WIDTH - _PICTURE_GAP) / 2
        for start in range(0, len(pictures), 2):
            pair = list(zip((0, width + _PICTURE_GAP), pictures[start : start + 2], strict=False))
            frames = [Frame(LEFT + x, width, width * 0.75, picture.content) for x, picture in pair]
            captions = [_Cell(picture.caption, x, width, colour=GREY) for x, picture in pair]
            strips += [Strip(width * 0.75, frames=frames, keep=True), *self._row(captions, SMALL)]
            strips.append(Strip(6))
        return strips

    def _table(self, table: Table) -> list[Strip]:
        def row(line: Line, heads: Strip | None, *, is_head: bool = False) -> list[Strip]:
            look = (table.widths, table.figures, table.small, self._compact, is_head)
            lines, lacking = _table_row(line, *look)
            self.lacking |= lacking
            return [Strip(s.height, s.texts, s.boxes, keep=s.keep, heads=heads) for s in lines]

        strips = row(Line(table.heads), None, is_head=True) if table.heads else []
        heads = strips[0] if strips else None
        for line in table.lines:
            if line.style == Style.TOTAL and strips:
                strips[-1].keep = True
            strips += row(line, heads)
        return strips

    def _text(self, text: str, size: float, font: str = REGULAR, colour: str = INK) -> list[Strip]:
        return self._row([_Cell(text, 0, WIDTH, font, colour)], size) if text else []

    def _row(self, cells: list[_Cell], size: float) -> list[Strip]:
        return _side_by_side(cells, size, self._compact, self.lacking)

    @staticmethod
    def _keep_with_next(strips: list[Strip], gap: float = 0) -> list[Strip]:
        strips = [*strips, Strip(gap)]
        for strip in strips:
            strip.keep = True
        return strips


def _side_by_side(cells: list[_Cell], size: float, compact: bool, lacking: set[str]) -> list[Strip]:
    strips: list[Strip] = []
    size, leading = (size * _COMPACT_SIZE, _COMPACT_LEADING) if compact else (size, LEADING)
    for text, x, width, font, colour, right in cells:
        for index, line in enumerate(wrap(printable(text, lacking), font, size, width)):
            if index == len(strips):
                strips.append(Strip(size * leading))
            start = x + width - width_of(line, font, size) if right else x
            strips[index].texts.append(Text(LEFT + start, size, line, font, size, colour))
    return strips


@lru_cache(maxsize=2_000)
def _table_row(
    line: Line,
    widths: tuple[int, ...],
    figures: tuple[int, ...],
    small: bool,
    compact: bool,
    is_head: bool,
) -> tuple[list[Strip], set[str]]:
    """Set one row of a table, and return it with the characters that the font lacks.

    It is cached because the letters of one unit share most of their rows.
    """
    is_group, size = line.style == Style.GROUP, SMALL if small else BODY
    font = REGULAR if line.style == Style.PLAIN and not is_head else BOLD
    colour = GREY if is_head else GREEN if is_group else INK
    cells: list[_Cell] = []
    x = 0.0
    for place, (text, part) in enumerate(
        zip(line.cells, (100,) if is_group else widths, strict=True)
    ):
        width, right = WIDTH * part / 100, place in figures and not is_group
        gap = 3 * PADDING if place - 1 in figures and not right else PADDING
        if right and cells and not cells[-1].right:  # words and their figure share the room
            needs = max(width_of(text, font, size), width / 2) + 4 * PADDING
            spare = max(width - needs, -cells[-1].width / 4)
            cells[-1] = cells[-1]._replace(width=cells[-1].width + spare)
            x, width = x + spare, width - spare
        cells.append(_Cell(text, x + gap, width - gap - PADDING, font, colour, right))
        x += width
    lacking: set[str] = set()
    row = _side_by_side(cells, size, compact, lacking)
    padding = 0.5 if compact else 1.2 if small else 2
    row[0].texts = [text._replace(y=text.y + padding) for text in row[0].texts]
    row[0].height += padding
    row[-1].height += padding
    if is_head:
        whole = Strip(0, keep=True)
        _stack(whole, row)
        whole.boxes.append(Box(whole.height - 0.7, 0.7, GREY))
        return [whole], lacking
    for strip in row:
        strip.keep = len(row) <= _UNBROKEN_LINES
        if line.style == Style.TOTAL:
            strip.boxes.append(Box(0, strip.height, SHADE))
    row[-1].keep = is_group
    row[-1].boxes.append(Box(row[-1].height - 0.3, 0.3, RULE))
    return row, lacking


def _stack(onto: Strip, strips: list[Strip]) -> None:
    for strip in strips:
        onto.texts += [text._replace(y=text.y + onto.height) for text in strip.texts]
        onto.height += strip.height
