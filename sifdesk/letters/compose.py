"""Puts any letter together from its form, its reader and its tables."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from sifdesk.language import Language, language
from sifdesk.law.messages import N_, message
from sifdesk.law.working import AnyFigure, steps
from sifdesk.letters.document import (
    Bars,
    Blank,
    Blanks,
    Block,
    Chart,
    Headlines,
    Letter,
    Line,
    PageBreak,
    Paragraph,
    Picture,
    Pictures,
    Style,
    Subheading,
    Table,
)
from sifdesk.letters.stored import stored_drawing
from sifdesk.letters.templates import Wording, shipped_form
from sifdesk.office.core.settings import Letterhead
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.succession import Heir

DRAFT = N_("DRAFT")


class Addressee(NamedTuple):
    """The person that a letter goes to, and the language that it is written in."""

    name: str
    address: str = ""
    language: str = "en"
    account: str = ""
    is_heir: bool = False  # one of the heirs, written to by name

    @classmethod
    def of(cls, insured: Insured) -> "Addressee":
        return cls(insured.name, insured.address or "", insured.language or "en", insured.account)

    def heir(self, name: str, heir: Heir | None) -> "Addressee":
        """Return one heir of this insured, at the insured's address if they have given none."""
        address, code = (heir.address, heir.language) if heir else (None, None)
        return Addressee(name, address or self.address, code or self.language, self.account, True)


def compose(
    kind: str,
    head: Letterhead,
    to: Addressee,
    reference: str,
    day: date,
    fields: Mapping[str, object],
    body: Sequence[Block] = (),
    stamp: str = "",
    content_digest: str = "",
    annex: Sequence[Block] = (),
) -> Letter:
    """Fill in the form `kind` with `fields`, and set `body` between its opening and its closing.

    `fields` are plain values, already worded for the reader. A letter whose digest is that of an
    issued one prints as its copy; without `content_digest`, `digest_of` works it out.

    Each part of the form that has a heading, such as `closing`, follows the body in the form's
    order. The `annex` follows the signature, with the part `annex_note` at its end.
    """
    words, to = language(to.language), _reader(head, to, day)
    known = {"name": to.name, "account": to.account, "signatory": head.signatory}
    wording = Wording(kind, words.code, {**known, **fields}, head.forms.get((kind, words.code)))
    parts, sections = shipped_form(kind, words.code).parts, list[Block]()
    for part in parts:
        if f"{part}_heading" in parts and (paragraphs := wording.paragraphs(part)):
            sections += [Subheading(wording.line(f"{part}_heading")), *paragraphs]
    note = wording.paragraphs("annex_note") if "annex_note" in parts else []
    particulars = [
        (words.text(N_("Reference")), reference),
        (words.text(N_("Date")), words.date(day)),
        (words.text(N_("Account")), to.account),
    ]
    return Letter(
        kind,
        to.account,
        words.code,
        head.office_name or words.text(N_("Sugar Insurance Fund")),
        head.office_address,
        "\n".join([to.name, *to.address.split(", ")]),
        reference,
        [line for line in particulars if line[1]],
        wording.line("title"),
        [*wording.paragraphs("opening"), *body, *sections],
        wording.line("signature"),
        words.text(stamp),
        stamp == DRAFT,
        content_digest or digest_of(to, fields, [*body, *annex] if annex else body, stamp),
        logo=head.logo,
        annex=(*annex, *note),
    )


def _reader(head: Letterhead, to: Addressee, day: date) -> Addressee:
    """Return the addressee, or their heirs if the letter is dated after their death."""
    successors = head.successors.get(to.account)
    if successors is None or to.is_heir or day < successors.since:
        return to
    words, address = language(to.language), to.address
    if heir := successors.care_of:
        care_of = words.say(message("c/o {name}", name=heir.name))
        address = ", ".join(filter(None, [care_of, heir.address or address]))
    name = words.say(message("The heirs of the late {name}", name=to.name))
    return to._replace(name=name, address=address)


def working_blocks(amounts: Sequence[AnyFigure], words: Language) -> list[Block]:
    """Set out the steps that a reader needs to check these amounts with a pocket calculator."""
    lines, about = [], None
    printed: dict[tuple[str, ...], AnyFigure] = {}
    for step in steps(amounts, asides=False):
        result = words.quantity(step.quantity)
        cells = (words.label(step), words.formula(step), result, words.section(step.section))
        if cells in printed and printed[cells].inputs == step.inputs:
            continue  # such as the rate of the fire premium, which is the same in every area
        printed[cells] = step
        if step.about and step.about != about:
            about = step.about
            lines.append(Line((words.say(about),), Style.GROUP))
        lines.append(Line(cells, Style.TOTAL if any(step is a for a in amounts) else Style.PLAIN))
    heads = (N_("Step"), N_("Working"), N_("Result"), N_("The Act"))
    table = Table((27, 41, 15, 17), (2,), tuple(map(words.text, heads)), lines, small=True)
    return [Subheading(words.text(N_("How it was worked out"))), table]


def digest_of(
    to: Addressee, fields: Mapping[str, object], body: Sequence[Block], stamp: str
) -> str:
    """Return the digest that tells a copy of an issued letter from a new letter.

    Issued letters store it, so it must never change. It covers the names, order and values of
    `fields`, and whether each sequence is a list or a tuple.
    """
    return hashlib.sha256(_as_text((to, fields, body, stamp)).encode()).hexdigest()[:32]


def _as_text(value: object) -> str:
    """Spell a value as `repr` did in the first release, whatever its class is called now."""
    match value:
        case str():
            return repr(str(value))  # a StrEnum counts as its text
        case None | bool() | bytes():
            return repr(value)
        case int():
            return repr(int(value))
        case date():
            return repr(value.isoformat())
        case Mapping():
            pairs = (f"{_as_text(name)}: {_as_text(one)}" for name, one in value.items())
            return f"{{{', '.join(pairs)}}}"
        case list():
            return f"[{', '.join(map(_as_text, value))}]"
        case tuple() if type(value) is tuple:
            return f"({', '.join(map(_as_text, value))}{',' if len(value) == 1 else ''})"
        case Line():
            style = f"<Style.{value.style.upper()}: {_as_text(value.style)}>"
            return f"Line(cells={_as_text(value.cells)}, style={style})"
    name, parts = _stored_parts(value)
    return f"{name}({', '.join(f'{field}={_as_text(one)}' for field, one in parts.items())})"


def _stored_parts(value: object) -> tuple[str, dict[str, object]]:
    match value:
        case Addressee():
            return "Addressee", {
                "name": value.name,
                "address": value.address,
                "language": value.language,
                "account": value.account,
            }
        case Paragraph():
            return "Paragraph", {"text": value.text}
        case Subheading():
            return "Subheading", {"text": value.text}
        case Table():
            return "Table", {
                "widths": value.widths,
                "figures": value.figures,
                "heads": value.heads,
                "lines": value.lines,
                "small": value.small,
            }
        case Pictures():
            return "Pictures", {"pictures": value.pictures}
        case Picture():
            return "Picture", {"content": value.content, "caption": value.caption}
        case Blanks():
            return "Blanks", {"blanks": value.blanks}
        case Blank():
            return "Blank", {"label": value.label, "known": value.known, "lines": value.lines}
        case Headlines() | Bars() | Chart() | PageBreak():
            return "Drawing", {"stored": stored_drawing(value)}
    raise TypeError(f"A letter holds plain values and blocks, not {type(value).__name__}.")
