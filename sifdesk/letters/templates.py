"""The wording of letters: the forms that are shipped, and the Board's own copies of them.

Each part of a form is a sandboxed template. It may use fields, `if` and `for`, and nothing that
could run for long.
"""

import re
import tomllib
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from jinja2 import StrictUndefined, Template, TemplateError, TemplateSyntaxError, meta, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.letters.document import Paragraph
from sifdesk.shipped import FORMS

FORMAT = 1
LONGEST_FORM = 50_000  # characters
LONGEST_PART = 200_000  # characters, once its fields are filled in
COMMON_FIELDS = {"name": "A. Planter", "account": "0000000", "signatory": ""}
_DEEPEST_LOOP, _LONGEST_SEPARATOR = 2, 40
_SOFT_BREAK = re.compile(r"(?<=[^\n])(?<!%})\n(?!\n|{%|$)")  # the editor wraps lines by itself
_ALLOWED = (
    *(
        nodes.Output,
        nodes.TemplateData,
        nodes.Name,
        nodes.Const,
        nodes.Getattr,
        nodes.If,
        nodes.For,
    ),
    *(
        nodes.CondExpr,
        nodes.And,
        nodes.Or,
        nodes.Not,
        nodes.Compare,
        nodes.Operand,
        nodes.Concat,
        nodes.Filter,
    ),
)
_FILTERS = ("upper", "lower", "capitalize", "length", "first", "last", "join")

# Nothing is escaped because nothing downstream reads markup: the result is drawn as it stands.
_SANDBOX = ImmutableSandboxedEnvironment(
    undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
)
_SANDBOX.globals.clear()


class ShippedForm(NamedTuple):
    """A file of the folder `forms`."""

    name: str
    parts: Mapping[str, str]  # templates, by the name of the part
    sample: Mapping[str, object]  # an example of each field, for previews and checks


class FaultyForm(Refused):
    """A fault in the Board's own wording, with the line that it is on."""

    def __init__(self, line: int, why: str) -> None:
        super().__init__(_("Line {line}: {why}", line=line, why=why))
        self.line = line


@cache
def kinds() -> list[str]:
    """Return the name of every form that is shipped."""
    return sorted(path.stem for path in (FORMS / "en").glob("*.toml"))


@cache
def shipped_form(kind: str, language: str) -> ShippedForm:
    data = tomllib.loads((FORMS / language / f"{kind}.toml").read_text("utf-8"))
    return ShippedForm(data["name"], data["parts"], data.get("sample", {}))


def name_of_kind(kind: str, language: str) -> str:
    return shipped_form(kind, language).name if kind in kinds() else kind


def sample_fields(kind: str, language: str) -> dict[str, object]:
    return {**COMMON_FIELDS, **shipped_form(kind, language).sample}


def original_text(kind: str, language: str) -> str:
    """Return the shipped wording as the Board edits it: each part under its [name]."""
    parts = {
        name: text if name == "signature" else _SOFT_BREAK.sub(" ", text)
        for name, text in shipped_form(kind, language).parts.items()
    }
    return "\n".join([f"format = {FORMAT}\n", *(f"[{n}]\n{t.strip()}\n" for n, t in parts.items())])


@lru_cache(maxsize=64)
def own_form(kind: str, language: str, text: str) -> dict[str, Template]:
    """Compile the Board's own wording into a template for each part, or raise FaultyForm.

    A part that the Board's copy lacks keeps the shipped wording.
    """
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if len(text) > LONGEST_FORM:
        raise FaultyForm(1, _("a form has at most {count} characters", count=LONGEST_FORM))
    # An unseen space after a tag would start a new paragraph.
    text = "\n".join(line.rstrip() for line in text.split("\n"))
    before, *named = re.split(r"(?m)^[ \t]*\[(\w+)\][ \t]*$", text)
    if "".join(before.split()) != f"format={FORMAT}":
        raise FaultyForm(1, _("the form must start with: format = {format}", format=FORMAT))
    shipped, own = _shipped_templates(kind, language), {}
    line = 1 + before.count("\n")
    for name, source in zip(named[::2], named[1::2], strict=True):
        if name not in shipped or name in own:
            raise FaultyForm(line, _("the parts are {parts}, each once", parts=", ".join(shipped)))
        own[name] = _compile(source, line, sample_fields(kind, language))
        line += source.count("\n")
    return shipped | own


def _compile(source: str, first_line: int, fields: Mapping[str, object]) -> Template:
    try:
        tree = _SANDBOX.parse(source)
        _refuse_what_is_not_allowed(tree, first_line, 0)
        unknown = meta.find_undeclared_variables(tree) - set(fields)
        for name in tree.find_all(nodes.Name):
            if name.name in unknown:
                why = _("there is no field {field}", field=name.name)
                raise FaultyForm(first_line + name.lineno - 1, why)
        template = _SANDBOX.from_string(source)
        _render(template, fields)
    except TemplateSyntaxError as error:
        raise FaultyForm(first_line + error.lineno - 1, error.message or "") from error
    except (TemplateError, TypeError, ValueError, RecursionError, SyntaxError) as error:
        raise FaultyForm(first_line + _line_in_template(error) - 1, str(error)) from error
    return template


def _refuse_what_is_not_allowed(parent: nodes.Node, first_line: int, loops: int) -> None:
    for node in parent.iter_child_nodes():
        inside = loops + isinstance(node, nodes.For)
        loops_over_text = isinstance(node, nodes.For) and not _is_field(node.iter)
        odd_filter = isinstance(node, nodes.Filter) and (
            node.name not in _FILTERS
            or not _is_field(node.node)
            or not all(map(_is_separator, node.iter_child_nodes(exclude=("node",))))
        )
        if (
            not isinstance(node, _ALLOWED)
            or inside > _DEEPEST_LOOP
            or loops_over_text
            or odd_filter
        ):
            why = _("only fields, if and for can be used in a form")
            raise FaultyForm(first_line + (node.lineno or parent.lineno or 1) - 1, why)
        _refuse_what_is_not_allowed(node, first_line, inside)


def _is_field(node: nodes.Node | None) -> bool:
    while isinstance(node, nodes.Getattr):
        node = node.node
    return isinstance(node, nodes.Name)


def _is_separator(node: nodes.Node) -> bool:
    return isinstance(node, nodes.Const) and len(str(node.value)) <= _LONGEST_SEPARATOR


def _render(template: Template, fields: Mapping[str, object]) -> str:
    text = ""
    for piece in template.generate(fields):
        text += piece
        if len(text) > LONGEST_PART:
            raise ValueError(_("a part prints at most {count} characters", count=LONGEST_PART))
    return text


def _line_in_template(error: BaseException) -> int:
    line, trace = 1, error.__traceback__
    while trace:
        if trace.tb_frame.f_code.co_filename == "<template>":
            line = trace.tb_lineno
        trace = trace.tb_next
    return line


@cache
def _shipped_templates(kind: str, language: str) -> dict[str, Template]:
    parts = shipped_form(kind, language).parts
    return {part: _SANDBOX.from_string(text) for part, text in parts.items()}


class Wording:
    """A form with its fields filled in. `own` is the Board's wording, where it has one."""

    def __init__(
        self, kind: str, language: str, fields: Mapping[str, object], own: str | None = None
    ) -> None:
        self._kind, self._language, self._fields, self._own = kind, language, fields, own

    def line(self, part: str) -> str:
        """Return the text of one part."""
        if self._own is None:
            return _shipped_templates(self._kind, self._language)[part].render(self._fields).strip()
        try:
            template = own_form(self._kind, self._language, self._own)[part]
            return _render(template, self._fields).strip()
        except (FaultyForm, TemplateError, TypeError, ValueError) as error:
            # A branch that the sample never took. Printing other words unasked would be worse.
            raise Refused(
                _(
                    "The Board's wording of {form} cannot be used ({why}). Correct it in Settings "
                    "> Wording.",
                    form=name_of_kind(self._kind, self._language),
                    why=str(error),
                )
            ) from error

    def paragraphs(self, part: str) -> list[Paragraph]:
        """Return a part as paragraphs. An empty line starts one; any other break is a space."""
        texts = re.split(r"\n\s*\n", self.line(part))
        return [Paragraph(re.sub(r" *\n *", " ", text)) for text in texts if text]
