"""Loads a language's translations for gettext.

An installed program reads the .mo file that was compiled into its wheel. A checkout compiles the
.po files when they are first needed, and keeps the result until one of them changes.
"""

import os
from contextlib import suppress
from functools import cache, lru_cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

from sifdesk.shipped import RESOURCES

TRANSLATIONS = RESOURCES / "translations"
# Outside resources/, because everything in that folder is copied into the wheel.
CACHE = RESOURCES.parent / ".translation_cache"


class Catalogue:
    """The translations of one language. A text that has none stays in English."""

    def __init__(self, translations: NullTranslations) -> None:
        self._translations = translations
        # A batch of letters asks for the same few texts thousands of times.
        self.text = lru_cache(maxsize=4096)(self._text)

    def plural(self, singular: str, plural: str, count: int) -> str:
        """Return the form of a text that this language uses for the count."""
        return self._translations.npgettext("plural", singular, plural, abs(count))

    def _text(self, english: str) -> str:
        # gettext would answer an empty text with the header of its file.
        return self._translations.gettext(english) if english else ""


@cache
def catalogue(code: str) -> Catalogue:
    """Return the catalogue of a language, which is loaded once."""
    if code == "en":
        return Catalogue(NullTranslations())
    return load_catalogue(TRANSLATIONS / code, CACHE)


def load_catalogue(folder: Path, cache_folder: Path) -> Catalogue:
    """Load the .mo file beside a language's folder, or else compile the folder's .po files."""
    shipped = folder.with_suffix(".mo")
    compiled = shipped.read_bytes() if shipped.is_file() else _compile_once(folder, cache_folder)
    return Catalogue(GNUTranslations(BytesIO(compiled)))


def _compile_once(folder: Path, cache_folder: Path) -> bytes:
    """Return the compiled .po files, from the cache if it has them as they are now."""
    digest = _digest_of_sources(folder)
    cached = cache_folder / f"{folder.name}-{digest}.mo"
    with suppress(OSError):
        return cached.read_bytes()

    from sifdesk.language.compiling import compile_folder  # Babel's reader is slow to import

    compiled = compile_folder(folder)
    if _digest_of_sources(folder) == digest:  # nobody saved a file in the meantime
        with suppress(OSError):  # a read-only checkout compiles at every start
            _write_whole(cached, compiled)
            for outdated in set(cache_folder.glob(f"{folder.name}-*.mo")) - {cached}:
                outdated.unlink()
    return compiled


def _digest_of_sources(folder: Path) -> str:
    from hashlib import sha256

    sources = [*sorted(folder.glob("*.po")), Path(__file__).with_name("compiling.py")]
    return sha256(b"\0".join(file.read_bytes() for file in sources)).hexdigest()[:16]


def _write_whole(file: Path, content: bytes) -> None:
    """Write a file under another name and rename it, so that no process reads half of it."""
    file.parent.mkdir(exist_ok=True)
    unfinished = file.with_suffix(f".{os.urandom(8).hex()}.tmp")
    try:
        unfinished.write_bytes(content)
        unfinished.replace(file)
    finally:
        unfinished.unlink(missing_ok=True)
