"""Writes an issued letter as one line of JSON, and reads it back. Pictures are kept beside it.

Every stored name is a literal here, so the classes in `document` and their fields can be renamed.
"""

import hashlib
import json
import zlib
from collections.abc import Callable, Sequence
from typing import assert_never

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.letters.document import (
    Bar,
    Bars,
    Blank,
    Blanks,
    Block,
    Chart,
    Headline,
    Headlines,
    Letter,
    Line,
    Mark,
    PageBreak,
    Paragraph,
    Picture,
    Pictures,
    Series,
    SeriesKind,
    Style,
    Subheading,
    Table,
    Tone,
)
from sifdesk.store.rows import as_json

FORMAT = 1


def serialise_letter(letter: Letter, pictures: dict[str, bytes]) -> str:
    """Return the letter as a line of JSON, and put its pictures into `pictures` by digest."""

    def keep(content: bytes) -> str:
        digest = hashlib.sha256(content).hexdigest()
        pictures[digest] = content
        return digest

    return as_json(
        {
            "format": FORMAT,
            "kind": letter.kind,
            "account": letter.account,
            "language": letter.language,
            "sender": letter.sender,
            "sender_address": letter.sender_address,
            "addressee": letter.addressee,
            "reference": letter.reference,
            "particulars": letter.particulars,
            "title": letter.title,
            "blocks": [_write_block(block, keep) for block in letter.blocks],
            "signature": letter.signature,
            "stamp": letter.stamp,
            "is_draft": letter.is_draft,
            "substance": letter.content_digest,
            "barcode": letter.barcode,
            "logo": keep(letter.logo) if letter.logo else "",
        }
        | ({"annex": [_write_block(block, keep) for block in letter.annex]} if letter.annex else {})
    )


def parse_letter(line: str, picture: Callable[[str], bytes]) -> Letter:
    """Read a letter that `freeze` wrote. `picture` returns the content that has a digest."""
    data = json.loads(line)
    reference = data["reference"]
    if data["format"] != FORMAT:
        raise _unreadable(reference)
    return Letter(
        kind=data["kind"],
        account=data["account"],
        language=data["language"],
        sender=data["sender"],
        sender_address=data["sender_address"],
        addressee=data["addressee"],
        reference=reference,
        particulars=[(label, value) for label, value in data["particulars"]],
        title=data["title"],
        blocks=[_read_block(block, picture, reference) for block in data["blocks"]],
        signature=data["signature"],
        stamp=data["stamp"],
        is_draft=data["is_draft"],
        content_digest=data["substance"],
        barcode=data["barcode"],
        logo=picture(data["logo"]) if data["logo"] else b"",
        annex=tuple(_read_block(block, picture, reference) for block in data.get("annex", ())),
    )


def pack(lines: Sequence[str]) -> bytes:
    """Compress several stored letters into the content of one attachment."""
    return zlib.compress("\n".join(lines).encode(), 3)


def unpack(content: bytes) -> list[str]:
    return zlib.decompress(content).decode().split("\n")


def _write_block(block: Block, keep: Callable[[bytes], str]) -> list[object]:
    match block:
        case Paragraph():
            return ["Paragraph", block.text]
        case Subheading():
            return ["Subheading", block.text]
        case Table():
            lines = [[line.cells, line.style] for line in block.lines]
            return ["Table", block.widths, block.figures, block.heads, lines, block.small]
        case Pictures():
            return ["Pictures", [[keep(one.content), one.caption] for one in block.pictures]]
        case Blanks():
            return ["Blanks", [[one.label, one.known, one.lines] for one in block.blanks]]
        case _:
            return stored_drawing(block)


def stored_drawing(block: Headlines | Bars | Chart | PageBreak) -> list[object]:
    """Return the stored name and the parts of a block that is drawn. Digests cover them too."""
    match block:
        case Headlines():
            return ["Headlines", [[h.label, h.figure, h.note, h.tone] for h in block.headlines]]
        case Bars():
            bars = [[bar.label, bar.value, bar.text, bar.tone] for bar in block.bars]
            return ["Bars", bars, block.lowest, block.highest, _write_marks(block.marks)]
        case Chart():
            series = [[s.label, s.kind, [*s.values], [*s.lows], s.tone] for s in block.series]
            scale, marks = _write_marks(block.scale), _write_marks(block.marks)
            return ["Chart", [*block.labels], series, scale, marks]
        case PageBreak():
            return ["PageBreak"]
        case _:
            assert_never(block)


def _write_marks(marks: Sequence[Mark]) -> list[list[int | str]]:
    return [[mark.value, mark.label] for mark in marks]


def _read_marks(stored: Sequence[tuple[int, str]]) -> tuple[Mark, ...]:
    return tuple(Mark(value, label) for value, label in stored)


def _read_block(stored: object, picture: Callable[[str], bytes], reference: str) -> Block:
    match stored:
        case ["Paragraph", str(text)]:
            return Paragraph(text)
        case ["Subheading", str(text)]:
            return Subheading(text)
        case ["Table", list(widths), list(figures), list(heads), list(lines), bool(small)]:
            rows = [Line(tuple(cells), Style(style)) for cells, style in lines]
            return Table(tuple(widths), tuple(figures), tuple(heads), rows, small)
        case ["Pictures", list(pictures)]:
            return Pictures([Picture(picture(digest), caption) for digest, caption in pictures])
        case ["Blanks", list(blanks)]:
            return Blanks([Blank(label, known, lines) for label, known, lines in blanks])
        case ["Headlines", list(cards)]:
            return Headlines(
                [Headline(label, figure, note, Tone(tone)) for label, figure, note, tone in cards]
            )
        case ["Bars", list(bars), int(lowest), int(highest), list(marks)]:
            bars = [Bar(label, value, text, Tone(tone)) for label, value, text, tone in bars]
            return Bars(bars, lowest, highest, _read_marks(marks))
        case ["Chart", list(labels), list(series), list(scale), list(marks)]:
            series = [
                Series(label, SeriesKind(kind), tuple(values), tuple(lows), Tone(tone))
                for label, kind, values, lows, tone in series
            ]
            return Chart(tuple(labels), series, _read_marks(scale), _read_marks(marks))
        case ["PageBreak"]:
            return PageBreak()
    raise _unreadable(reference)


def _unreadable(reference: str) -> Refused:
    return Refused(
        _(
            "Letter {reference} has a part that this release of sifdesk cannot print. Use the "
            "release that issued it, or a later one.",
            reference=reference,
        )
    )
