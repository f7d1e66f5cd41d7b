"""Searches many short texts quickly, by scanning them as one long string."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Generic, TypeVar

K = TypeVar("K")


class TextIndex(Generic[K]):
    """Texts that are folded already, each with a key. They are found in the order given."""

    def __init__(self, texts: Iterable[tuple[K, str]]) -> None:
        pairs = list(texts)
        self._keys = [key for key, _text in pairs]
        self._starts = [0, *accumulate(len(text) + 1 for _key, text in pairs)]
        self._whole = "\n".join(text for _key, text in pairs)

    def find(self, words: Sequence[str], most: int) -> list[K]:
        """Return the keys of the first texts that contain every word."""
        found: list[K] = []
        longest, at = max(words, key=len), 0
        while len(found) < most and (at := self._whole.find(longest, at)) >= 0:
            place = bisect_right(self._starts, at) - 1
            at = self._starts[place + 1]
            text = self._whole[self._starts[place] : at]
            if all(word in text for word in words):
                found.append(self._keys[place])
        return found
