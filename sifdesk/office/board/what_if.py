"""A scenario beside the real year. It only reads."""

from typing import NamedTuple

from sqlalchemy import select

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _, current
from sifdesk.law.assessment import AccountResult, Assessment
from sifdesk.law.missing import MissingFigures
from sifdesk.law.quantities import BasisPoints, Cents
from sifdesk.law.what_if import Scenario, supposing
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.assessment.stored import account_results, current_draft, required_draft, year_of
from sifdesk.office.board.report import added_up, by_area_and_class
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import Record, fetch, rows_as_of


class Comparison(NamedTuple):
    assessment: Assessment  # of the scenario, for its working
    real_cost: Cents  # to the Fund: all compensation, less all premiums and fees
    cost: Cents
    areas: list[Record]
    accounts: list[Record]  # those that gain or lose, the greatest gain first


def what_if(
    office: Office, crop_year: int, scenario: Scenario, progress: Progress = no_progress
) -> Comparison:
    """It starts from the books as the year's assessment read them, whatever has changed since."""
    office.require(Right.SEE_AMOUNTS)
    progress(_("Reading the books"), 0, 2)
    with office.reading() as connection:
        draft = required_draft(connection, crop_year)
        real = year_of(connection, draft)
        inputs = read_inputs(connection, crop_year, draft.as_of, draft.rules)
        named = select(tables.insureds.c.account, tables.insureds.c.name)
        names: dict[str, str] = dict(fetch(connection, named))
    progress(_("Assessing"), 1, 2)
    try:
        supposed = supposing(inputs.books, inputs.rates, scenario)
    except MissingFigures as error:
        lines = [f"- {current().say(one.what)}" for one in error.missing]
        raise Refused("\n".join([_("This scenario needs these figures too:"), *lines])) from error

    before = {row.account: _net(row) for row in account_results(office, draft)}
    after = {row.account: _net(row) for row in supposed.accounts}
    accounts: list[Record] = [
        {"account": account, "name": names.get(account), "real": before[account], "supposed": net}
        | {"gain": net - before[account]}
        for account, net in after.items()
        if net != before[account]
    ]
    accounts.sort(key=lambda row: -row["gain"])
    was, now = (
        [*by_area_and_class(units, crop_year), added_up(units, crop_year)]
        for units in (real.units, supposed.units)
    )
    areas = [
        {**new._asdict(), "real_premium": old.premium, "real_compensation": old.compensation}
        for old, new in zip(was, now, strict=True)
    ]
    return Comparison(supposed, sum(before.values()), sum(after.values()), areas, accounts)


def real_figures(office: Office, crop_year: int) -> tuple[dict[str, Cents], BasisPoints] | None:
    """The prices by class and the event threshold that a scenario starts from, once assessed."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        draft = current_draft(connection, crop_year)
        if not draft:
            return None
        fields, span = ("insured_class", "price"), ("crop_year", crop_year, crop_year)
        prices: dict[str, Cents] = dict(
            rows_as_of(connection, tables.prices, fields, draft.as_of, span)
        )
    return prices, draft.rules["rates"]["event_threshold"][0]


def _net(row: AccountResult) -> Cents:
    """What the account receives, less what it pays."""
    paid = row.general_premium + row.fire_premium + row.late_fee
    return row.compensation + row.fire_compensation - paid
