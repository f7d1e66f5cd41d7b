"""What a letter says, apart from how it is laid out. All of it is plain text, never markup."""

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


Block = Paragraph | Subheading | Table | Pictures | Blanks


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
