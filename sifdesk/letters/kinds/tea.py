"""The tea desk's letters. They go out in the insurer's name, never the Fund's."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import Any

from sifdesk.language.rupees_india import indian
from sifdesk.law.messages import N_
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Block, Letter
from sifdesk.letters.kinds.tea_tables import (
    blank_statement,
    consignment_table,
    terms_table,
    working_table,
)
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import Letterhead, letterhead
from sifdesk.office.tea.endorsements import GROUNDS
from sifdesk.office.tea.events import ADJUSTMENTS, NAMES, Act, Event
from sifdesk.office.tea.insurer import insurer
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import working_of
from sifdesk.office.tea.quotations import proposal_form_due
from sifdesk.tea.keys import ABROAD, CROP
from sifdesk.tea.proposal import LOTS, Proposal, proposal_from
from sifdesk.tea.time_limits import for_statement

_ENDORSED = (Act.ENDORSEMENT, Act.EXTRA, Act.FINAL_RATING)


class PolicyLetters:
    def __init__(self, office: Office, policy: Policy) -> None:
        self._office, self._policy = office, policy
        self._words = indian(policy.client["language"])

    def available(self) -> list[tuple[str, Event | None, Callable[[], Letter]]]:
        """Each letter that the policy has so far: its name, its entry, and how to make it."""
        policy = self._policy
        offer = N_("Renewal notice") if policy.previous else N_("Quotation")
        found: list[tuple[str, Event | None, Callable[[], Letter]]] = [(offer, None, self.offer)]
        for event in policy.events:
            if event.kind == Act.ISSUE:
                found.append((N_("Policy schedule"), event, partial(self._schedule, event)))
            elif event.kind in _ENDORSED:
                found.append((N_("Endorsement"), event, partial(self._endorsement, event)))
            elif event.kind in ADJUSTMENTS:
                found.append((N_("Adjustment notice"), event, partial(self._adjustment, event)))
            elif event.kind == Act.NOTICE:
                found.append((NAMES[event.kind], event, partial(self._notice, event)))
        if policy.is_running and policy.is_annual and not policy.is_open:
            found.append((N_("Final statement, to fill in"), None, self._statement))
        if unpaid := policy.cancelled_by:
            found.append((N_("Cancellation for non-payment"), None, partial(self._lapse, unpaid)))
        return found

    def offer(self) -> Letter:
        policy, date_of = self._policy, self._words.date
        fields = self._amount(policy.row["premium"]) | {
            "sum_insured": self._money(policy.row["sum_insured"]),
            "first_day": date_of(policy.start),
            "has_begun": policy.start.isoformat() < policy.row["quoted_on"],
            "needs_proposal": proposal_form_due(policy),
            "is_provisional": bool(policy.row["previous_insurer"]),
        }
        body = [*terms_table(policy.quoted, self._words), *self._working(policy.row["working"])]
        day = date.fromisoformat(policy.row["quoted_on"])
        if previous := policy.previous:
            fields |= {"expiring": previous.number, "expires": date_of(previous.last_day)}
        kind = "tea-renewal" if previous else "tea-quotation"
        return self._letter(kind, "Q", day, fields, body)

    def _schedule(self, event: Event) -> Letter:
        policy, terms = self._policy, proposal_from(event.detail["terms"])
        fields = (
            self._amount(event.amount)
            | _cover(terms)
            | {
                "sum_insured": self._money(event.detail["sum_insured"]),
                "paid_on": self._words.date(event.day),
                "excess": self._money(policy.rates.rupees("crop_excess").value),
                "minimum": ""
                if terms["section"] == "transit"
                else self._money(policy.rates.rupees(f"{terms['section']}_minimum").value),
                "statement_by": self._words.date(
                    for_statement(policy.expiry, policy.rates).last_day
                ),
                "notice_days": policy.rates.whole("notice_days"),
                "is_provisional": bool(policy.row["previous_insurer"]),
            }
        )
        body = [*terms_table(terms, self._words), *self._working(event.working)]
        return self._letter("tea-schedule", "S", event.day, fields, body)

    def _endorsement(self, event: Event) -> Letter:
        before = proposal_from(self._policy.latest("terms", event.number))
        if event.kind == Act.EXTRA:
            sent = before.changed(**{LOTS: [event.detail["consignment"]]}).lots[0]
            terms = consignment_table(sent, self._words)
        else:
            terms = terms_table(proposal_from(event.detail["terms"]), self._words, before)
        fields = self._amount(event.amount) | {
            "day": self._words.date(event.day),
            "is_consignment": event.kind == Act.EXTRA,
            "note": event.note,
        }
        body = [*terms, *self._working(event.working)]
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

    def _adjustment(self, event: Event) -> Letter:
        owed, pay_by = event.detail["owed"], event.detail.get("pay_by")
        fields = self._amount(owed) | {
            "by_default": event.kind == Act.DEFAULT,
            "last_day": self._words.date(self._policy.last_day),
            "pay_by": self._words.date(pay_by) if pay_by else "",
            "demand_days": self._policy.rates.whole("demand_days"),
            "earlier": self._money(owed - event.amount) if owed != event.amount else "",
        }
        body = self._working(event.working)
        return self._letter("tea-adjustment", f"A{event.number}", event.day, fields, body)

    def _notice(self, event: Event) -> Letter:
        fields = {
            "until": self._words.date(event.detail["until"]),
            "ground": self._words.text(GROUNDS[event.detail["ground"]]),
            "unpaid": "",
            "note": event.note,
        }
        return self._letter("tea-cancellation", f"C{event.number}", event.day, fields)

    def _lapse(self, unpaid: Policy) -> Letter:
        until = self._words.date(self._policy.last_day)
        fields = {"until": until, "ground": "", "unpaid": unpaid.number, "note": ""}
        return self._letter("tea-cancellation", "C", today(), fields)

    def _money(self, paise: int) -> str:
        return self._words.rupees(paise, always_cents=True)

    def _amount(self, paise: int) -> dict[str, Any]:
        return {
            "amount": self._money(abs(paise)),
            "amount_in_words": self._words.in_words(paise),
            "is_due": paise > 0,
            "is_refund": paise < 0,
        }

    def _working(self, name: str | None) -> list[Block]:
        return working_table(working_of(self._office, name)[:1], self._words) if name else []

    def _letter(
        self, kind: str, code: str, day: date, fields: dict[str, Any], body: Sequence[Block] = ()
    ) -> Letter:
        policy, client = self._policy, self._policy.client
        known = {
            "policy": policy.number,
            "risk": policy.risk["name"],
            "first_day": self._words.date(policy.first_day),
            "last_day": self._words.date(policy.expiry),
        }
        to = Addressee(client["name"], client["address"] or "", client["language"])
        # A letterhead of its own, so that the Fund's name and logo stay off it.
        name, address, signatory = insurer(self._office)
        head = Letterhead(name, address, signatory, forms=letterhead(self._office).forms)
        return compose(kind, head, to, f"{policy.number}/{code}", day, known | fields, body)


def _cover(terms: Proposal) -> dict[str, Any]:
    """Which standard clauses and warranties the schedule names."""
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
