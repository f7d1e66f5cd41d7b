"""An A4 page as a pile of strips, and where one page ends and the next begins."""

from dataclasses import dataclass, field
from typing import NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm

PAGE_WIDTH, PAGE_HEIGHT = A4
LEFT, TOP, BOTTOM = 20 * mm, 15 * mm, 18 * mm
WIDTH = PAGE_WIDTH - 2 * LEFT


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


class Shape(NamedTuple):
    """A filled outline, or with a thickness an open line."""

    points: list[tuple[float, float]]  # each y is down from the top of its strip
    colour: str
    thickness: float = 0
    dashed: bool = False


class Frame(NamedTuple):
    x: float
    width: float
    height: float
    content: bytes


class AnswerBox(NamedTuple):
    """The box of a form in which an answer is written."""

    x: float
    width: float
    label: str
    lines: int


@dataclass
class Strip:
    """A band across the page that is never split."""

    height: float
    texts: list[Text] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    frames: list[Frame] = field(default_factory=list)
    answer_box: AnswerBox | None = None
    keep: bool = False  # on the same page as the next
    heads: "Strip | None" = None  # to repeat if a page starts here
    shapes: list[Shape] = field(default_factory=list)
    starts_page: bool = False


Page = list[tuple[float, Strip]]  # each with its distance from the top of the sheet


def paginate(strips: list[Strip]) -> list[Page]:
    """Share the strips among pages, keeping together those that ask for it."""
    floor = PAGE_HEIGHT - BOTTOM
    pages: list[Page] = [[]]
    y, together = TOP, 0.0
    needs = []  # for each strip, its height with all that is kept after it
    for strip in reversed(strips):
        together = strip.height + (together if strip.keep else 0)
        needs.append(together)
    for strip, need in zip(strips, reversed(needs), strict=True):
        overflows = y + (need if need < floor / 2 else strip.height) > floor
        if strip.starts_page or (overflows and (strip.texts or strip.frames)):
            pages.append([])
            y = TOP
            if strip.heads:
                pages[-1].append((y, strip.heads))
                y += strip.heads.height
        pages[-1].append((y, strip))
        y += strip.height
    return pages
