"""The premium statement and the compensation notice."""

from dataclasses import dataclass
from datetime import date

from sifdesk.language import Language, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.assessment import AccountResult, AccountWorking
from sifdesk.law.messages import N_, message
from sifdesk.law.money.accounts import GENERAL_PREMIUM
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import Cents
from sifdesk.law.working import Amount
from sifdesk.letters.compose import DRAFT, Addressee, compose, working_blocks
from sifdesk.letters.document import Letter, Line, Style, Table
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.core.settings import Letterhead
from sifdesk.office.counter.reasons import why_compensation, why_premium
from sifdesk.office.counter.working_figures import unit_parts
from sifdesk.office.letter_register import NOTICES, STATEMENTS
from sifdesk.office.money.adjustments import LIMITED, NAMES, Adjustments
from sifdesk.office.money.year_balances import Unsettled, YearBalances
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import PaidThrough

PREMIUM_STATEMENT, COMPENSATION_NOTICE = "premium-statement", "compensation-notice"
KINDS = {PREMIUM_STATEMENT: N_("Premium statement"), COMPENSATION_NOTICE: N_("Compensation notice")}
_CODES = {PREMIUM_STATEMENT: STATEMENTS, COMPENSATION_NOTICE: NOTICES}
_REDUCED_HEADS = {PREMIUM_STATEMENT: (GENERAL_PREMIUM,), COMPENSATION_NOTICE: LIMITED}
_GENERAL = {PREMIUM_STATEMENT: Head.GENERAL_PREMIUM, COMPENSATION_NOTICE: Head.COMPENSATION}
_LEFT = {
    PREMIUM_STATEMENT: N_("Left for you to pay"),
    COMPENSATION_NOTICE: N_("Left for you to receive"),
}
_TOO_MUCH = {
    PREMIUM_STATEMENT: N_("Paid too much, and owed to you"),
    COMPENSATION_NOTICE: N_("Paid too much, and owed to the Board"),
}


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
    balances: YearBalances | None  # None for a draft, of which nothing is posted
    payment_day: date | None  # by which the Board has said that it will pay the compensation

    def letter(self, kind: str, insured: Insured, working: AccountWorking) -> Letter:
        """Compose an insured's premium statement or compensation notice."""
        words, year = language(insured.language or "en"), self.draft.crop_year
        overall = working.to_pay if kind == PREMIUM_STATEMENT else working.to_receive
        amounts: list[Amount] = [part for part in overall.inputs if part.inputs]
        own = self.adjusted.get(working.account, {})
        less = {head: abs(own[head]) for head in _REDUCED_HEADS[kind] if head in own}
        total = overall.value - sum(less.values())
        rows = [(words.label(part), _rupees(part.value, words)) for part in amounts]
        rows += [(words.text(NAMES[head]), _taken_off(cut, words)) for head, cut in less.items()]
        unsettled = self._unsettled(kind, working.account)
        whole = Line((words.label(overall), _rupees(total, words)), Style.TOTAL)
        lines = [*map(Line, rows), whole, *_down_to_what_is_left(kind, total, unsettled, words)]
        left = unsettled.left if unsettled else total
        reasons = (why_premium if kind == PREMIUM_STATEMENT else why_compensation)(working)
        fields = self._fields(working, total, words) | self._way_of_payment(insured)
        fields |= {
            "is_reduced": bool(less),
            "left": words.rupees(abs(left)),
            "is_left": left > 0,
            "payment_day": words.date(self.payment_day) if self.payment_day else "",
            "is_overpaid": left < 0,
            "has_deductions": bool(unsettled and unsettled.deductions),
            "why": [words.say(sentence) for sentence in reasons.sentences],
            "has_two_areas": any(
                part.is_harvested for part in unit_parts(working.amounts[_GENERAL[kind]])
            ),
        }
        # A later change of name or wording makes no new letter; a change of amount does.
        content_digest = " less ".join([f"draft {self.draft.number}", *map(str, less.values())])
        return compose(
            kind,
            self.head,
            Addressee.of(insured),
            f"{_CODES[kind]}/{year}/{working.account}",
            self.day,
            fields,
            [Table((70, 30), (1,), (), lines)],
            "" if self.draft.approved else DRAFT,
            content_digest,
            working_blocks(amounts, words),
        )

    def _unsettled(self, kind: str, account: str) -> Unsettled | None:
        if self.balances is None:
            return None
        is_statement = kind == PREMIUM_STATEMENT
        return self.balances.to_pay(account) if is_statement else self.balances.to_receive(account)

    def _way_of_payment(self, insured: Insured) -> dict[str, object]:
        route = insured.paid_through or PaidThrough.SYNDICATE
        bank_account = "".join((insured.bank_account or "").split())
        return {
            "paid_through": str(route),
            "broker": insured.broker or "",
            "bank_account_ending": bank_account[-4:],
            "is_withheld": bool(self.balances and insured.account in self.balances.withheld),
            "has_died": insured.account in self.head.successors,
            "office_address": " ".join(self.head.office_address.split()).rstrip("."),
        }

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
            "is_past_december": self.day.year > year,
            "claims": claims,
            "claim_months": rates["claim_months"][0],
        }


def _down_to_what_is_left(
    kind: str, total: Cents, unsettled: Unsettled | None, words: Language
) -> list[Line]:
    """Return the lines below the total: what was paid, what is deducted, and what is left."""
    if unsettled is None or (unsettled.left == total and not unsettled.deductions):
        return []
    less = [(words.text(N_("Already paid or settled")), total - unsettled.amount)]
    less += [
        (words.say(message("To be deducted: {debt}", debt=debt.name)), amount)
        for debt, amount in unsettled.deductions.items()
    ]
    left = words.text(_TOO_MUCH[kind] if unsettled.left < 0 else _LEFT[kind])
    return [
        *(Line((label, _taken_off(amount, words))) for label, amount in less if amount),
        Line((left, _rupees(abs(unsettled.left), words)), Style.TOTAL),
    ]


def _taken_off(amount: Cents, words: Language) -> str:
    return f"-{_rupees(amount, words)}" if amount > 0 else _rupees(-amount, words)


def _rupees(amount: Cents, words: Language) -> str:
    return words.rupees(amount, always_cents=True)
