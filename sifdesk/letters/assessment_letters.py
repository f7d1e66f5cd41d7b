"""The premium statement and the compensation notice."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sifdesk.language import Language, language
from sifdesk.law.assessment import AccountResult, AccountWorking
from sifdesk.law.messages import N_
from sifdesk.law.plantations import Head
from sifdesk.law.working import Amount, steps
from sifdesk.letters.document import Block, Letter, Line, Style, Subheading, Table
from sifdesk.letters.wording import Wording
from sifdesk.office.drafts import Draft
from sifdesk.office.settings import Letterhead
from sifdesk.store.rows import Record

PREMIUM_STATEMENT, COMPENSATION_NOTICE = "premium-statement", "compensation-notice"
KINDS = {PREMIUM_STATEMENT: N_("Premium statement"), COMPENSATION_NOTICE: N_("Compensation notice")}
_CODES = {PREMIUM_STATEMENT: "PS", COMPENSATION_NOTICE: "CN"}


def is_due(kind: str, result: AccountResult) -> bool:
    """In an event year even a nil notice is due: it starts the time to claim."""
    return kind == PREMIUM_STATEMENT or bool(result.in_event_year or result.fire_compensation)


@dataclass(frozen=True)
class YearLetters:
    draft: Draft
    head: Letterhead
    day: date

    def letter(self, kind: str, insured: Record, working: AccountWorking) -> Letter:
        words, year = language(insured["language"] or "en"), self.draft.crop_year
        sum_up = working.to_pay if kind == PREMIUM_STATEMENT else working.to_receive
        amounts: list[Amount] = [part for part in sum_up.inputs if part.inputs]
        wording = Wording(kind, words.code, self._fields(insured, working, sum_up, words))
        summary = [Line(_amount(part, words)) for part in amounts]
        summary.append(Line(_amount(sum_up, words), Style.TOTAL))
        blocks: list[Block] = [
            *wording.paragraphs("opening"),
            Table((70, 30), (1,), (), summary),
            Subheading(wording.line("working_heading")),
            working_table(amounts, words),
            Subheading(wording.line("closing_heading")),
            *wording.paragraphs("closing"),
        ]
        reference = f"{_CODES[kind]}/{year}/{working.account}"
        particulars = [
            (words.text(N_("Reference")), reference),
            (words.text(N_("Date")), words.date(self.day)),
            (words.text(N_("Account")), working.account),
        ]
        return Letter(
            words.code,
            self.head.office_name or words.text(N_("Sugar Insurance Fund")),
            self.head.office_address,
            "\n".join([insured["name"], *(insured["address"] or "").split(", ")]),
            reference,
            particulars,
            wording.line("title"),
            blocks,
            wording.line("signature"),
            "" if self.draft.approved else words.text(N_("DRAFT")),
        )

    def _fields(
        self, insured: Record, working: AccountWorking, sum_up: Amount, words: Language
    ) -> dict[str, object]:
        rates, year = self.draft.rules["rates"], self.draft.crop_year
        claims = [
            {"area": words.say(day.about or ""), "count": words.formula(day)}
            | {"last_day": words.date(day.value)}
            for day in working.last_days
        ]
        return {
            "name": insured["name"],
            "account": working.account,
            "crop_year": year,
            "next_year": year + 1,
            "total": words.rupees(sum_up.value),
            "is_nil": not sum_up.value,
            "has_late_fee": bool(working.amounts[Head.LATE_FEE].value),
            "is_draft": not self.draft.approved,
            "claims": claims,
            "claim_months": rates["claim_months"][0],
            "signatory": self.head.signatory,
        }


def working_table(amounts: Sequence[Amount], words: Language) -> Table:
    lines, about = [], None
    for step in steps(amounts, asides=False):
        if step.about and step.about != about:
            about = step.about
            lines.append(Line((words.say(about),), Style.GROUP))
        result = words.quantity(step.quantity)
        cells = (words.label(step), words.formula(step), result, words.section(step.section))
        lines.append(Line(cells, Style.TOTAL if any(step is a for a in amounts) else Style.PLAIN))
    heads = (N_("Step"), N_("Working"), N_("Result"), N_("The Act"))
    return Table((25, 45, 16, 14), (2,), tuple(map(words.text, heads)), lines, small=True)


def _amount(amount: Amount, words: Language) -> tuple[str, str]:
    return words.label(amount), words.rupees(amount.value, always_cents=True)
