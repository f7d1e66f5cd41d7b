"""A proposal: read from plain data with every fault found in one pass, and written back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction
from typing import Any

from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Figure
from sifdesk.tea.faults import Fault, Faults, raise_if_any
from sifdesk.tea.figures import Exact, percent, rupees
from sifdesk.tea.keys import CROP, KEYS, LOT_KEYS
from sifdesk.tea.kinds import Key, UnreadableValue, ValueKind

VERSION = 1
LOTS = "tea"
# A proposal or a lot as a TOML file, a form or stored JSON holds it. `tea.keys` declares its keys.
PlainTerms = dict[str, Any]
_KEY_NAMES = frozenset(key.name for key in (*KEYS, *LOT_KEYS))


@dataclass(frozen=True)
class Terms:
    """The values of a proposal or a lot, by key. A key that does not apply reads as None."""

    keys: Mapping[str, Key]
    values: Mapping[str, Any]

    def __getitem__(self, name: str) -> Any:
        if name not in _KEY_NAMES:  # or a misspelt name would read as a term left out
            raise KeyError(name)
        return self.values.get(name)

    def label(self, name: str) -> str:
        return self.keys[name].label

    def figure(self, name: str) -> Exact:
        """Return a key's number as a figure for the working."""
        key, value = self.keys[name], Fraction(self.values[name])
        if key.kind == ValueKind.PERCENT:
            return percent(key.label, value)
        if key.kind == ValueKind.RUPEES:
            return rupees(key.label, value)
        return Figure(
            key.label, value, Measure.TONNES if key.kind == ValueKind.KG else Measure.COUNT
        )

    def plain(self) -> PlainTerms:
        return {name: self.keys[name].plain(value) for name, value in self.values.items()}


@dataclass(frozen=True)
class Proposal(Terms):
    """The terms of a whole proposal, with the lots of a crop."""

    lots: tuple[Terms, ...] = ()

    def plain(self) -> PlainTerms:
        """Return the proposal as JSON data, which `proposal_from` reads back."""
        lots = {LOTS: [lot.plain() for lot in self.lots]} if self.lots else {}
        return {"version": VERSION, **super().plain(), **lots}

    def changed(self, **changes: object) -> "Proposal":
        """Return the proposal with these plain values instead. None takes a key out."""
        return proposal_from(self.plain() | changes)


def proposal_from(data: Mapping[str, object]) -> Proposal:
    """Read a proposal from plain data, or raise `Faults` with all that is wrong in it.

    None, an empty text and an empty list count as left out, as a form's empty field does.
    """
    data = dict(data)
    version = data.pop("version", VERSION)
    if str(version) != str(VERSION):
        why = message("This release reads proposals of version {version} only.", version=VERSION)
        raise Faults(Fault(why, key="version"))
    given = data.pop(LOTS, None) or []
    faults: list[Fault] = []
    terms = _read(KEYS, data, faults)
    lots: list[Terms] = []
    if terms["section"] == CROP:
        if given and isinstance(given, list) and all(isinstance(lot, Mapping) for lot in given):
            lots = [_read(LOT_KEYS, lot, faults, place) for place, lot in enumerate(given)]
        else:
            why = message("A crop proposal needs one or more lots, each headed [[tea]].")
            faults.append(Fault(why, key=LOTS))
    elif given and terms["section"]:
        faults.append(Fault(message("Only a crop proposal has lots."), key=LOTS))
    raise_if_any(faults)
    return Proposal(terms.keys, terms.values, tuple(lots))


def _read(
    keys: Sequence[Key], data: Mapping[str, object], faults: list[Fault], lot: int | None = None
) -> Terms:
    given = {name: value for name, value in data.items() if not _blank(value)}
    used: dict[str, Key] = {}
    values: dict[str, object] = {}
    wrong: dict[str, Message] = {}
    for key in keys:
        if not key.applies(values):
            continue
        used[key.name] = key
        if key.name in given:
            try:
                values[key.name] = key.read(given[key.name])
            except UnreadableValue as error:
                wrong[key.name] = message(
                    "Expected {expected}; found “{found}”.",
                    expected=error.expected,
                    found=str(given[key.name])[:60],
                )
        elif key.default is not None:
            values[key.name] = key.default
        elif key.required:
            wrong[key.name] = message("Missing: {label}.", label=message(key.label))
    # After a wrong choice there is no telling which keys apply.
    undecided = any(name in key.when for key in keys for name in wrong)
    for name in data:
        namesakes = [key for key in keys if key.name == name]
        defaults = [key.default for key in namesakes]
        if not namesakes:
            wrong[name] = _unknown(name, keys)
        elif name in given and name not in used and not undecided and given[name] not in defaults:
            wrong[name] = message("This key applies only with {when}.", when=_when(namesakes))
    faults += [Fault(why, "", name, lot) for name, why in wrong.items()]
    return Terms(used, values)


def _blank(value: object) -> bool:
    return value in (None, [], ()) or (isinstance(value, str) and not value.strip())


def _unknown(name: str, keys: Sequence[Key]) -> Message:
    if keys is LOT_KEYS and any(key.name == name for key in KEYS):
        return message("This key belongs above the first [[tea]].")
    if keys is KEYS and any(key.name == name for key in LOT_KEYS):
        return message("This key belongs under a [[tea]] of a crop proposal.")
    if close := get_close_matches(name.lower(), [key.name for key in keys], 1):
        return message("Unknown key. Did you mean {key}?", key=close[0])
    return message("Unknown key.")


def _when(namesakes: Sequence[Key]) -> Message | str:
    first, *others = namesakes
    when = ", ".join(
        f"{name} = {'|'.join(str(v).lower() if v is True else str(v) for v in allowed)}"
        for name, allowed in first.when.items()
    )
    return message("{one}, or with {other}", one=when, other=_when(others)) if others else when
