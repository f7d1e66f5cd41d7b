"""A figure that nobody gave is never guessed: it names itself and where it belongs."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from sifdesk.law.messages import Message
from sifdesk.law.working import Source


class Missing(NamedTuple):
    what: Message
    where: Source  # the row to add; its key may be incomplete


class MissingFigures(Exception):
    def __init__(self, *missing: Missing) -> None:
        super().__init__(*missing)
        self.missing = missing


class Gaps:
    """Gathers every missing figure, so that the Board is asked once for all of them."""

    def __init__(self) -> None:
        self._missing: dict[Source, Missing] = {}

    def add(self, missing: Missing) -> None:
        self._missing.setdefault(missing.where, missing)

    @contextmanager
    def noting(self) -> Iterator[None]:
        try:
            yield
        except MissingFigures as error:
            for missing in error.missing:
                self.add(missing)

    def stop_if_any(self) -> None:
        if self._missing:
            raise MissingFigures(*sorted(self._missing.values(), key=lambda m: repr(m.where)))
