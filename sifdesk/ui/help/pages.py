"""The pages of docs/, in the HTML that Qt can show."""

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from markdown_it import MarkdownIt

from sifdesk.shipped import DOCS

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_HEADING = re.compile(r"<(h\d)>(.*?)</\1>")
_TAG = re.compile(r"<[^>]*>|&\w+;")
_TABLE = '<table width="100%" cellspacing="0" cellpadding="5">'


class Page(NamedTuple):
    title: str
    text: str


@cache
def pages() -> dict[str, Page]:
    """By file name, in the order of their titles."""
    texts = {file.name: file.read_text("utf-8") for file in DOCS.glob("*.md")}
    found = {name: Page(text.partition("\n")[0].lstrip("# "), text) for name, text in texts.items()}
    return dict(sorted(found.items(), key=lambda one: one[1].title.casefold().removeprefix("the ")))


def as_html(text: str) -> str:
    """Headings get the anchors that the same page has on the web, so one link serves both."""
    seen: Counter[str] = Counter()

    def anchored(heading: re.Match[str]) -> str:
        tag, title = heading.groups()
        name = re.sub(r"[^\w -]", "", _TAG.sub("", title).lower()).replace(" ", "-")
        again = f"-{seen[name]}" if seen[name] else ""
        seen[name] += 1
        return f'<{tag}><a name="{name}{again}"></a>{title}</{tag}>'

    html = _HEADING.sub(anchored, _MARKDOWN.render(text))
    return html.replace("<table>", _TABLE).replace("\n</code></pre>", "</code></pre>")
