"""Comparing text the way people do: without regard to accents, case or spacing."""

import re
import unicodedata
from functools import lru_cache

_NOT_ASCII = re.compile("[^\x00-\x7f]+")
_LETTERS = str.maketrans({"œ": "oe", "æ": "ae", "ł": "l", "ø": "o", "đ": "d", "’": "'"})


def fold(text: str) -> str:
    text = " ".join(text.casefold().split())
    return text if text.isascii() else _NOT_ASCII.sub(lambda run: _unaccented(run[0]), text)


@lru_cache(maxsize=4096)
def _unaccented(letters: str) -> str:
    parts = unicodedata.normalize("NFKD", letters.translate(_LETTERS))
    return "".join(part for part in parts if not unicodedata.combining(part))


def slug(text: str) -> str:
    """Letters and digits alone: "Crop Year" and "crop_year" are the same heading."""
    return re.sub(r"[^a-z0-9]+", "", fold(text))
