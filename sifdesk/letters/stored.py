"""Letters as they were issued: one JSON line each, with their pictures kept beside them."""

import hashlib
import json
import zlib
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any

from sifdesk.letters.document import (
    Blank,
    Blanks,
    Block,
    Letter,
    Line,
    Paragraph,
    Picture,
    Pictures,
    Style,
    Subheading,
    Table,
)
from sifdesk.store.rows import as_json

FORMAT = 1


def freeze(letter: Letter, pictures: dict[str, bytes]) -> str:
    """Its pictures go into `pictures`, by digest."""

    def name(content: bytes) -> str:
        digest = hashlib.sha256(content).hexdigest()
        pictures[digest] = content
        return digest

    def block(one: Block) -> list[Any]:
        if isinstance(one, Pictures):
            return ["Pictures", [[name(content), caption] for content, caption in one.pictures]]
        return [type(one).__name__, *one]

    data = {field.name: getattr(letter, field.name) for field in fields(Letter)}
    data |= {"blocks": list(map(block, letter.blocks)), "logo": letter.logo and name(letter.logo)}
    return as_json({"format": FORMAT, **data, "logo": data["logo"] or ""})


def thaw(line: str, picture: Callable[[str], bytes]) -> Letter:
    def block(kind: str, *parts: Any) -> Block:
        match kind:
            case "Pictures":
                return Pictures([Picture(picture(digest), caption) for digest, caption in parts[0]])
            case "Blanks":
                return Blanks([Blank(*blank) for blank in parts[0]])
            case "Table":
                widths, figures, heads, lines, small = parts
                rows = [Line(tuple(cells), Style(style)) for cells, style in lines]
                return Table(tuple(widths), tuple(figures), tuple(heads), rows, small)
        return Subheading(*parts) if kind == "Subheading" else Paragraph(*parts)

    data = json.loads(line)
    del data["format"]
    data["blocks"] = [block(*one) for one in data["blocks"]]
    data["particulars"] = list(map(tuple, data["particulars"]))
    return Letter(**data | {"logo": picture(data["logo"]) if data["logo"] else b""})


def pack(lines: Sequence[str]) -> bytes:
    return zlib.compress("\n".join(lines).encode(), 3)


def unpack(content: bytes) -> list[str]:
    return zlib.decompress(content).decode().split("\n")
