"""Reads a tea proposal from a TOML file, however it was saved."""

import re
import tomllib
import unicodedata
from decimal import Decimal
from pathlib import Path

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.tea.labels import refusing
from sifdesk.sheets.formats.csv_reader import decoded
from sifdesk.sheets.formats.grid import UnreadableFile
from sifdesk.tea.proposal import PlainTerms, Proposal, proposal_from

_LARGEST = 1_000_000  # bytes
# No pattern here goes back over what it has read, so the time grows only with the size.
_STRING = r""""(?:\\.|[^"\\\n])*+"?|'[^'\n]*+'?"""
_STRING_OR_COMMENT = re.compile(rf'''("""(?s:.*?)(?:"""|\Z)|{_STRING}|#.*)|[^"'#]+''')
_DEEP_KEY = re.compile(r"(?:\.[\w \t-]++){20}")  # tomllib's memory grows with the square of it
_CURLY_QUOTES = re.compile(r'(?m)^[^"#\n=]*+=[^"#\n“”]*+[“”][^"\n]*+$')


def read_proposal(path: Path) -> Proposal:
    """Read the proposal in a file, or refuse it with the place and cause of each fault."""
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST + 1)
        if len(content) > _LARGEST:
            raise UnreadableFile(_("it is too large to be a proposal"))
        data = _parse(decoded(content)[0])
    except (OSError, UnreadableFile, ValueError, RecursionError) as error:
        cause = (error.strerror if isinstance(error, OSError) else None) or str(error)
        raise Refused(
            _("{file} cannot be read as a proposal: {cause}", file=str(path), cause=cause)
        ) from error
    with refusing(str(path)):
        return proposal_from(data)


def _parse(text: str) -> PlainTerms:
    text = re.sub(r"\r+\n?", "\n", text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}").rstrip("\x1a\0"))
    text = unicodedata.normalize("NFC", text)
    try:
        return _load_toml(text)
    except tomllib.TOMLDecodeError:
        return _load_toml(_straighten(text))


def _load_toml(text: str) -> PlainTerms:
    if _DEEP_KEY.search(_STRING_OR_COMMENT.sub(lambda part: "x" if part[1] else part[0], text)):
        raise UnreadableFile(_("a key has more than 20 parts"))
    return tomllib.loads(text, parse_float=Decimal)


def _straighten(text: str) -> str:
    """Undo what a word processor or an e-mail does to quotation marks and spaces."""
    text = _CURLY_QUOTES.sub(lambda line: re.sub("[“”]", '"', line[0]), text)
    return _STRING_OR_COMMENT.sub(lambda part: part[1] or re.sub(r"[^\S\n]", " ", part[0]), text)
