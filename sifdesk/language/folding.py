"""Comparing text the way people do: without regard to accents, case or spacing."""

import re
import unicodedata

_LETTERS = str.maketrans({"œ": "oe", "æ": "ae", "ł": "l", "ø": "o", "đ": "d", "’": "'"})


def fold(text: str) -> str:
    text = " ".join(text.casefold().split())
    if text.isascii():
        return text
    parts = unicodedata.normalize("NFKD", text.translate(_LETTERS))
    return "".join(part for part in parts if not unicodedata.combining(part))


def slug(text: str) -> str:
    """Letters and digits alone: "Crop Year" and "crop_year" are the same heading."""
    return re.sub(r"[^a-z0-9]+", "", fold(text))
