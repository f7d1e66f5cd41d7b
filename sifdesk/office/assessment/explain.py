"""Finds the working of an account: as stored for an approved year, or done again for a draft."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.assessment import AccountWorking, Assessment
from sifdesk.law.compensation import UNIT_COMPENSATION
from sifdesk.law.premium import UNIT_PREMIUM
from sifdesk.law.records import UnitKey
from sifdesk.law.working import AnyFigure, Source, steps
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.assessment.source_rows import Origins
from sifdesk.office.assessment.stored import Draft, account_results, required_draft
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stored_working import thaw_workings
from sifdesk.store.records import read
from sifdesk.store.rows import attachment, with_key
from sifdesk.store.tables.assessment import StoredWorking
from sifdesk.store.tables.books import Registration


def draft_of(office: Office, crop_year: int) -> Draft:
    """Return the crop year's current draft, or refuse if it has not been assessed."""
    with office.reading() as connection:
        return required_draft(connection, crop_year)


def require_assessed(office: Office, draft: Draft, account: str) -> None:
    """Refuse an account that is not in this draft."""
    if not account_results(office, draft, account):
        raise Refused(
            _(
                "Account {account} is not in the assessment of crop year {year}.",
                account=account,
                year=draft.crop_year,
            )
        )


def working_of(office: Office, draft: Draft, account: str) -> AccountWorking:
    require_assessed(office, draft, account)
    return next(workings_of(office, draft, [account]))


def workings_of(office: Office, draft: Draft, accounts: Iterable[str]) -> Iterator[AccountWorking]:
    """Yield the working of each account. This is quickest with the accounts in order."""
    office.require(Right.SEE_AMOUNTS)
    if not draft.approved:
        assessment = office.remembered(
            "assessment", draft.key, lambda: _assess_again(office, draft)
        )
        yield from map(assessment.working, accounts)
        return
    with office.reading() as connection:
        runs = read(connection, StoredWorking, *with_key(StoredWorking.table, draft.key))
    thawed: dict[str, AccountWorking] = {}
    for account in accounts:
        if account not in thawed:
            digest = runs[bisect_right(runs, account, key=lambda run: run.first_account) - 1].digest
            with office.reading() as connection:
                thawed = thaw_workings(attachment(connection, digest))
        yield thawed[account]


def unit_working(office: Office, draft: Draft, unit: UnitKey) -> list[AnyFigure]:
    """Return a unit's premium and compensation, from the working of an account in it."""
    account = unit.account
    if not account:
        members = Origins(office, draft).rows(Source("registrations", (draft.crop_year,), unit))
        account = next(held.account for held in members if isinstance(held, Registration))
    figures = steps(working_of(office, draft, account).amounts)
    labels = (UNIT_PREMIUM, UNIT_COMPENSATION)
    return [step for step in figures if step.about == unit.name and step.label in labels]


def _assess_again(office: Office, draft: Draft) -> Assessment:
    with office.reading() as connection:
        inputs = read_inputs(connection, draft.crop_year, draft.as_of, draft.rules)
    assessment = Assessment(inputs.books, inputs.rates)
    if assessment.accounts != account_results(office, draft):
        raise Refused(
            _(
                "The books have changed since crop year {year} was drafted. Assess it again.",
                year=draft.crop_year,
            )
        )
    return assessment
