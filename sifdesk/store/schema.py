"""Declares a stored record as a class, from which its table follows.

A field's annotation gives its column: `str`, `int`, `bool`, `date`, `datetime`, `bytes` or a
`StrEnum`, with `| None` where it may be empty. `Key[...]` marks the fields of the key, which come
first. The names of tables, fields and enum values are stored, so only a migration may change them.
"""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, dataclass, field, fields
from datetime import date, datetime
from enum import Enum
from functools import cache, partial
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    ClassVar,
    NamedTuple,
    TypeVar,
    Union,
    dataclass_transform,
    get_args,
    get_origin,
    get_type_hints,
)

from sqlalchemy import (
    BigInteger,
    Column,
    Dialect,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
)

T = TypeVar("T")
Scalar = str | int | None  # what a column holds, attachments apart

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)

_KEY, _ACCOUNT = "key", "account"
Key = Annotated[T, _KEY]
Account = Annotated[str, _ACCOUNT]  # the account of an insured, held by a foreign key
_LAST_COLUMNS = ("source_file", "source_row", "entry")


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
def _record_class(kind: type[T]) -> type[T]:
    """Make a frozen dataclass that takes its methods from `Stored`.

    Generating them for every table would add a tenth of a second to each start of the program.
    """
    return dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)(kind)


@_record_class
class Stored:
    """A row of a table. Two records are equal if all their fields are, `entry` apart."""

    table: ClassVar[Table]

    def __init__(self, **values: object) -> None:
        kind: type = type(self)  # mypy takes a class of records to be unhashable
        names, defaults = _names_and_defaults(kind)
        vars(self).update(defaults, **values)
        if wrong := vars(self).keys() ^ names:
            raise TypeError(f"{type(self).__name__}: missing or unknown fields {sorted(wrong)}")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and _compared(self) == _compared(other)

    def __hash__(self) -> int:
        return hash(_compared(self))

    def __repr__(self) -> str:
        values = ", ".join(f"{one.name}={getattr(self, one.name)!r}" for one in fields(self))
        return f"{type(self).__name__}({values})"

    @property
    def key(self) -> tuple[Scalar, ...]:
        return tuple(as_stored(getattr(self, column.name)) for column in self.table.primary_key)


@cache
def _names_and_defaults(kind: type) -> tuple[set[str], dict[str, object]]:
    defaults = {one.name: one.default for one in fields(kind) if one.default is not MISSING}
    return {one.name for one in fields(kind)}, defaults


def _compared(record: Stored) -> tuple[object, ...]:
    return tuple(getattr(record, one.name) for one in fields(record) if one.compare)


@_record_class
class Journalled(Stored):
    """A row that is written only through a `Change`."""

    entry: int = field(default=0, compare=False)  # the journal entry that wrote it; 0 until then


@_record_class
class BookRecord(Journalled):
    """A row of a book. One that was typed in the window has no file."""

    source_file: str | None = None
    source_row: int | None = None


S = TypeVar("S", bound=Stored)
RECORD_TYPES: dict[str, type[Stored]] = {}  # by the name of the table


@dataclass_transform(frozen_default=True, kw_only_default=True)
def stored_in(name: str) -> Callable[[type[S]], type[S]]:
    """Make the class a frozen dataclass, and give it the table with this name."""

    def declare(kind: type[S]) -> type[S]:
        kind = _record_class(kind)
        types = field_types(kind)
        own = [one.name for one in fields(kind) if one.name not in _LAST_COLUMNS]
        last = [one for one in _LAST_COLUMNS if one in types]
        names = [*own, *last] if issubclass(kind, Journalled) else list(types)
        columns = [_column(one, types[one]) for one in names]
        has_rowid = not issubclass(kind, Journalled)
        kind.table = Table(name, metadata, *columns, sqlite_with_rowid=has_rowid)
        RECORD_TYPES[name] = kind
        return kind

    return declare


class FieldType(NamedTuple):
    """A field's annotation, taken apart."""

    base: type
    optional: bool
    marks: tuple[object, ...]  # whatever `Annotated` adds
    read: Callable[[Any], object]  # turns what the column holds into the field's value


def field_types(kind: type) -> dict[str, FieldType]:
    """Return the type of each field of a dataclass or a named tuple."""
    return _field_types(kind)  # mypy takes a class of records to be unhashable


@cache
def _field_types(kind: type) -> dict[str, FieldType]:
    hints = get_type_hints(kind, include_extras=True)
    return {name: _parts(hint) for name, hint in hints.items() if get_origin(hint) is not ClassVar}


@cache
def _parts(hint: Any) -> FieldType:
    if get_origin(hint) is Annotated:
        inner = _parts(hint.__origin__)
        return inner._replace(marks=(*inner.marks, *hint.__metadata__))
    if get_origin(hint) in (Union, UnionType):
        members = [member for member in get_args(hint) if member is not NoneType]
        inner = _parts(members[0] if len(members) == 1 else object)
        return inner._replace(optional=NoneType in get_args(hint))
    base = get_origin(hint) or hint
    return FieldType(base, False, (), _reader(base))


def _reader(base: Any) -> Callable[[Any], object]:
    if base in (date, datetime):
        return partial(_converted, lambda value: base.fromisoformat(as_stored(value)))
    if isinstance(base, type) and issubclass(base, Enum | bool):
        return partial(_converted, base)
    return lambda value: value


def _converted(convert: Callable[[object], object], value: object) -> object:
    try:
        return convert(value)
    except ValueError:
        return value  # a laptop can merge any text into a field, and that must not hide a list


def as_stored(value: Any) -> Any:
    """Return a field's value as its column holds it."""
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, date):
        return value.isoformat()
    return int(value) if isinstance(value, bool) else value


def from_stored(kind: type[T], values: Mapping[str, object]) -> T:
    """Build a record from its columns by name. Columns that it has no field for are left out."""
    given = {}
    for name, declared in field_types(kind).items():
        if name in values:
            value = values[name]
            given[name] = value if value is None else declared.read(value)
    return kind(**given)


class _IsoText(TypeDecorator[str]):
    """A date kept as ISO text, which a query may compare with a real date."""

    impl, cache_ok = Text, True
    python_type = str

    def process_bind_param(self, value: object, dialect: Dialect) -> object:
        return as_stored(value)


def _column(name: str, declared: FieldType) -> Column[Any]:
    is_key = _KEY in declared.marks
    stored_as: Any = Text
    if declared.base in (int, bool):
        stored_as = Integer if is_key else BigInteger
    elif declared.base in (date, datetime):
        stored_as = _IsoText
    elif declared.base is bytes:
        stored_as = LargeBinary
    if is_key:
        return Column(name, stored_as, primary_key=True, autoincrement=False)
    refers = [ForeignKey("insureds.account")] if _ACCOUNT in declared.marks else []
    return Column(name, stored_as, *refers, nullable=declared.optional)
