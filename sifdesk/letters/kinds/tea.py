"""The tea desk's letters. They go out in the insurer's name, never the Fund's."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import N_
from sifdesk.letters.document import Block, Letter
from sifdesk.letters.kinds.tea_money import (
    amount_fields,
    balance_table,
    bill_table,
    from_insurer,
    not_entered,
    rupees,
    tax_number,
)
from sifdesk.letters.kinds.tea_tables import (
    blank_statement,
    consignment_table,
    terms_table,
    working_table,
)
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.tea.billing import opening_bill, with_levies
from sifdesk.office.tea.endorsements import GROUNDS
from sifdesk.office.tea.event_details import (
    AdjustmentDetail,
    EndorsementDetail,
    ExtraDetail,
    IssueDetail,
    NoticeDetail,
)
from sifdesk.office.tea.events import EVENT_NAMES, Event
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import working_of
from sifdesk.office.tea.quotations import proposal_form_due
from sifdesk.store.tables.tea import EventKind
from sifdesk.store.tables.tea_money import Bill
from sifdesk.tea.keys import ABROAD, CROP
from sifdesk.tea.proposal import LOTS, Proposal
from sifdesk.tea.time_limits import for_statement


class AvailableLetter(NamedTuple):
    """A letter that can be written on a policy, and the event that it is about, if any."""

    name: str
    event: Event | None
    make: Callable[[], Letter]


class PolicyLetters:
    """Writes the letters of one policy, in its client's language."""

    def __init__(self, office: Office, policy: Policy) -> None:
        self._office, self._policy = office, policy
        self._words = indian(policy.client.language)

    def available(self) -> list[AvailableLetter]:
        """Return each letter that the policy has so far."""
        policy = self._policy
        offer = N_("Renewal notice") if policy.previous else N_("Quotation")
        found = [AvailableLetter(offer, None, self.offer)]
        found += filter(None, map(self._letter_about, policy.events))
        for event in policy.events:
            if (bill := event.bill) and bill.voucher:
                name = N_("Credit note") if event.gross < 0 else N_("Receipt")
                if event.kind is EventKind.LEVIES_CORRECTED and event.gross >= 0:
                    name = N_("Debit note")
                found.append(AvailableLetter(name, event, partial(self._voucher, event, bill)))
        if policy.is_running and policy.is_annual and not policy.is_open:
            found.append(AvailableLetter(N_("Final statement, to fill in"), None, self._statement))
        if unpaid := policy.cancelled_by:
            lapse = partial(self._lapse, unpaid)
            found.append(AvailableLetter(N_("Cancellation for non-payment"), None, lapse))
        return found

    def _letter_about(self, event: Event) -> AvailableLetter | None:
        match detail := event.detail:
            case IssueDetail():
                name, make = N_("Policy schedule"), partial(self._schedule, event, detail)
            case EndorsementDetail() | ExtraDetail():
                name, make = N_("Endorsement"), partial(self._endorsement, event)
            case AdjustmentDetail():
                name, make = N_("Adjustment notice"), partial(self._adjustment, event, detail)
            case NoticeDetail():
                name, make = EVENT_NAMES[event.kind], partial(self._notice, event, detail)
            case _:
                return None
        return AvailableLetter(name, event, make)

    def offer(self) -> Letter:
        """Write the quotation, or the renewal notice if the policy renews another."""
        policy, date_of = self._policy, self._words.date
        fields = self._amount(policy.quotation.premium) | {
            "sum_insured": self._money(policy.quotation.sum_insured),
            "first_day": date_of(policy.start),
            "has_begun": policy.start < policy.quotation.quoted_on,
            "needs_proposal": proposal_form_due(policy),
            "is_provisional": bool(policy.quotation.previous_insurer),
        }
        body = [*terms_table(policy.quoted, self._words), *self._working(policy.quotation.working)]
        day = policy.quotation.quoted_on
        if previous := policy.previous:
            fields |= {"expiring": previous.number, "expires": date_of(previous.last_day)}
        if bill := policy.quoted_bill:
            # Until it is paid, a demand follows the rates and the debts of the day.
            bill, premium = (
                bill if policy.issue else opening_bill(policy, today()),
                policy.quotation.premium,
            )
            body = [*self._bill(premium, bill), *body]
            if (total := with_levies(premium, bill)) != premium:
                fields["total"] = self._money(total)
            if owed := bill.earlier_balance:
                fields["earlier_debt" if owed > 0 else "earlier_refund"] = self._money(abs(owed))
        kind = "tea-renewal" if previous else "tea-quotation"
        return self._letter(kind, "Q", day, fields, body)

    def _schedule(self, event: Event, issue: IssueDetail) -> Letter:
        policy, terms = self._policy, self._policy.terms_before(event.number + 1)
        fields = (
            self._amount(event.amount)
            | clauses_of(terms)
            | {
                "sum_insured": self._money(issue.cover.sum_insured),
                "paid_on": self._words.date(event.day),
                "excess": self._money(policy.rates.rupees("crop_excess").value),
                "minimum": ""
                if terms["section"] == "transit"
                else self._money(policy.rates.rupees(f"{terms['section']}_minimum").value),
                "statement_by": self._words.date(
                    for_statement(policy.expiry, policy.rates).last_day
                ),
                "notice_days": policy.rates.whole("notice_days"),
                "is_provisional": bool(policy.quotation.previous_insurer),
            }
        )
        body = [*terms_table(terms, self._words), *self._working(event.working)]
        if event.bill:
            body = [*self._bill(event.amount, event.bill), *body]
        return self._letter("tea-schedule", "S", event.day, fields, body)

    def _endorsement(self, event: Event) -> Letter:
        before = self._policy.terms_before(event.number)
        if isinstance(event.detail, ExtraDetail):
            sent = before.changed(**{LOTS: [event.detail.consignment]}).lots[0]
            terms = consignment_table(sent, self._words)
        else:
            after = self._policy.terms_before(event.number + 1)
            terms = terms_table(after, self._words, before)
        owed = self._policy.balance_after(event) if event.bill else event.amount
        fields = self._amount(owed) | {
            "day": self._words.date(event.day),
            "is_consignment": event.kind == EventKind.EXTRA,
            "note": event.note,
        }
        fields |= {"is_balance": True} if owed != event.amount else {}
        body = self._reckoning(event, terms)
        return self._letter("tea-endorsement", f"E{event.number}", event.day, fields, body)

    def _statement(self) -> Letter:
        policy = self._policy
        fields = {
            "is_crop": policy.is_crop,
            "last_day": self._words.date(policy.last_day),
            "statement_by": self._words.date(for_statement(policy.last_day, policy.rates).last_day),
            "loading": self._words.quantity(policy.rates.percent("crop_default").quantity),
        }
        body = blank_statement(policy.terms, self._words)
        return self._letter("tea-statement", "F", today(), fields, body)

    def _adjustment(self, event: Event, adjustment: AdjustmentDetail) -> Letter:
        owed, pay_by = adjustment.owed, adjustment.pay_by
        earlier = 0 if event.bill else owed - event.amount  # with a bill, a table shows it
        fields = self._amount(owed) | {
            "by_default": event.kind == EventKind.DEFAULT,
            "last_day": self._words.date(self._policy.last_day),
            "pay_by": self._words.date(pay_by) if pay_by else "",
            "demand_days": self._policy.rates.whole("demand_days"),
            "earlier": self._money(earlier) if earlier else "",
        }
        body = self._reckoning(event)
        return self._letter("tea-adjustment", f"A{event.number}", event.day, fields, body)

    def _notice(self, event: Event, notice: NoticeDetail) -> Letter:
        fields = {
            "until": self._words.date(notice.until),
            "ground": self._words.text(GROUNDS[notice.ground]),
            "unpaid": "",
            "note": event.note,
        }
        return self._letter("tea-cancellation", f"C{event.number}", event.day, fields)

    def _lapse(self, unpaid: Policy) -> Letter:
        until = self._words.date(self._policy.last_day)
        fields = {"until": until, "ground": "", "unpaid": unpaid.number, "note": ""}
        return self._letter("tea-cancellation", "C", today(), fields)

    def _voucher(self, event: Event, bill: Bill) -> Letter:
        policy, words, is_credit = self._policy, self._words, event.gross < 0
        owed = policy.balance_after(event)
        fields = self._amount(abs(event.gross)) | {
            "number": bill.voucher,
            "policy": policy.number,
            "risk": policy.risk.name,
            "day": words.date(event.day),
            "note": event.note,
            "balance": self._money(abs(owed)),
            "is_due": owed > 0,
            "is_refund": owed < 0,
        }
        kind = "tea-credit-note" if is_credit else "tea-receipt"
        body = [*tax_number(policy.client, words)]
        if event.kind is EventKind.LEVIES_CORRECTED:
            kind, body = "tea-tax-note", self._reckoning(event)
            fields["is_credit"] = is_credit
        elif event.kind is not EventKind.PAYMENT:
            body = [*bill_table(event.amount, bill, words, opening=not is_credit), *body]
        reference = f"TEA-{bill.voucher}"
        return from_insurer(self._office, kind, policy.client, reference, event.day, fields, body)

    def _bill(self, premium: int, bill: Bill) -> list[Block]:
        table = bill_table(premium, bill, self._words, opening=True)
        return [*table, *tax_number(self._policy.client, self._words)]

    def _reckoning(self, event: Event, terms: Sequence[Block] = ()) -> list[Block]:
        body, words = [*terms, *self._working(event.working)], self._words
        if not (bill := event.bill):
            return body
        table = balance_table(event, bill, self._policy.balance_after(event), words)
        return [table, *not_entered(bill, words), *tax_number(self._policy.client, words), *body]

    def _money(self, paise: int) -> str:
        return rupees(paise, self._words)

    def _amount(self, paise: int) -> dict[str, object]:
        return amount_fields(paise, self._words)

    def _working(self, digest: str | None) -> list[Block]:
        return working_table(working_of(self._office, digest)[:1], self._words) if digest else []

    def _letter(
        self,
        kind: str,
        code: str,
        day: date,
        fields: Mapping[str, object],
        body: Sequence[Block] = (),
    ) -> Letter:
        policy, client = self._policy, self._policy.client
        known = {
            "policy": policy.number,
            "risk": policy.risk.name,
            "first_day": self._words.date(policy.first_day),
            "last_day": self._words.date(policy.expiry),
        }
        reference = f"{policy.number}/{code}"
        return from_insurer(self._office, kind, client, reference, day, {**known, **fields}, body)


def clauses_of(terms: Proposal) -> dict[str, object]:
    """Return the fields that say which standard clauses and warranties the schedule names."""
    modes = terms["modes"] or ("rail-road",)
    inland = terms["clause"] or ""
    return {
        "is_crop": terms["section"] == CROP,
        "is_factory": terms["basis"] == "factory",
        "is_blending": terms["section"] == "blending",
        "land_clause": inland if "rail-road" in modes else "",
        "water_clause": inland if "waterway" in modes or terms["section"] == "blending" else "",
        "is_overseas": terms["to"] in ABROAD,
        "has_fob": any(each["fob"] for each in (terms, *terms.lots)),
        "has_srcc": bool(terms["srcc_rate_pct"] or terms["cover"] == "srcc-only"),
        "has_war": bool(terms["war_srcc_rate_pct"]),
    }
