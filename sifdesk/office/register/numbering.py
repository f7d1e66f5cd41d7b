"""New account and holding numbers. One that has been given out is never given again."""

import re
from itertools import islice

from sqlalchemy import Connection, exists, or_, select

from sifdesk.office.books.name_matching import KnownNames
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.journal import Change
from sifdesk.store.records import get
from sifdesk.store.rows import distinct_years
from sifdesk.store.tables.books import lineage
from sifdesk.store.tables.register import LastNumber, NumberSeries

# Each series has a prefix, and this many digits in its first number.
_SHAPES = {NumberSeries.ACCOUNT: ("", 7), NumberSeries.HOLDING: ("H", 6)}


def new_account(change: Change) -> str:
    """Give out the next account number."""
    series = NumberSeries.ACCOUNT
    return _next_number(change, series, _highest(change.connection, series))


def highest_holding(office: Office) -> str:
    """Return the digits of the highest holding number, for `new_holding`.

    Call it before a change begins: it reads the whole register, and other clerks would wait.
    """
    with office.reading() as connection:
        return _highest(connection, NumberSeries.HOLDING)


def new_holding(change: Change, highest: str) -> str:
    """Give out the next holding number."""
    series = NumberSeries.HOLDING
    number = _next_number(change, series, highest)
    if _is_on_record(change.connection, number):  # imported since `highest` was read
        return _next_number(change, series, _highest(change.connection, series))
    return number


def part_numbers(connection: Connection, holding: str, count: int = 2) -> list[str]:
    """Return numbers for a holding's parts, such as H4-1 and H4-2, that people will know."""
    taken = {name.casefold() for name in KnownNames(connection).known("holding")}
    names = (f"{holding}-{number}" for number in range(1, len(taken) + count + 1))
    free = (name for name in names if name.casefold() not in taken)
    return list(islice(free, count))


def _highest(connection: Connection, series: NumberSeries) -> str:
    """Return the digits of the highest number on record in a series."""
    prefix, width = _SHAPES[series]
    pattern = re.compile(rf"{prefix}([0-9]{{1,15}})", re.IGNORECASE)
    known = KnownNames(connection).known(series.value)
    return max((m[1] for m in map(pattern.fullmatch, known) if m), key=int, default="0" * width)


def _next_number(change: Change, series: NumberSeries, highest: str) -> str:
    """Give out one more than the highest number on record or given out, with as many digits."""
    last = get(change.connection, LastNumber, series.value)
    number = max(int(highest), last.number if last else 0) + 1
    change.save(LastNumber(what=series, number=number))
    prefix, _width = _SHAPES[series]
    return f"{prefix}{number:0{len(highest)}d}"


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
