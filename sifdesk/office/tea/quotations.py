"""From a proposal to a policy, and from one policy to the next."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from sqlalchemy import func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import message
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.validation import refuse_field
from sifdesk.office.tea.events import Act
from sifdesk.office.tea.insurer import tea_changing
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.loss_history import RATIO_KEYS, read_experience
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import entering, new_terms, read_policy, refuse_if_changed
from sifdesk.office.tea.stored_working import freeze_rates, freeze_working, stored
from sifdesk.store.rows import Record
from sifdesk.store.tables import tea
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.keys import BLENDING, CROP
from sifdesk.tea.proposal import LOTS, Proposal, proposal_from
from sifdesk.tea.renewal import needs_fresh_proposal
from sifdesk.tea.time_limits import cover_begins, crop_expiry, policy_year, twelve_months

# What belonged to one year's tea alone is not offered again.
_OF_ONE_YEAR = (
    "brought_forward_kg late_storage_days diverted_to diverted_km diverted_storage_days "
    "shut_out_craft shut_out_days past_crops_kg estimate_reason"
)


def save_quotation(
    office: Office,
    risk: str,
    values: Mapping[str, Any],
    *,
    expiry: date | None = None,
    previous_insurer: str = "",
    seen: Policy | None = None,
    day: date | None = None,
) -> str:
    """A new quotation, or `seen` on other terms. Returns its number, which the policy keeps."""
    with tea_changing(office, seen.number if seen else "quotation") as change:
        if seen:
            now = read_policy(change.connection, seen.number)
            refuse_if_changed(now, seen.stamp)
            if now.issue:
                raise Refused(_("This policy is issued already."))
        experience = read_experience(change.connection, risk)
        terms, rated, rates = experience.rated(values, takeover=bool(previous_insurer))
        month = experience.risk["first_month"]
        serial = change.connection.scalar(select(func.count() + 1).select_from(tea.policies))
        number = seen.number if seen else f"TEA-{serial:05d}"
        change.put(
            tea.policies,
            policy=number,
            risk=risk,
            client=experience.risk["client"],
            year=policy_year(terms["start"], month),
            start=terms["start"].isoformat(),
            expiry=expiry_of(terms, month, expiry).isoformat(),
            quoted_on=(day or today()).isoformat(),
            terms=stored(**terms.plain()),
            rates=change.attach(freeze_rates(rates)),
            working=change.attach(freeze_working([rated.premium, rated.sum_insured])),
            premium=rated.premium.value,
            war_and_srcc=rated.war_and_srcc,
            sum_insured=rated.sum_insured.value,
            previous_insurer=previous_insurer or None,
        )
        return number


def expiry_of(terms: Proposal, first_month: int, given: date | None) -> date:
    if terms["section"] == CROP:
        return crop_expiry(terms["start"], first_month)
    if given is None and terms["policy"] == "specific":
        raise Faults(Fault(message("Give the last day of this consignment's cover."), key="expiry"))
    longest = twelve_months(terms["start"])
    if given and not terms["start"] <= given <= longest:
        raise Faults(Fault(message("Cover ends within twelve months of its start."), key="expiry"))
    return given or longest


def proposal_form_due(policy: Policy) -> bool:
    """I 3: at the start, for a new owner, and at every fourth renewal."""
    issued = [(p.year, p.issue) for p in policy.same_owners if p is not policy]
    signed = [year for year, issue in issued if issue and issue.detail["proposal_on"]]
    due = not signed or needs_fresh_proposal(policy.year, max(signed), policy.rates)
    return policy.is_crop and due


def issue(
    office: Office,
    number: str,
    day: date,
    amount: int,
    note: str = "",
    proposal_on: date | None = None,
) -> None:
    """Takes the whole premium, paid on `day`. The terms, rates and working are then fixed."""
    with entering(office, number, day, issued=False) as entry:
        policy = entry.policy
        if policy.issue:
            raise Refused(_("This policy is issued already."))
        if policy.last(Act.DROPPED):
            raise Refused(_("This quotation was not taken up. Make a new one."))
        experience = read_experience(entry.change.connection, policy.row["risk"])
        takeover = bool(policy.row["previous_insurer"])
        terms, now, _rates = experience.rated(
            policy.quoted.plain(), takeover=takeover, issuing=True
        )
        if now.premium.value != policy.premium or policy.row["client"] != policy.risk["client"]:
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
        refuse_part_payment(amount, policy.premium, policy)
        if proposal_form_due(policy) and not proposal_on:
            refuse_field("proposal_on", _("A fresh proposal form is needed (Tea Tariff, I 3)."))
        if proposal_on and proposal_on > today():
            refuse_field("proposal_on", _("This day has not come yet."))
        first = cover_begins(policy.start, day)
        for other in policy.of_the_risk if policy.is_crop else ():
            if other.issue and other.first_day <= policy.expiry and first <= other.last_day:
                raise Refused(_("{policy} covers these days already.", policy=other.number))
        entry.add(
            Act.ISSUE,
            amount,
            note,
            [now.premium, now.sum_insured],
            cover_from=first.isoformat(),
            proposal_on=proposal_on and proposal_on.isoformat(),
            **new_terms(terms, now),
        )


def refuse_part_payment(amount: int, due: int, policy: Policy) -> None:
    if amount == due:
        return
    why = _("The amount due is {amount}.", amount=money(due))
    paragraph = {CROP: "I 4", BLENDING: "III 6"}.get(policy.quoted["section"])
    if amount < due and paragraph:
        why += " " + _(
            "Instalments are not allowed (Tea Tariff, {paragraph}).", paragraph=paragraph
        )
    refuse_field("amount", why)


def renewal_terms(policy: Policy) -> Record:
    """The expiring terms, as a start for next year's proposal."""
    before = policy.adjustment.number if policy.adjustment else None
    values = proposal_from(policy.latest("terms", before)).plain()
    for terms in (values, *values.get(LOTS, ())):
        for name in (*_OF_ONE_YEAR.split(), *RATIO_KEYS):
            terms.pop(name, None)
    if values["section"] == BLENDING:  # III 6
        values["last_turnover"] = policy.terms.plain()["turnover"]
    return values | {"start": (policy.last_day + timedelta(days=1)).isoformat()}


def note_application(office: Office, number: str, day: date, note: str = "") -> None:
    """I 1.3: the insurer's two months start."""
    with entering(office, number, day) as entry:
        entry.not_before(entry.policy.first_day)
        entry.add(Act.APPLICATION, note=note)


def drop(office: Office, number: str, day: date, note: str = "") -> None:
    """A quotation, or a policy's renewal, that the client does not want."""
    with entering(office, number, day, issued=False) as entry:
        entry.add(Act.DROPPED, note=note)
