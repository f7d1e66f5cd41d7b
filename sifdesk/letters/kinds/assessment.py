"""The premium statement and the compensation notice."""

from dataclasses import dataclass
from datetime import date

from sifdesk.language import Language, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.assessment import AccountResult, AccountWorking
from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import GENERAL_PREMIUM
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import Cents
from sifdesk.law.working import Amount
from sifdesk.letters.compose import DRAFT, Addressee, compose, working_blocks
from sifdesk.letters.document import Letter, Line, Style, Table
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.core.settings import Letterhead
from sifdesk.office.letter_register import NOTICES, STATEMENTS
from sifdesk.office.money.adjustments import LIMITED, NAMES, Adjustments
from sifdesk.store.tables.books import Insured

PREMIUM_STATEMENT, COMPENSATION_NOTICE = "premium-statement", "compensation-notice"
KINDS = {PREMIUM_STATEMENT: N_("Premium statement"), COMPENSATION_NOTICE: N_("Compensation notice")}
_CODES = {PREMIUM_STATEMENT: STATEMENTS, COMPENSATION_NOTICE: NOTICES}
_REDUCED_HEADS = {PREMIUM_STATEMENT: (GENERAL_PREMIUM,), COMPENSATION_NOTICE: LIMITED}


def is_due(kind: str, result: AccountResult) -> bool:
    """Tell whether an account gets this kind of letter.

    In an event year even a nil notice is due, since it starts the time to claim.
    """
    return kind == PREMIUM_STATEMENT or bool(result.in_event_year or result.fire_compensation)


@dataclass(frozen=True)
class YearLetters:
    """What the statements and notices of one assessment have in common."""

    draft: Draft
    head: Letterhead
    day: date
    adjusted: Adjustments

    def letter(self, kind: str, insured: Insured, working: AccountWorking) -> Letter:
        """Compose an insured's premium statement or compensation notice."""
        words, year = language(insured.language or "en"), self.draft.crop_year
        overall = working.to_pay if kind == PREMIUM_STATEMENT else working.to_receive
        amounts: list[Amount] = [part for part in overall.inputs if part.inputs]
        own = self.adjusted.get(working.account, {})
        less = {head: abs(own[head]) for head in _REDUCED_HEADS[kind] if head in own}
        total = overall.value - sum(less.values())
        rows = [(words.label(part), _rupees(part.value, words)) for part in amounts]
        rows += [(words.text(NAMES[head]), f"-{_rupees(cut, words)}") for head, cut in less.items()]
        summary = [
            *map(Line, rows),
            Line((words.label(overall), _rupees(total, words)), Style.TOTAL),
        ]
        # A later change of name or wording makes no new letter; a change of amount does.
        content_digest = " less ".join([f"draft {self.draft.number}", *map(str, less.values())])
        return compose(
            kind,
            self.head,
            Addressee.of(insured),
            f"{_CODES[kind]}/{year}/{working.account}",
            self.day,
            self._fields(working, total, words) | {"is_reduced": bool(less)},
            [Table((70, 30), (1,), (), summary), *working_blocks(amounts, words)],
            "" if self.draft.approved else DRAFT,
            content_digest,
        )

    def _fields(self, working: AccountWorking, total: Cents, words: Language) -> dict[str, object]:
        rates, year = self.draft.rules["rates"], self.draft.crop_year
        claims = [
            {"area": words.say(day.about or ""), "count": words.formula(day)}
            | {"last_day": words.date(day.value)}
            for day in working.last_days
        ]
        return {
            "crop_year": year,
            "next_year": year + 1,
            "total": words.rupees(total),
            "total_in_words": rupees_in_words(total, words),
            "is_nil": not total,
            "has_late_fee": bool(working.amounts[Head.LATE_FEE].value),
            "is_draft": not self.draft.approved,
            "is_corrected": self.draft.version > 1,
            "is_past": all(day.value < self.day.isoformat() for day in working.last_days),
            "claims": claims,
            "claim_months": rates["claim_months"][0],
        }


def _rupees(amount: Cents, words: Language) -> str:
    return words.rupees(amount, always_cents=True)
