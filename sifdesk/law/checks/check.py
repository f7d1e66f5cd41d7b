"""One thing that looks wrong."""

from enum import StrEnum
from typing import NamedTuple

from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Cents, Measure, Quantity
from sifdesk.law.working import Source

DOUBTED_EVENT = "doubted-event"  # a note, until the figures in doubt are accepted as right


class Weight(StrEnum):
    BAR = "bar"  # blocks approval until it is mended
    QUERY = "query"  # blocks approval until it is mended, or accepted with a reason
    NOTE = "note"  # is shown, and blocks nothing


class Check(NamedTuple):
    """Something to look at before the Board signs, with the rupees that depend on it."""

    kind: str
    account: str
    holding: str
    message: Message
    source: Source  # the row to open
    weight: Weight = Weight.QUERY
    stake: Cents | None = None  # about how far premiums and compensation would move, if known

    @property
    def finding(self) -> Message:
        """What was found, without any advice. An acceptance holds for as long as this does."""
        found = self.message.arguments.get("finding")
        return found if isinstance(found, Message) else self.message

    def advising(self, advice: Message | None) -> "Check":
        """Return the check with one more sentence, such as its likely cause."""
        if advice is None:
            return self
        if earlier := self.message.arguments.get("advice"):
            advice = message("{sentence} {next}", sentence=earlier, next=advice)
        text = message("{finding} {advice}", finding=self.finding, advice=advice)
        return self._replace(message=text)


def far_apart(one: int, other: int, factor: int) -> bool:
    """Whether either is more than `factor` hundredths of the other."""
    return one * 100 > other * factor or other * 100 > one * factor


def tonnes(weight: int) -> Quantity:
    return Quantity(weight, Measure.TONNES)


def hectares(area: int) -> Quantity:
    return Quantity(area, Measure.HECTARES)


def rupees(amount: Cents) -> Quantity:
    return Quantity(amount, Measure.RUPEES)


def percent(points: int) -> Quantity:
    return Quantity(points, Measure.PERCENT)
