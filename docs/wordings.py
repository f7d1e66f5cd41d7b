"""Find the French of the English labels by which docs/pictures.py works the window."""

import re
from collections.abc import Iterator
from functools import cache

from sifdesk.language.catalogues import TRANSLATIONS
from sifdesk.language.compiling import translated_entries

_NUMBERED = re.compile(r"(\d\. )?(.*?)( \d)?")  # "3. Event test", "Debit (Rs) 1"

# What the user types in the pictures, where it is not a name or a figure.
TYPED_IN_FRENCH = {
    "A letter O was typed for a nought": "Un O a été tapé à la place d’un zéro",
    "Beside the river": "Au bord de la rivière",
    "Cash": "Espèces",
    "Our bank": "Notre banque",
    "Voucher 412": "Pièce 412",
    "Audit fee": "Honoraires d’audit",
    "Administrative expenses": "Frais d’administration",
    "Bank": "Banque",
}


def wordings(label: str, code: str) -> Iterator[str]:
    """Yield what a label, or the start of one, may be in that language, the likeliest first."""
    if code != "en" and (numbered := _NUMBERED.fullmatch(label)):
        before, start, after = numbered.groups("")
        texts = _texts(code)
        for english in sorted((one for one in texts if one.startswith(start)), key=len):
            yield before + texts[english].partition("{")[0].rstrip(" (") + after
    yield label  # a name or a number is the same in every language


@cache
def _texts(code: str) -> dict[str, str]:
    files = (TRANSLATIONS / code).glob("*.po")
    entries = (entry for file in files for entry in translated_entries(file))
    return {one.id: str(one.string) for one in entries if isinstance(one.id, str)}
