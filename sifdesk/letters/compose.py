"""Puts any letter together from its form, its reader and its tables."""

import hashlib
from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from sifdesk.language import Language, language
from sifdesk.law.messages import N_
from sifdesk.law.working import AnyFigure, steps
from sifdesk.letters.document import Block, Letter, Line, Style, Subheading, Table
from sifdesk.letters.templates import Wording
from sifdesk.office.core.settings import Letterhead
from sifdesk.store.rows import Record

DRAFT = N_("DRAFT")


class Addressee(NamedTuple):
    name: str
    address: str = ""
    language: str = "en"
    account: str = ""

    @classmethod
    def of(cls, insured: Record) -> "Addressee":
        address, code = insured["address"] or "", insured["language"] or "en"
        return cls(insured["name"], address, code, insured["account"])


def compose(
    kind: str,
    head: Letterhead,
    to: Addressee,
    reference: str,
    day: date,
    fields: Mapping[str, object],
    body: Sequence[Block] = (),
    stamp: str = "",
    substance: str = "",
) -> Letter:
    """`body` goes between the form's opening and its closing. `fields` are plain, worded values."""
    words = language(to.language)
    known = {"name": to.name, "account": to.account, "signatory": head.signatory}
    wording = Wording(kind, words.code, {**known, **fields}, head.forms.get((kind, words.code)))
    closing = wording.paragraphs("closing")
    heading = [Subheading(wording.line("closing_heading"))] if closing else []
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
        [*wording.paragraphs("opening"), *body, *heading, *closing],
        wording.line("signature"),
        words.text(stamp),
        stamp == DRAFT,
        substance or hashlib.sha256(repr((to, fields, body, stamp)).encode()).hexdigest()[:32],
        logo=head.logo,
    )


def working_blocks(amounts: Sequence[AnyFigure], words: Language) -> list[Block]:
    """The steps that a reader needs to check these amounts with a pocket calculator."""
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
