"""Why a proposal cannot be rated."""

from typing import NamedTuple

from sifdesk.law.messages import Message


class Fault(NamedTuple):
    """One thing that is wrong with a proposal, and where it is."""

    why: Message
    paragraph: str = ""
    key: str = ""  # the field to show it beside
    lot: int | None = None  # which [[tea]], from 0


class Faults(Exception):
    """The error that carries every fault found in one pass."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults


def raise_if_any(faults: list[Fault]) -> None:
    if faults:
        raise Faults(*faults)
