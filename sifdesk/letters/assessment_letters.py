"""The premium statement and the compensation notice."""

from dataclasses import dataclass
from datetime import date

from sifdesk.language import Language, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.assessment import AccountResult, AccountWorking
from sifdesk.law.messages import N_
from sifdesk.law.plantations import Head
from sifdesk.law.working import Amount
from sifdesk.letters.compose import DRAFT, Addressee, compose, working_blocks
from sifdesk.letters.document import Letter, Line, Style, Table
from sifdesk.office.drafts import Draft
from sifdesk.office.letters import NOTICES, STATEMENTS
from sifdesk.office.settings import Letterhead
from sifdesk.store.rows import Record

PREMIUM_STATEMENT, COMPENSATION_NOTICE = "premium-statement", "compensation-notice"
KINDS = {PREMIUM_STATEMENT: N_("Premium statement"), COMPENSATION_NOTICE: N_("Compensation notice")}
_CODES = {PREMIUM_STATEMENT: STATEMENTS, COMPENSATION_NOTICE: NOTICES}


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
        summary = [Line(_amount(part, words)) for part in amounts]
        summary.append(Line(_amount(sum_up, words), Style.TOTAL))
        return compose(
            kind,
            self.head,
            Addressee.of(insured),
            f"{_CODES[kind]}/{year}/{working.account}",
            self.day,
            self._fields(working, sum_up, words),
            [Table((70, 30), (1,), (), summary), *working_blocks(amounts, words)],
            "" if self.draft.approved else DRAFT,
            f"draft {self.draft.number}",  # a later change of name or wording makes no new letter
        )

    def _fields(
        self, working: AccountWorking, sum_up: Amount, words: Language
    ) -> dict[str, object]:
        rates, year = self.draft.rules["rates"], self.draft.crop_year
        claims = [
            {"area": words.say(day.about or ""), "count": words.formula(day)}
            | {"last_day": words.date(day.value)}
            for day in working.last_days
        ]
        return {
            "crop_year": year,
            "next_year": year + 1,
            "total": words.rupees(sum_up.value),
            "total_in_words": rupees_in_words(sum_up.value, words),
            "is_nil": not sum_up.value,
            "has_late_fee": bool(working.amounts[Head.LATE_FEE].value),
            "is_draft": not self.draft.approved,
            "claims": claims,
            "claim_months": rates["claim_months"][0],
        }


def _amount(amount: Amount, words: Language) -> tuple[str, str]:
    return words.label(amount), words.rupees(amount.value, always_cents=True)
