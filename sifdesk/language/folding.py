"""Prepares text to be compared the way people do, ignoring accents, case and spacing."""

import re
import unicodedata
from functools import lru_cache

_NOT_ASCII = re.compile("[^\x00-\x7f]+")
_PLAIN_SPELLINGS = str.maketrans({"œ": "oe", "æ": "ae", "ł": "l", "ø": "o", "đ": "d", "’": "'"})


def fold(text: str) -> str:
    """Return the text in lower case, without accents and with single spaces."""
    text = " ".join(text.casefold().split())
    return text if text.isascii() else _NOT_ASCII.sub(lambda run: _unaccented(run[0]), text)


@lru_cache(maxsize=4096)
def _unaccented(letters: str) -> str:
    parts = unicodedata.normalize("NFKD", letters.translate(_PLAIN_SPELLINGS))
    return "".join(part for part in parts if not unicodedata.combining(part))


def slug(text: str) -> str:
    """Keep only the letters and digits, so that "Crop Year" and "crop_year" are the same."""
    return re.sub(r"[^a-z0-9]+", "", fold(text))
