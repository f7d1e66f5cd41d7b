"""The wording of letters, from forms/. Each part of a form is a sandboxed template."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache

from jinja2 import StrictUndefined, Template
from jinja2.sandbox import ImmutableSandboxedEnvironment

from sifdesk.letters.document import Paragraph
from sifdesk.shipped import FORMS

# Nothing is escaped because nothing downstream reads markup: the result is drawn as it stands.
_SANDBOX = ImmutableSandboxedEnvironment(
    undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
)


@cache
def _form(kind: str, language: str) -> dict[str, Template]:
    form = tomllib.loads((FORMS / language / f"{kind}.toml").read_text("utf-8"))
    return {part: _SANDBOX.from_string(text) for part, text in form["parts"].items()}


class Wording:
    def __init__(self, kind: str, language: str, fields: Mapping[str, object]) -> None:
        self._form, self._fields = _form(kind, language), fields

    def line(self, part: str) -> str:
        return self._form[part].render(self._fields).strip()

    def paragraphs(self, part: str) -> list[Paragraph]:
        """An empty line starts a new paragraph; any other line break is a space."""
        texts = re.split(r"\n\s*\n", self.line(part))
        return [Paragraph(re.sub(r" *\n *", " ", text)) for text in texts if text]
