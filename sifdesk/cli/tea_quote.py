"""Prints a tea quotation as text or JSON."""

import json
import sys

from sifdesk.cli.common import say
from sifdesk.language import _
from sifdesk.language.rupees_india import SIGN, decimal, indian
from sifdesk.law.quantities import plain
from sifdesk.law.working import AnyFigure, steps
from sifdesk.office.tea.labels import step_text
from sifdesk.tea.figures import PER_CENT, to_the_paisa
from sifdesk.tea.keys import CHOICES
from sifdesk.tea.lines import SUM_INSURED
from sifdesk.tea.proposal import Proposal
from sifdesk.tea.quote import PREMIUM_DUE, Quote

_VERSION = 1


def say_json(proposal: Proposal, quote: Quote) -> None:
    """Print the quotation as one JSON object."""
    words = indian("en")
    lines = [
        {
            "lot": None if line.lot is None else line.lot + 1,
            "label": words.label(line.amount),
            "sum_insured": plain(to_the_paisa(line.insured).value, 2),
            "rate_pct": decimal(line.rate.value / PER_CENT, 10),
            "premium": plain(line.amount.value, 2),
        }
        for line in quote.lines
    ]
    answer = {
        "version": _VERSION,
        "section": proposal["section"],
        "currency": "INR",
        "sum_insured": plain(quote.sum_insured.value, 2),
        "premium": plain(quote.premium.value, 2),
        "lines": lines,
        "notes": [words.say(note) for note in quote.notes],
    }
    say(json.dumps(answer, indent=2))


def say_working(proposal: Proposal, quote: Quote) -> None:
    """Print every step of the quotation, lot by lot."""
    words, printed, lot = indian(), set[int](), None
    _say(_(CHOICES[proposal["section"]]))
    for line in quote.lines:
        if line.lot is not None and line.lot != lot:
            lot, terms = line.lot, proposal.lots[line.lot]
            _say("\n" + _("Lot {number}: {to}", number=lot + 1, to=_(CHOICES[terms["to"]])))
        _say_steps(line.amount, printed)
    say()
    _say_steps(quote.premium, printed)
    for note in quote.notes:
        _say(_("Note: {note}", note=words.say(note)))
    for label, amount in ((SUM_INSURED, quote.sum_insured), (PREMIUM_DUE, quote.premium)):
        _say(f"{_(label)}: {words.rupees(amount.value, always_cents=True)}")


def _say_steps(amount: AnyFigure, printed: set[int]) -> None:
    for step in steps([amount]):
        if id(step) not in printed:
            printed.add(id(step))
            _say(f"  {step_text(step, indian())}")
            for part in step.inputs:
                if not part.formula:
                    _say(f"      {step_text(part, indian())}")


def _say(text: str) -> None:
    """Print a line, with INR for the rupee sign where the output is a Windows code page."""
    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    say(text if unicode else text.replace(SIGN, "INR "))
