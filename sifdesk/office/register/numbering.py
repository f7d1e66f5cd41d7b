"""New account and holding numbers. One that has been given out is never given again."""

import re

from sqlalchemy import Connection, exists, or_, select

from sifdesk.office.books.name_matching import Names
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.rows import distinct_years, find
from sifdesk.store.tables.books import lineage
from sifdesk.store.tables.register import last_numbers

_SHAPES = {"account": ("", 7), "holding": ("H", 6)}  # a prefix, and the digits of a first number


def new_account(change: Change) -> str:
    return _after(change, "account", _highest(change.connection, "account"))


def highest_holding(office: Office) -> str:
    """Read before a change begins: it takes the whole register, and other clerks would wait."""
    with office.reading() as connection:
        return _highest(connection, "holding")


def new_holding(change: Change, highest: str) -> str:
    number = _after(change, "holding", highest)
    if _is_on_record(change.connection, number):  # imported since `highest` was read
        return _after(change, "holding", _highest(change.connection, "holding"))
    return number


def part_numbers(connection: Connection, holding: str) -> tuple[str, str]:
    """The parts of H4 are H4-1 and H4-2, so that people still know the land."""
    taken = {name.casefold() for name in Names(connection).known("holding")}
    names = (f"{holding}-{number}" for number in range(1, len(taken) + 3))
    free = (name for name in names if name.casefold() not in taken)
    return next(free), next(free)


def _highest(connection: Connection, what: str) -> str:
    """Its digits."""
    prefix, width = _SHAPES[what]
    pattern = re.compile(rf"{prefix}([0-9]{{1,15}})", re.IGNORECASE)
    known = Names(connection).known(what)
    return max((m[1] for m in map(pattern.fullmatch, known) if m), key=int, default="0" * width)


def _after(change: Change, what: str, highest: str) -> str:
    """One more than the highest on record or given out, and as long."""
    given = find(change.connection, last_numbers, what)
    number = max(int(highest), given["number"] if given else 0) + 1
    change.put(last_numbers, what=what, number=number)
    return f"{_SHAPES[what][0]}{number:0{len(highest)}d}"


def _is_on_record(connection: Connection, holding: str) -> bool:
    spellings = (holding, holding.lower())
    found = [
        exists().where(
            table.c.crop_year.in_(distinct_years(connection, table)), table.c.holding.in_(spellings)
        )
        for table in (tables.registrations, tables.harvests)
    ]
    found += [exists().where(lineage.c[n].in_(spellings)) for n in ("holding", "former_holding")]
    return bool(connection.scalar(select(or_(*found))))
