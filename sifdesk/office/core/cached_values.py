"""Writes a cached result as JSON, and reads it back by the type that its function returns."""

from collections import Counter
from collections.abc import Callable
from dataclasses import is_dataclass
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
    """Read back plain values, dates, enums and messages, in collections or dataclasses."""
    return _reader(kind)(orjson.loads(text))


@cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    """Return the function that makes a value of this type from its JSON."""
    base, parts = get_origin(kind) or kind, get_args(kind)
    if _is_plain(kind):
        return lambda data: data
    if base in (Union, UnionType):  # with None
        read = _reader(parts[0])
        return lambda data: None if data is None else read(data)
    if base is Message:
        return thaw_text
    if base is date:
        return date.fromisoformat
    if issubclass(base, Enum):
        return lambda data: base(data)
    if isinstance(base, type) and is_dataclass(base):
        named = {name: _reader(field) for name, field in get_type_hints(base).items()}
        return lambda data: base(**{name: read(data[name]) for name, read in named.items()})
    if base is Counter:
        read = _reader(parts[0])
        return lambda data: Counter({read(key): count for key, count in data})
    if base is dict:
        read = _reader(parts[1])
        return lambda data: {key: read(value) for key, value in data.items()}
    if base is list or Ellipsis in parts:
        read = _reader(parts[0])
        return lambda data: base(map(read, data))
    fields, make = parts or get_type_hints(base).values(), getattr(base, "_make", tuple)
    if all(map(_is_plain, fields)):
        return make
    readers = list(map(_reader, fields))
    return lambda data: make([read(one) for read, one in zip(readers, data, strict=True)])


def _is_plain(kind: Any) -> bool:
    """Tell whether JSON gives this type back as it is."""
    if get_origin(kind) in (Union, UnionType, list, dict):
        return all(map(_is_plain, get_args(kind)))
    return kind in _PLAIN
