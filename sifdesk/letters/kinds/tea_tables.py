"""The tables in the tea desk's letters."""

from collections.abc import Iterator, Sequence

from sifdesk.language.rupees_india import IndianWords
from sifdesk.law.messages import N_
from sifdesk.law.working import AnyFigure
from sifdesk.letters.document import Block, Line, Style, Subheading, Table
from sifdesk.office.tea.labels import cited_steps, lot_title, step_cells, term_rows
from sifdesk.tea.keys import CROP
from sifdesk.tea.proposal import Proposal, Terms
from sifdesk.tea.valuation import Head, head_of

_HEADS = {
    Head.AGREED: N_("Agreed value"),
    Head.PROVISIONAL: N_("Provisional value"),
    Head.CIF: N_("Provisional value, by C.I.F. contract"),
    Head.WASTE: N_("Agreed value of tea waste (D)"),
}
_OTHER_TEA = (
    N_("Sold at the garden, given away, samples and tea drunk on the estate"),
    N_("Tea waste"),
    N_("Tea lost or damaged"),
    N_("Unsold and held back at the garden"),
)


def terms_table(terms: Proposal, words: IndianWords, before: Proposal | None = None) -> list[Block]:
    """Return a table of a proposal's terms, or of only those that differ from `before`."""
    lines = list(_lines(terms, before, words))
    for place, lot in enumerate(terms.lots):
        old = before.lots[place] if before and place < len(before.lots) else None
        in_its_title = None if old else words.text(lot.label("to"))
        rows = [line for line in _lines(lot, old, words) if line.cells[0] != in_its_title]
        if terms["valuation"] and old is None:
            head = _HEADS[head_of(lot, terms["valuation"])]
            rows.append(Line((words.text(N_("Basis of valuation")), words.text(head))))
        lines += [Line((lot_title(place, lot, words),), Style.GROUP), *rows] if rows else []
    return _titled(lines, words)


def consignment_table(terms: Terms, words: IndianWords) -> list[Block]:
    """Return a table of one consignment's terms."""
    return _titled(list(_lines(terms, None, words)), words)


def working_table(amounts: Sequence[AnyFigure], words: IndianWords) -> list[Block]:
    """Return a table of the steps behind these amounts.

    Unlike the Fund's letters, it names each rate, because a premium adds up several.
    """
    lines, about = [], None
    for figure in cited_steps(amounts, asides=False):
        if figure.about and figure.about != about:
            about = figure.about
            lines.append(Line((words.say(about),), Style.GROUP))
        style = Style.TOTAL if any(figure is amount for amount in amounts) else Style.PLAIN
        lines.append(Line(step_cells(figure, words), style))
    heads = tuple(map(words.text, (N_("Step"), N_("Working"), N_("Result"), N_("Tariff"))))
    table = Table((39, 31, 15, 15), (2,), heads, lines, small=True)
    return [Subheading(words.text(N_("How it was worked out"))), table]


def blank_statement(terms: Proposal, words: IndianWords) -> list[Block]:
    """Return the table in which the insured writes the actual figures."""
    blank = "\n" + "…" * 10  # a line above the dots, to write on
    if terms["section"] != CROP:
        actual = [key for key in ("turnover", "fob_turnover", "invoice_value", "kg") if terms[key]]
        return [
            Table((70, 30), (1,), (), [Line((words.text(terms.label(k)), blank)) for k in actual])
        ]
    lines = [
        Line(
            (lot_title(place, lot, words), words.quantity(lot.figure("kg").quantity), blank, blank)
        )
        for place, lot in enumerate(terms.lots)
    ]
    lines += [Line((words.text(label), "", blank, blank)) for label in _OTHER_TEA]
    lines.append(Line((words.text(N_("Total")), "", blank, blank), Style.TOTAL))
    heads = (N_("Destination"), N_("Estimate"), N_("Actual quantity"), N_("Amount realised"))
    return [Table((40, 18, 21, 21), (1, 2, 3), tuple(map(words.text, heads)), lines)]


def _titled(lines: list[Line], words: IndianWords) -> list[Block]:
    table = Table((55, 45), (), (), lines, small=True)
    return [Subheading(words.text(N_("Terms"))), table] if lines else []


def _lines(terms: Terms, before: Terms | None, words: IndianWords) -> Iterator[Line]:
    new, old = dict(term_rows(terms, words)), dict(term_rows(before, words)) if before else {}
    yield from (Line(row) for row in new.items() if row not in old.items())
    yield from (Line((label, words.text(N_("Withdrawn")))) for label in old if label not in new)
