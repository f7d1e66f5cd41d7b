"""Read the manual's pages, and turn them into the HTML that Qt can show.

A place is a page's path from docs/guide, with an optional heading: "planters.md#renew-a-planter".
A translated page goes by the name of its English page, and has its headings in the same order.
"""

import posixpath
import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from markdown_it import MarkdownIt

from sifdesk.language import current
from sifdesk.language.folding import fold
from sifdesk.shipped import DOCS

GUIDE = DOCS / "guide"
INDEX = "README.md"

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_HEADING = re.compile(r"<(h\d)>(.*?)</\1>")
_TAG = re.compile(r"<[^>]*>|&\w+;")
_PICTURE = re.compile(r'<img src="(.*?)".*?>')
_TABLE = '<table width="100%" cellspacing="0" cellpadding="5">'
_VARIANTS = "àâçéèêëîïôùûü’"  # of plain characters, which a search need not tell apart


class Page(NamedTuple):
    title: str
    text: str


def guide_pages() -> dict[str, Page]:
    """Return the guide's pages by file name, in the window's language and its index's order."""
    return _guide_in(current().code)


def readable_pages() -> dict[str, Page]:
    """Return the guide's pages, and the pages of the reference that its links can lead to."""
    return guide_pages() | _reference()


def translated_place(place: str) -> str:
    """Turn an English heading into the one at the same position in the window's language."""
    name, mark, heading = place.partition("#")
    if name not in guide_pages():
        return place
    english, shown = (anchors(pages[name].text) for pages in (_guide_in("en"), guide_pages()))
    return name + mark + dict(zip(english, shown, strict=False)).get(heading, heading)


def anchors(text: str) -> list[str]:
    """Return the anchors of a page's headings, in order."""
    return re.findall(r'<a name="(.*?)">', as_html(text))


def search_pattern(words: str) -> str:
    """Return a regular expression for the words, with or without accents, across line breaks."""

    def either(plain: str) -> str:
        variants = "".join(one for one in _VARIANTS if fold(one) == plain)
        return f"[{re.escape(plain)}{variants}]"

    return r"\s+".join("".join(map(either, word)) for word in fold(words).split())


def link_target(page: str, link: str) -> str:
    """Return the place to which a link on that page leads."""
    path, mark, heading = link.partition("#")
    whole = posixpath.join("/guide", posixpath.dirname(page), path or posixpath.basename(page))
    return posixpath.relpath(whole, "/guide") + mark + heading


def as_html(text: str) -> str:
    """Render Markdown. Headings get the anchors that they have on the web, and pictures a link."""
    seen: Counter[str] = Counter()

    def anchored(heading: re.Match[str]) -> str:
        tag, title = heading.groups()
        name = re.sub(r"[^\w -]", "", _TAG.sub("", title).lower()).replace(" ", "-")
        again = f"-{seen[name]}" if seen[name] else ""
        seen[name] += 1
        return f'<{tag}><a name="{name}{again}"></a>{title}</{tag}>'

    html = _HEADING.sub(anchored, _MARKDOWN.render(text))
    html = _PICTURE.sub(r'<a href="\1">\g<0></a>', html)
    return html.replace("<table>", _TABLE).replace("\n</code></pre>", "</code></pre>")


def pictures_in(page: str) -> list[str]:
    """Return the paths of a page's pictures, from docs/guide."""
    return re.findall(r"!\[.*?]\((.*?)\)", readable_pages()[page].text)


@cache
def _guide_in(language: str) -> dict[str, Page]:
    linked = re.findall(r"]\(([\w-]+\.md)", _read(INDEX, language).text)
    return {name: _read(name, language) for name in dict.fromkeys([INDEX, *linked])}


@cache
def _reference() -> dict[str, Page]:
    names = (f"../reference/{file.name}" for file in (DOCS / "reference").glob("*.md"))
    return {name: _read(name, "en") for name in names}


def _read(name: str, language: str) -> Page:
    if language == "en":
        text = (GUIDE / name).read_text("utf-8")
    else:  # a translation lies one folder further from the pictures and the reference
        text = (GUIDE / language / name).read_text("utf-8").replace("](../", "](")
    return Page(text.partition("\n")[0].lstrip("# "), text)
