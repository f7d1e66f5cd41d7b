"""What a GPS file holds before it is cleaned, and what is made of it."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import Message
from sifdesk.law.quantities import SquareMetres
from sifdesk.maps.scene import Position

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


class TraceKind(Enum):
    TRACK = auto()
    POLYGON = auto()
    PINS = auto()


class Trace(NamedTuple):
    """A line of positions from a file. One that was left empty is None."""

    kind: TraceKind
    fixes: list[Position | None]
    name: str = ""
    holes: tuple[list[Position], ...] = ()


class Enclosure(NamedTuple):
    """A piece of land that a file encloses."""

    name: str
    shape: "BaseGeometry"  # valid, in longitude and latitude
    area: SquareMetres


@dataclass
class WalkReading:
    """The outlines in a file, with what was done to find them."""

    outlines: list[Enclosure] = field(default_factory=list)
    asked: list[Message] = field(default_factory=list)  # why a person must choose
    noted: list[Message] = field(default_factory=list)
    dropped: list[list[Position]] = field(default_factory=list)  # lines, or single fixes

    @property
    def questions(self) -> list[str]:
        return [current().say(one) for one in self.asked]

    @property
    def notices(self) -> list[str]:
        return [current().say(one) for one in self.noted]

    def pick(self, number: int | None = None) -> Enclosure:
        """Return the outline with this number, from 1. It may be left out if nothing is asked."""
        if number is None and self.questions:
            raise Refused(" ".join(self.questions))
        if number is not None and not 1 <= number <= len(self.outlines):
            raise Refused(_("Choose a number from 1 to {count}.", count=len(self.outlines)))
        return self.outlines[(number or 1) - 1]
