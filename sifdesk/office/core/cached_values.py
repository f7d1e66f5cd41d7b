"""Writes a cached result as JSON, and reads it back by the type that its function returns."""

from collections import Counter
from datetime import date
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import orjson

from sifdesk.law.messages import Message
from sifdesk.office.core.stored_working import freeze_text, thaw_text

_PLAIN = (int, str, bool, NoneType)


def freeze(value: object) -> str:
    return orjson.dumps(value, _as_list, orjson.OPT_PASSTHROUGH_SUBCLASS).decode()


def _as_list(value: Any) -> object:
    if isinstance(value, Message):
        return freeze_text(value)
    return list(value.items() if isinstance(value, Counter) else value)


def thaw(kind: object, text: str) -> Any:
    """Read back plain values, dates, enums and messages, in lists, tuples, dicts or counters."""
    return _read(kind, orjson.loads(text))


def _read(kind: Any, data: Any) -> Any:
    if data is None or _is_plain(kind):
        return data
    base, parts = get_origin(kind) or kind, get_args(kind)
    if base in (Union, UnionType):  # with None
        return _read(parts[0], data)
    if base is Message:
        return thaw_text(data)
    if base is date:
        return date.fromisoformat(data)
    if issubclass(base, Enum):
        return base(data)
    if base is Counter:
        keys = _each(parts[0], [key for key, _count in data])
        return Counter({key: count for key, (_key, count) in zip(keys, data, strict=True)})
    if base is dict:
        return dict(zip(data, _each(parts[1], list(data.values())), strict=True))
    if base is list or Ellipsis in parts:
        return base(_each(parts[0], data))
    values = [_read(*pair) for pair in zip(parts or _field_types(base), data, strict=True)]
    return tuple(values) if base is tuple else base(*values)


def _each(kind: Any, data: list[Any]) -> list[Any]:
    return data if _is_plain(kind) else [_read(kind, one) for one in data]


@cache
def _is_plain(kind: Any) -> bool:
    if get_origin(kind) in (Union, UnionType):
        return all(map(_is_plain, get_args(kind)))
    return kind in _PLAIN


@cache
def _field_types(named_tuple: type) -> list[object]:
    return list(get_type_hints(named_tuple).values())
