"""Figures that nobody gave. They are never guessed: each says what it is and where it belongs."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from sifdesk.law.messages import Message, message
from sifdesk.law.working import Source


class Missing(NamedTuple):
    what: Message
    where: Source  # the row to add; its key may be incomplete


class MissingFigures(Exception):
    def __init__(self, *missing: Missing) -> None:
        super().__init__(*missing)
        self.missing = missing


class MissingFigureLog:
    """Gathers every missing figure, so that the Board is asked once for all of them."""

    def __init__(self) -> None:
        self._missing: dict[Source, Missing] = {}

    def add(self, missing: Missing) -> None:
        first = self._missing.setdefault(missing.where, missing)
        if missing.where.book == "rates" and first != missing:  # one cell, needed by several units
            template, arguments = first.what
            units = message(
                "{first} and {last}", first=arguments["unit"], last=missing.what.arguments["unit"]
            )
            what = Message(template, {**arguments, "unit": units})
            self._missing[missing.where] = Missing(what, missing.where)

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except MissingFigures as error:
            for missing in error.missing:
                self.add(missing)

    def stop_if_any(self) -> None:
        if self._missing:
            raise MissingFigures(*sorted(self._missing.values(), key=lambda m: repr(m.where)))
