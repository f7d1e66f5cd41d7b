"""New account and holding numbers. One that has been given out is never given again."""

import re

from sqlalchemy import Connection

from sifdesk.office.names import Names
from sifdesk.store.journal import Change
from sifdesk.store.rows import find
from sifdesk.store.tables.register import last_numbers


def new_account(change: Change) -> str:
    return _next(change, "account", "", 7)


def new_holding(change: Change) -> str:
    return _next(change, "holding", "H", 6)


def part_numbers(connection: Connection, holding: str) -> tuple[str, str]:
    """The parts of H4 are H4-1 and H4-2, so that people still know the land."""
    taken = {name.casefold() for name in Names(connection).known("holding")}
    names = (f"{holding}-{number}" for number in range(1, len(taken) + 3))
    free = (name for name in names if name.casefold() not in taken)
    return next(free), next(free)


def _next(change: Change, what: str, prefix: str, width: int) -> str:
    """One more than the highest on record, and as long."""
    pattern = re.compile(rf"{prefix}([0-9]{{1,15}})", re.IGNORECASE)
    known = Names(change.connection).known(what)
    highest = max((m[1] for m in map(pattern.fullmatch, known) if m), key=int, default="0" * width)
    given = find(change.connection, last_numbers, what)
    number = max(int(highest), given["number"] if given else 0) + 1
    change.put(last_numbers, what=what, number=number)
    return f"{prefix}{number:0{len(highest)}d}"
