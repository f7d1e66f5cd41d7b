"""What a letter says, apart from how it is laid out. All of it is plain text, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class Style(StrEnum):
    """How a line of a table is set. The values are stored with issued letters."""

    PLAIN = "plain"
    GROUP = "group"  # one cell across the table, heading the rows below it
    TOTAL = "total"


class Line(NamedTuple):
    """One row of a table."""

    cells: tuple[str, ...]
    style: Style = Style.PLAIN


class Paragraph(NamedTuple):
    text: str


class Subheading(NamedTuple):
    text: str


class Table(NamedTuple):
    widths: tuple[int, ...]  # percentages of the page's text width
    figures: tuple[int, ...]  # which columns are right-aligned
    heads: tuple[str, ...]  # repeated on each page; may be empty
    lines: list[Line]
    small: bool = False


class Picture(NamedTuple):
    content: bytes  # JPEG or PNG
    caption: str = ""


class Pictures(NamedTuple):
    """Pictures, set two to a row."""

    pictures: list[Picture]


class Blank(NamedTuple):
    """A question on a form. Without a known answer, it can be filled in a PDF reader."""

    label: str
    known: str = ""
    lines: int = 1


class Blanks(NamedTuple):
    blanks: list[Blank]


class Tone(StrEnum):
    """The colour of a figure or of part of a chart. The values are stored with issued letters.

    Letters are often printed in black, so the words must say the same.
    """

    PLAIN = "plain"
    GOOD = "good"
    WARNING = "warning"
    ALARM = "alarm"


class Headline(NamedTuple):
    """A figure set large, with its name above it and a note below."""

    label: str
    figure: str
    note: str = ""
    tone: Tone = Tone.PLAIN


class Headlines(NamedTuple):
    """From one to five headline figures, side by side."""

    headlines: list[Headline]


class Mark(NamedTuple):
    """A value on a chart's axis, with its words."""

    value: int
    label: str


class Bar(NamedTuple):
    label: str
    value: int
    text: str  # printed after the bar
    tone: Tone = Tone.PLAIN


class Bars(NamedTuple):
    """Bars that run across the page from nil, one below the other."""

    bars: list[Bar]
    lowest: int
    highest: int
    marks: tuple[Mark, ...] = ()  # dashed lines across the bars


class SeriesKind(StrEnum):
    """How a series is drawn. The values are stored with issued letters."""

    COLUMNS = "columns"
    LINE = "line"
    BAND = "band"  # from its lows up to its values; give the widest band first


class Series(NamedTuple):
    label: str  # for the legend
    kind: SeriesKind
    values: tuple[int | None, ...]  # one for each of the chart's labels; None leaves a gap
    lows: tuple[int, ...] = ()
    tone: Tone = Tone.GOOD


class Chart(NamedTuple):
    """Columns, lines and bands over a row of labels such as years. Later series lie on top."""

    labels: tuple[str, ...]
    series: list[Series]
    scale: tuple[Mark, ...]  # the lines of the grid
    marks: tuple[Mark, ...] = ()  # dashed lines, such as a threshold

    @property
    def extent(self) -> tuple[int, int]:
        """Return the lowest and the highest value that the chart must have room for."""
        values = [mark.value for mark in (*self.scale, *self.marks)]
        values += [v for one in self.series for v in (*one.values, *one.lows) if v is not None]
        if not values or any(one.kind == SeriesKind.COLUMNS for one in self.series):
            values.append(0)
        return min(values), max(values)


class PageBreak(NamedTuple):
    """What follows starts a new page."""


Block = Paragraph | Subheading | Table | Pictures | Blanks | Headlines | Bars | Chart | PageBreak


@dataclass(frozen=True)
class Letter:
    """Everything that is printed on one letter."""

    kind: str
    account: str  # empty for a reader who is not an insured
    language: str
    sender: str
    sender_address: str
    addressee: str
    reference: str
    particulars: list[tuple[str, str]]  # beside the address: reference, date, account
    title: str
    blocks: list[Block]
    signature: str
    stamp: str = ""  # across every page, such as DRAFT
    is_draft: bool = False  # a draft, a preview or a blank form is never entered as issued
    content_digest: str = ""  # equal for two letters of which the second would only be a copy
    barcode: str = ""
    logo: bytes = b""
    annex: Sequence[Block] = ()  # after the signature, from a new page
