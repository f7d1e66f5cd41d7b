"""Gathers what “Why this amount?” compares an account with: last year, and the usual planter."""

from typing import NamedTuple

from sqlalchemy import select

from sifdesk.law.assessment import AccountWorking
from sifdesk.law.messages import N_, Message, message
from sifdesk.law.money.accounts import GENERAL_PREMIUM
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import Cents
from sifdesk.law.records import GROWING_UNIT, LARGE, POOL
from sifdesk.office.assessment.explain import working_of
from sifdesk.office.assessment.stored import Draft, account_results, current_draft
from sifdesk.office.core.office import Office
from sifdesk.office.counter.reasons import Reasons, why_compensation, why_premium
from sifdesk.office.counter.working_figures import UnitPart, unit_parts
from sifdesk.office.money.adjustments import LIMITED, adjustments
from sifdesk.office.money.balances import rs
from sifdesk.office.register.rankings import enlarged_areas_in
from sifdesk.store import tables

_TRIES = 5  # small planters to look at: one may have left, or be paid through a pool


class Explanation(NamedTuple):
    """Why an account's premium and compensation are what they are in one assessment."""

    draft: Draft
    working: AccountWorking
    premium: Reasons
    compensation: Reasons
    adjusted: dict[str, Cents]  # what the Board's measures posted afterwards, by head, as debits

    def sentences(self, head: Head) -> list[Message]:
        """Return all that there is to say about the general premium or the compensation."""
        if head == Head.GENERAL_PREMIUM:
            said, cut = self.premium.sentences, -self.adjusted.get(GENERAL_PREMIUM, 0)
            after = N_("The Government pays {amount} of this premium for you.")
        else:
            said = self.compensation.sentences
            cut = sum(self.adjusted.get(name, 0) for name in LIMITED)
            after = N_("The Minister then directed a reduction, which takes off {amount}.")
        said += [message(after, amount=rs(cut))] if cut else []
        if not self.draft.approved:
            said.append(message("This is a draft, and may change before the Board approves it."))
        return said


def explain_amounts(office: Office, draft: Draft, account: str) -> Explanation:
    """Explain an account's amounts, beside its last approved year and the usual planter's."""
    working, last = working_of(office, draft, account), None
    with office.reading() as connection:
        before = current_draft(connection, draft.crop_year - 1)
        adjusted = adjustments(connection, draft.crop_year, account=account).get(account, {})
    if before and before.approved and account_results(office, before, account):
        last = working_of(office, before, account)
    return Explanation(
        draft,
        working,
        why_premium(working, last, _usual(office, draft, working, Head.GENERAL_PREMIUM)),
        why_compensation(working, last, _usual(office, draft, working, Head.COMPENSATION)),
        adjusted,
    )


def _usual(office: Office, draft: Draft, working: AccountWorking, head: Head) -> UnitPart | None:
    """Return the growing unit's amount in a large planter's area, as a small planter has it."""
    own = unit_parts(working.amounts[head])
    if not own or own[0].insured_class not in (LARGE, POOL):
        return None
    area, land = own[0].enlarged_area, tables.registrations.c
    with office.reading() as connection:
        enlarged = enlarged_areas_in(connection, draft.crop_year)
        within = land.factory_area.in_([name for name in enlarged if enlarged[name] == area])
        query = select(land.account).where(land.crop_year == draft.crop_year, within)
        smallest = query.order_by(land.area_under_cane, land.holding).limit(_TRIES)
        accounts = list(connection.scalars(smallest))
    for account in accounts:
        if account_results(office, draft, account):
            for part in unit_parts(working_of(office, draft, account).amounts[head]):
                if (part.enlarged_area, part.insured_class) == (area, GROWING_UNIT):
                    return part
    return None
