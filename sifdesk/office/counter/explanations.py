"""Gathers what “Why this amount?” compares an account with: last year, and the usual planter."""

from typing import NamedTuple

from sqlalchemy import select

from sifdesk.law.assessment import AccountWorking
from sifdesk.law.plantations import Head
from sifdesk.law.records import GROWING_UNIT, LARGE, POOL
from sifdesk.office.assessment.explain import working_of
from sifdesk.office.assessment.stored import Draft, account_results, current_draft
from sifdesk.office.core.office import Office
from sifdesk.office.counter.reasons import Reasons, why_compensation, why_premium
from sifdesk.office.counter.working_figures import UnitPart, unit_parts
from sifdesk.office.register.rankings import enlarged_areas_in
from sifdesk.store import tables

_TRIES = 5  # small planters to look at: one may have left, or be paid through a pool


class Explanation(NamedTuple):
    """Why an account's premium and compensation are what they are in one assessment."""

    draft: Draft
    working: AccountWorking
    premium: Reasons
    compensation: Reasons


def explain_amounts(office: Office, draft: Draft, account: str) -> Explanation:
    """Explain an account's amounts, beside its last approved year and the usual planter's."""
    working, last = working_of(office, draft, account), None
    with office.reading() as connection:
        before = current_draft(connection, draft.crop_year - 1)
    if before and before.approved and account_results(office, before, account):
        last = working_of(office, before, account)
    return Explanation(
        draft,
        working,
        why_premium(working, last, _usual(office, draft, working, Head.GENERAL_PREMIUM)),
        why_compensation(working, last, _usual(office, draft, working, Head.COMPENSATION)),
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
