"""Reads XML as it streams by, whatever prefixes and namespaces its writer chose."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import IO
from xml.parsers import expat

from sifdesk.sheets.formats import limits

_CHUNK = 1 << 18


@dataclass(slots=True)
class Element:
    """An XML element, with names that have lost their prefixes."""

    tag: str
    attributes: dict[str, str]
    parent: "Element | None"
    text: str = ""  # with that of the elements within it, once it has ended

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def flag(self, name: str) -> bool:
        return self.get(name).lower() in ("1", "true")

    def is_in(self, tag: str) -> bool:
        return self.parent is not None and self.parent.tag == tag


def elements(
    stream: IO[bytes] | IO[str], texts: tuple[str, ...] = ()
) -> Iterator[tuple[bool, Element]]:
    """Yield each element with True as it starts, and with False as it ends.

    Only the elements named in `texts` are given their text.
    """
    events: list[tuple[bool, Element]] = []
    path: list[Element] = []
    pieces: list[str] = []
    marks: list[int] = []  # where the text of each open element among `texts` begins

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(path) >= limits.DEEPEST:
            raise limits.too_deep()
        named = {local_name(name): value for name, value in attributes.items()}
        path.append(element := Element(local_name(tag), named, path[-1] if path else None))
        if element.tag in texts:
            marks.append(len(pieces))
        events.append((True, element))

    def end(tag: str) -> None:
        element = path.pop()
        if element.tag in texts:
            element.text = "".join(pieces[marks.pop() :])
            if not marks:
                pieces.clear()
        events.append((False, element))

    def doctype(name: str, system: str | None, public: str | None, subset: bool) -> None:
        if subset:  # entities can grow without end, and no spreadsheet writes any
            raise ValueError(name)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: pieces.append(text) if marks else None
    parser.StartDoctypeDeclHandler = doctype
    while True:
        chunk = stream.read(_CHUNK)
        parser.Parse(chunk, not chunk)
        yield from events
        events.clear()
        if not chunk:
            return


@lru_cache(maxsize=1024)
def local_name(name: str) -> str:
    return name.rpartition(":")[2]
