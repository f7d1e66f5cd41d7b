"""Saves quotations, issues policies on them, and prepares their renewal."""

from collections.abc import Mapping
from datetime import date, timedelta

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import message
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import check_date, refuse_field
from sifdesk.office.tea.billing import due_to_issue
from sifdesk.office.tea.event_details import IssueDetail, cover_of
from sifdesk.office.tea.insurer import tea_changing
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.loss_history import RATIO_KEYS, read_experience
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import (
    read_policy,
    refuse_if_changed,
    updating_policy,
)
from sifdesk.office.tea.stored_details import freeze_terms
from sifdesk.office.tea.stored_working import freeze_rates, freeze_working
from sifdesk.store.numbers import next_serial
from sifdesk.store.tables import tea
from sifdesk.store.tables.tea import EventKind, StoredPolicy
from sifdesk.store.tables.tea_money import QUOTATION, Bill
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.keys import BLENDING, CROP
from sifdesk.tea.proposal import LOTS, PlainTerms, Proposal
from sifdesk.tea.renewal import needs_fresh_proposal
from sifdesk.tea.time_limits import cover_begins, crop_expiry, policy_year, twelve_months

# What belonged to one year's tea alone is not offered again.
_OF_ONE_YEAR = (
    "brought_forward_kg late_storage_days diverted_to diverted_km diverted_storage_days "
    "shut_out_craft shut_out_days past_crops_kg estimate_reason rate_paid_pct"
)


def save_quotation(
    office: Office,
    risk: str,
    values: Mapping[str, object],
    *,
    expiry: date | None = None,
    previous_insurer: str = "",
    seen: Policy | None = None,
    day: date | None = None,
) -> str:
    """Save a new quotation, or `seen` on other terms, and return its number.

    The policy keeps that number when it is issued.
    """
    with tea_changing(office, seen.number if seen else "quotation") as change:
        if seen:
            now = read_policy(change.connection, seen.number)
            refuse_if_changed(now, seen.last_entry)
            if now.issue:
                raise Refused(_("This policy has already been issued."))
        experience = read_experience(change.connection, risk)
        terms, rated, rates = experience.rate(values, takeover=bool(previous_insurer))
        month = experience.risk.first_month
        numbers = tea.policies.c.policy
        number = seen.number if seen else next_serial(change.connection, numbers, "TEA-")
        quotation = StoredPolicy(
            policy=number,
            risk=risk,
            client=experience.risk.client,
            year=policy_year(terms["start"], month),
            start=terms["start"],
            expiry=expiry_of(terms, month, expiry),
            quoted_on=day or today(),
            terms=freeze_terms(terms),
            rates=change.attach(freeze_rates(rates)),
            working=change.attach(freeze_working([rated.premium, rated.sum_insured])),
            premium=rated.premium.value,
            war_and_srcc=rated.war_and_srcc,
            sum_insured=rated.sum_insured.value,
            previous_insurer=previous_insurer or None,
        )
        change.save(quotation, Bill(policy=number, event=QUOTATION))
        return number


def expiry_of(terms: Proposal, first_month: int, given: date | None) -> date:
    """Return the last day of cover: the one given, if the tariff allows it, or a full year's."""
    if terms["section"] == CROP:
        return crop_expiry(terms["start"], first_month)
    if given is None and terms["policy"] == "specific":
        raise Faults(Fault(message("Give the last day of this consignment's cover."), key="expiry"))
    longest = twelve_months(terms["start"])
    if given and not terms["start"] <= given <= longest:
        raise Faults(
            Fault(message("Cover must end within twelve months of its start."), key="expiry")
        )
    return given or longest


def proposal_form_due(policy: Policy) -> bool:
    """Tell whether a signed proposal form is needed (I 3).

    A crop policy needs one at the start, for a new owner, and at every fourth renewal.
    """
    signed = [
        other.year
        for other in policy.owners_policies
        if other is not policy and any(made.proposal_on for made in other.details(IssueDetail))
    ]
    due = not signed or needs_fresh_proposal(policy.year, max(signed), policy.rates)
    return policy.is_crop and due


def issue(
    office: Office,
    number: str,
    day: date,
    amount: int,
    note: str | None = None,
    proposal_on: date | None = None,
) -> None:
    """Issue a policy on its premium, tax and duty, paid on `day`. This fixes its terms."""
    with updating_policy(office, number, day, issued=False) as update:
        policy = update.policy
        if policy.issue:
            raise Refused(_("This policy has already been issued."))
        if policy.last(EventKind.DROPPED):
            raise Refused(_("This quotation was not taken up. Make a new one."))
        experience = read_experience(update.change.connection, policy.quotation.risk)
        takeover = bool(policy.quotation.previous_insurer)
        terms, now, _rates = experience.rate(policy.quoted.plain(), takeover=takeover, issuing=True)
        if now.premium.value != policy.premium or policy.quotation.client != policy.risk.client:
            raise Refused(
                _(
                    "The owner, the claims or the rates have changed since this quotation. "
                    "Open it and save it again."
                )
            )
        if day > policy.expiry:
            refuse_field(
                "day", _("The cover would have ended on {day}.", day=current().date(policy.expiry))
            )
        refuse_part_payment(amount, due_to_issue(policy, day), policy)
        if proposal_form_due(policy) and not proposal_on:
            refuse_field("proposal_on", _("A fresh proposal form is needed (Tea Tariff, I 3)."))
        if proposal_on:
            check_date("proposal_on", proposal_on)
        first = cover_begins(policy.start, day)
        for other in policy.risk_policies if policy.is_crop else ():
            if other.issue and other.first_day <= policy.expiry and first <= other.last_day:
                raise Refused(_("{policy} already covers these days.", policy=other.number))
        detail = IssueDetail(cover=cover_of(terms, now), cover_from=first, proposal_on=proposal_on)
        update.add(EventKind.ISSUE, policy.premium, note, [now.premium, now.sum_insured], detail)


def refuse_part_payment(amount: int, due: int, policy: Policy) -> None:
    """Refuse any amount but the one that is due."""
    if amount == due:
        return
    why = _("The amount due is {amount}.", amount=money(due))
    paragraph = {CROP: "I 4", BLENDING: "III 6"}.get(policy.quoted["section"])
    if amount < due and paragraph:
        why += " " + _(
            "Instalments are not allowed (Tea Tariff, {paragraph}).", paragraph=paragraph
        )
    refuse_field("amount", why)


def renewal_terms(policy: Policy) -> PlainTerms:
    """Return the expiring terms, as a start for next year's proposal."""
    before = policy.adjustment.number if policy.adjustment else None
    values = policy.terms_before(before).plain()
    for terms in (values, *values.get(LOTS, ())):
        for name in (*_OF_ONE_YEAR.split(), *RATIO_KEYS):
            terms.pop(name, None)
    if values["section"] == BLENDING:  # III 6
        values["last_turnover"] = policy.terms.plain()["turnover"]
    return values | {"start": (policy.last_day + timedelta(days=1)).isoformat()}


def note_application(office: Office, number: str, day: date, note: str | None = None) -> None:
    """Record an application for renewal, which starts the insurer's two months (I 1.3)."""
    with updating_policy(office, number, day) as update:
        check_date("day", day, update.policy.first_day)
        update.add(EventKind.APPLICATION, note=note)


def drop(office: Office, number: str, day: date, note: str | None = None) -> None:
    """Record that the client does not want a quotation, or a policy's renewal."""
    with updating_policy(office, number, day, issued=False) as update:
        update.add(EventKind.DROPPED, note=note)
