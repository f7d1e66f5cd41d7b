"""Sums over the whole ledger, which are cached and brought up to date from the newer postings."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar, get_args, get_type_hints

from sqlalchemy import Connection, select, true, tuple_

from sifdesk.office.core.cache import cached
from sifdesk.office.money.balances import approved_years
from sifdesk.office.money.ledger import next_number
from sifdesk.store.tables.money import postings

K = TypeVar("K")
_P = postings.c
_State = tuple[int, list[int]]  # the last ledger entry, and the approved years
_Sums = tuple[_State, Counter[Any]]


def running_sums(add_up: Callable[..., Mapping[K, int]]) -> Callable[..., Mapping[K, int]]:
    """Cache a function that takes a connection, a condition on postings, and any other arguments.

    It is then called without the condition. It must add up each crop year of each account by
    itself. Postings are never changed, so what one added before can be read again and taken off.
    A sum of nil is left out.
    """

    @wraps(add_up, assigned=("__module__", "__name__"))
    def afresh(connection: Connection, *arguments: object) -> _Sums:
        return _state(connection), _without_nil(Counter(add_up(connection, true(), *arguments)))

    def catch_up(earlier: _Sums, connection: Connection, *arguments: object) -> _Sums:
        ((then, approved), sums), now = earlier, _state(connection)
        if then > now[0] or approved != now[1]:  # an approval can turn any advance into a debt
            return afresh(connection, *arguments)
        newer = postings.alias().c
        places = select(newer.account, newer.crop_year).where(newer.number > then)
        moved, sums = tuple_(_P.account, _P.crop_year).in_(places), sums.copy()
        sums.subtract(add_up(connection, moved & (_P.number <= then), *arguments))
        sums.update(add_up(connection, moved, *arguments))
        return now, _without_nil(sums)

    key, _amount = get_args(get_type_hints(add_up)["return"])
    afresh.__annotations__ = {"return": tuple[_State, Counter[key]]}  # type: ignore[valid-type]
    look_up = cached(_state, catch_up)(afresh)
    return lambda connection, *arguments: look_up(connection, *arguments)[1]


def _state(connection: Connection, *arguments: object) -> _State:
    return next_number(connection) - 1, sorted(approved_years(connection))


def _without_nil(sums: Counter[K]) -> Counter[K]:
    return Counter({key: amount for key, amount in sums.items() if amount})
