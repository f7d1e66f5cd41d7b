"""Why a proposal cannot be rated."""

from typing import NamedTuple

from sifdesk.law.messages import Message


class Fault(NamedTuple):
    why: Message
    paragraph: str = ""
    key: str = ""  # the field to show it beside
    lot: int | None = None  # which [[tea]], from 0


class Faults(Exception):
    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults


def stop_if_any(faults: list[Fault]) -> None:
    if faults:
        raise Faults(*faults)
