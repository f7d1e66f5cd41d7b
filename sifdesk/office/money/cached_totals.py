"""Sums over the whole ledger, brought up to date from the accounts that have moved since."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from sqlalchemy import Connection, select, true

from sifdesk.office.core.office import Office
from sifdesk.office.money.ledger import next_number
from sifdesk.store.records import Condition
from sifdesk.store.tables.money import postings

K = TypeVar("K")
_P = postings.c
_MOST_MOVED = 2_000  # postings; beyond that, starting again is as quick


@dataclass
class _Cache(Generic[K]):
    latest: tuple[int, Counter[K]] | None = None  # one value, since threads share it


def running_sums(
    office: Office,
    connection: Connection,
    name: str,
    add_up: Callable[[Condition], Mapping[K, int]],
    made_from: object = None,
) -> Mapping[K, int]:
    """Return sums over the ledger, adding up again only the accounts that have moved.

    They are for showing, never for posting. `add_up` takes a condition on postings, and must add
    account by account. Postings are never changed, so what an account added before can be read
    again and taken off. A sum of nil may be left out.
    """
    cached: _Cache[K] = office.remembered(name, made_from, _Cache)
    now = next_number(connection) - 1
    then, sums = cached.latest or (None, Counter())
    if then == now:
        return sums
    moved = [] if then is None else _accounts_after(connection, then)
    if 0 < len(moved) <= _MOST_MOVED:
        own, sums = _P.account.in_(set(moved)), sums.copy()
        sums.subtract(add_up(own & (_P.number <= then)))
        sums.update(add_up(own))
    else:
        sums = Counter(add_up(true()))
    cached.latest = now, sums
    return sums


def _accounts_after(connection: Connection, number: int) -> list[str]:
    query = select(_P.account).where(_P.number > number).limit(_MOST_MOVED + 1)
    return list(connection.scalars(query))
