"""Reads our own .po files. Babel's reader would add a third to the time that the window takes."""

import json
import re

from sifdesk.shipped import RESOURCES

_LINES = r'((?:"[^\n]*"\n)+)'
_ENTRY = re.compile(f"^msgid {_LINES}msgstr {_LINES}", re.MULTILINE)


def catalogue(code: str) -> dict[str, str]:
    """Each English text with its translation. A test holds this to what Babel reads."""
    files = sorted((RESOURCES / "translations" / code).glob("*.po"))
    entries = _ENTRY.findall("\n".join([*(file.read_text("utf-8") for file in files), ""]))
    pairs = ((_unquoted(english), _unquoted(translated)) for english, translated in entries)
    return {english: translated for english, translated in pairs if english and translated}


def _unquoted(lines: str) -> str:
    text = lines.replace('"\n"', "")
    return str(json.loads(text)) if "\\" in text else text[1:-2]
