"""Records what happens while a policy runs: endorsements, declarations, payments and notice."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_, message
from sifdesk.law.working import Amount
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import check_date
from sifdesk.office.tea.consignments import query_repeat
from sifdesk.office.tea.event_details import (
    DeclarationDetail,
    Detail,
    EndorsementDetail,
    ExtraDetail,
    NoticeDetail,
    NoticeGround,
    cover_of,
)
from sifdesk.office.tea.events import BILLED
from sifdesk.office.tea.loss_history import check_brought_forward
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import updating_policy
from sifdesk.office.tea.quotations import refuse_part_payment
from sifdesk.store.tables.tea import EventKind
from sifdesk.tea.changes import consignment_extra, declaration, endorsement
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.proposal import proposal_from
from sifdesk.tea.quote import quote
from sifdesk.tea.rate_paid import for_another_journey
from sifdesk.tea.time_limits import for_cancellation

GROUNDS = {
    NoticeGround.INSURER: N_("The insurer gave notice (I 13(E))"),
    NoticeGround.INSURED: N_("The insured gave notice (I 13(E))"),
    NoticeGround.DEFAULT: N_("A premium adjusted by default is unpaid (I 5.5)"),
    NoticeGround.PREVIOUS_INSURER: N_("A balance is owed to the previous insurer (I 5.6)"),
}


class PricedEvent(NamedTuple):
    """An event that is priced but not yet stored, so that a form can show it during typing."""

    kind: EventKind
    amount: Amount
    detail: Detail


def price_endorsement(policy: Policy, values: Mapping[str, object]) -> PricedEvent:
    """Price a change of the policy to these terms."""
    after = proposal_from(values)
    extra = endorsement(policy.terms, after, policy.rates)
    after = for_another_journey(policy.terms, after, policy.rates)
    rated = quote(after, policy.rates)
    if after.values == policy.terms.values and after.lots == policy.terms.lots:
        raise Faults(Fault(message("Change at least one term to make an endorsement.")))
    if policy.is_crop and extra.value < 0:
        why = message(
            "An endorsement cannot lower the premium. Any reduction comes at the final adjustment."
        )
        raise Faults(Fault(why, "I 5, 7.2"))
    if after.lots[len(policy.terms.lots) :]:
        check_brought_forward(after, policy.previous)
    if rated.sum_insured.value < policy.declared:
        raise Faults(Fault(message("More than this has already been declared.")))
    return PricedEvent(
        EventKind.ENDORSEMENT, extra, EndorsementDetail(cover=cover_of(after, rated))
    )


def price_extra(policy: Policy, lot: int, values: Mapping[str, object]) -> PricedEvent:
    """Price extra cover for one consignment out of a lot.

    `values` are the lot's terms as they are to be for this consignment, with its weight.
    """
    if not 0 <= lot < len(policy.terms.lots):
        raise Faults(Fault(message("Only a crop proposal has lots.")))
    extra = consignment_extra(policy.terms, lot, values.get("kg") or "", values, policy.rates)
    if extra.value <= 0:
        raise Faults(Fault(message("Choose the extra cover that this consignment needs.")))
    return PricedEvent(EventKind.EXTRA, extra, ExtraDetail(lot=lot, consignment=dict(values)))


def price_declaration(
    policy: Policy, values: Mapping[str, object], sent_from: str = "", sent_to: str = ""
) -> PricedEvent:
    """Price one consignment under an open policy."""
    rated = declaration(policy.terms, values, policy.declared, policy.rates)
    detail = DeclarationDetail(
        sum_insured=rated.sum_insured.value,
        war_and_srcc=rated.war_and_srcc,
        consignment=dict(values),
        sent_from=sent_from,
        sent_to=sent_to,
    )
    return PricedEvent(EventKind.DECLARATION, rated.premium, detail)


def amend(
    office: Office,
    number: str,
    day: date,
    price: Callable[[Policy], PricedEvent],
    note: str | None = None,
    seen: int | None = None,
) -> int:
    """Store an endorsement, an extra or a declaration, and return the event's number.

    It is priced again on the policy as it now stands.
    """
    with updating_policy(office, number, day, seen=seen) as update:
        update.require_running()
        update.require_cover()
        kind, amount, detail = price(update.policy)
        if isinstance(detail, DeclarationDetail):
            query_repeat(update.policy, note or "", detail.sum_insured)
        return update.add(kind, amount.value, note, [amount], detail)


def settle_balance(
    office: Office, number: str, day: date, amount: int, note: str | None = None
) -> None:
    """Record the payment of all that is owed, by the insured or to them.

    The insured may also pay the whole of an earlier demand, which a later one crossed in the post.
    """
    with updating_policy(office, number, day) as update:
        policy = update.policy
        if not policy.balance:
            raise Refused(_("Nothing is owed on this policy."))
        billed = policy.events_of(*BILLED)
        answered = next((e for e in billed if 0 < amount == policy.unpaid_of(e)), None)
        check_date("day", day, (answered or billed[-1]).day)
        if not answered:
            refuse_part_payment(amount, abs(policy.balance), policy)
        update.add(EventKind.PAYMENT if policy.balance > 0 else EventKind.REFUND, amount, note)


def give_notice(
    office: Office, number: str, day: date, ground: NoticeGround, note: str | None = None
) -> int:
    """Record a notice of cancellation, and return the event's number."""
    with updating_policy(office, number, day) as update:
        policy = update.policy
        update.require_running()
        update.require_cover()
        if policy.last(EventKind.NOTICE):
            raise Refused(_("Notice has already been given."))
        until = for_cancellation(day, policy.expiry, policy.rates).last_day
        later = [
            e for e in policy.events_of(EventKind.CLAIM, EventKind.DECLARATION) if e.day > until
        ]
        if later:
            raise Refused(_("A claim or a declaration falls after the end of this notice."))
        return update.add(
            EventKind.NOTICE, note=note, detail=NoticeDetail(until=until, ground=ground)
        )
