"""Read the manual's pages, and turn them into the HTML that Qt can show.

A place is a page's path from docs/guide, with an optional heading: "planters.md#renew-a-planter".
"""

import posixpath
import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from markdown_it import MarkdownIt

from sifdesk.shipped import DOCS

GUIDE = DOCS / "guide"
INDEX = "README.md"

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_HEADING = re.compile(r"<(h\d)>(.*?)</\1>")
_TAG = re.compile(r"<[^>]*>|&\w+;")
_PICTURE = re.compile(r'<img src="(.*?)".*?>')
_TABLE = '<table width="100%" cellspacing="0" cellpadding="5">'


class Page(NamedTuple):
    title: str
    text: str


@cache
def guide_pages() -> dict[str, Page]:
    """Return the guide's pages by file name, in the order in which its index links to them."""
    linked = re.findall(r"]\(([\w-]+\.md)", _read(INDEX).text)
    return {name: _read(name) for name in dict.fromkeys([INDEX, *linked])}


@cache
def readable_pages() -> dict[str, Page]:
    """Return the guide's pages, and the pages of the reference that its links can lead to."""
    names = (f"../reference/{file.name}" for file in (DOCS / "reference").glob("*.md"))
    return guide_pages() | {name: _read(name) for name in names}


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


def _read(name: str) -> Page:
    text = (GUIDE / name).read_text("utf-8")
    return Page(text.partition("\n")[0].lstrip("# "), text)
