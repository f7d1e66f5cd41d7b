"""Which characters the letters' font can print."""

import re
from functools import cache

from sifdesk.language import _
from sifdesk.shipped import RESOURCES

# The font has all of these, so it is seldom opened.
_UNUSUAL = re.compile("[^\t\n -~\xa0-\u017f\u2013\u2014\u2018\u2019\u201c\u201d\u2026]")


def unprintable(text: str) -> list[str]:
    """Return the characters of a text that the font lacks, each once."""
    return [one for one in dict.fromkeys(_UNUSUAL.findall(text)) if ord(one) not in _in_font()]


def unprintable_warning(text: str) -> str:
    """Return a warning if letters cannot print this text, or else nothing."""
    if lacking := unprintable(text):
        code = f"[U+{ord(lacking[0]):04X}]"
        return _(
            "Letters cannot print {characters}, and will show a code such as {code} instead. "
            "Write it in Latin letters if you can.",
            characters=" ".join(lacking[:10]),
            code=code,
        )
    return ""


@cache
def _in_font() -> frozenset[int]:
    from reportlab.pdfbase.ttfonts import TTFontFile

    return frozenset(TTFontFile(str(RESOURCES / "fonts" / "NotoSans-Regular.ttf")).charWidths)
