"""The embedded fonts, and text measured and wrapped in them."""

from functools import cache, lru_cache

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

from sifdesk.shipped import RESOURCES

REGULAR, BOLD = "NotoSans-Regular", "NotoSans-Bold"


@cache
def _widths(font: str) -> dict[str, float]:
    face = TTFont(font, str(RESOURCES / "fonts" / f"{font}.ttf"))
    registerFont(face)
    return {chr(code): width / 1000 for code, width in face.face.charWidths.items()}


def load_fonts() -> None:
    _widths(REGULAR)
    _widths(BOLD)


def printable(text: str, lacking: set[str]) -> str:
    """Replace each character that the font lacks by its code, and note it in `lacking`."""
    if text.isascii() and text.isprintable():
        return text
    text = text.replace("\t", " ")
    absent = set(text).difference(_widths(REGULAR), "\n")
    for character in absent:
        text = text.replace(character, f"[U+{ord(character):04X}]")
    lacking |= absent
    return text


@lru_cache(maxsize=50_000)
def _ems(text: str, font: str) -> float:
    widths = _widths(font)
    return sum(widths.get(character, 1) for character in text)


def width_of(text: str, font: str, size: float) -> float:
    return _ems(text, font) * size


@lru_cache(maxsize=20_000)
def wrap(text: str, font: str, size: float, width: float) -> tuple[str, ...]:
    """Break a text into lines at plain spaces, and inside a word only if it is longer than one."""
    room, space, lines = width / size, _ems(" ", font), []
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in paragraph.split(" "):
            needs = _ems(word, font)
            if line and used + space + needs > room:
                lines.append(line)
                line, used = "", 0.0
            elif line:
                line, used = line + " ", used + space
            if needs <= room:
                line, used = line + word, used + needs
                continue
            for character in word:
                if used + _ems(character, font) > room:
                    lines.append(line)
                    line, used = "", 0.0
                line, used = line + character, used + _ems(character, font)
        lines.append(line)
    return tuple(lines)
