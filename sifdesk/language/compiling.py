"""Compiles a language's .po files into the one .mo file that gettext reads.

The wheel's build hook runs this file by its path, so it imports nothing from sifdesk.
"""

from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import PoFileError, read_po

# Plural entries get a gettext context, so that one never replaces a plain entry with the same
# English. Stored working may still need the plain one. catalogues.py looks them up by this name.
PLURAL_CONTEXT = "plural"
# The rule is fixed here, whatever a file's header says. Babel's own rule for French differs between
# its versions: the newer ones add a third form, for exact millions.
PLURAL_RULES = {"fr": "nplurals=2; plural=(n > 1);"}


def translated_entries(file: Path) -> Iterator[Message]:
    """Yield the finished entries of a .po file, leaving out empty and fuzzy ones."""
    with file.open("rb") as source:
        try:
            entries = read_po(source, abort_invalid=True)
        except (PoFileError, UnicodeDecodeError) as error:
            raise ValueError(f"{file} is not a valid .po file: {error}") from error
    for entry in entries:
        if entry.string and not isinstance(entry.string, str):
            forms = tuple(entry.string[:2])  # Babel pads them to the length of its own rule
            entry.string = forms if all(forms) else None
        if entry.id and entry.string and not entry.fuzzy:
            yield entry


def compile_folder(folder: Path) -> bytes:
    """Return the .mo for all the .po files in a folder, which is named after its language."""
    merged = Catalog(locale=folder.name, fuzzy=False)
    merged.mime_headers = [("Plural-Forms", PLURAL_RULES[folder.name])]
    for file in sorted(folder.glob("*.po")):
        for entry in translated_entries(file):
            context = PLURAL_CONTEXT if entry.pluralizable else None
            merged.add(entry.id, entry.string, context=context)
    compiled = BytesIO()
    write_mo(compiled, merged)
    return compiled.getvalue()
