"""Compares a scenario with the real crop year, and stores nothing."""

from typing import NamedTuple

from sqlalchemy import select

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _, current
from sifdesk.law.assessment import AccountResult, Assessment
from sifdesk.law.missing import MissingFigures
from sifdesk.law.quantities import BasisPoints, Cents
from sifdesk.law.what_if import Scenario, assess_scenario
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.assessment.stored import account_results, current_draft, required_draft, year_of
from sifdesk.office.board.report import by_area_and_class, experience_of, total_of
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import fetch, rows_as_of


class AreaChange(NamedTuple):
    """A scenario's amounts for one area and class, and how much more they are than the real."""

    enlarged_area: str  # empty for the total
    insured_class: str
    premium: Cents
    compensation: Cents
    more_premium: Cents
    more_compensation: Cents


class AccountChange(NamedTuple):
    """What an account receives, less what it pays, in the real year and in a scenario."""

    account: str
    name: str
    real: Cents
    scenario: Cents

    @property
    def gain(self) -> Cents:
        return self.scenario - self.real


class RealFigures(NamedTuple):
    """The figures that a scenario starts from."""

    prices: dict[str, Cents]  # by class
    event_threshold: BasisPoints


class Comparison(NamedTuple):
    """A scenario beside the real year."""

    assessment: Assessment  # of the scenario, for its working
    real_cost: Cents  # to the Fund: all compensation, less all premiums and fees
    cost: Cents
    areas: list[AreaChange]
    accounts: list[AccountChange]  # those that gain or lose, the greatest gain first


def what_if(
    office: Office, crop_year: int, scenario: Scenario, progress: Progress = no_progress
) -> Comparison:
    """Assess a scenario, and compare it with the real year.

    It starts from the books as the year's assessment read them, whatever has changed since.
    """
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
        supposed = assess_scenario(inputs.books, inputs.rates, scenario)
    except MissingFigures as error:
        lines = [f"- {current().say(one.what)}" for one in error.missing]
        raise Refused("\n".join([_("This scenario needs these figures too:"), *lines])) from error

    before = {row.account: _net(row) for row in account_results(office, draft)}
    after = {row.account: _net(row) for row in supposed.accounts}
    accounts = [
        AccountChange(account, names[account], before[account], net)
        for account, net in after.items()
        if net != before[account]
    ]
    accounts.sort(key=lambda row: -row.gain)
    was, now = (
        [*by_area_and_class(rows, crop_year), total_of(rows, crop_year)]
        for rows in (experience_of(real.units, crop_year), experience_of(supposed.units, crop_year))
    )
    areas = [
        AreaChange(
            new.enlarged_area,
            new.insured_class,
            new.premium,
            new.compensation,
            more_premium=new.premium - old.premium,
            more_compensation=new.compensation - old.compensation,
        )
        for old, new in zip(was, now, strict=True)
    ]
    return Comparison(supposed, sum(before.values()), sum(after.values()), areas, accounts)


def real_figures(office: Office, crop_year: int) -> RealFigures | None:
    """Return the figures with which a crop year was assessed, or None if it has not been."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        draft = current_draft(connection, crop_year)
        if not draft:
            return None
        fields, span = ("insured_class", "price"), ("crop_year", crop_year, crop_year)
        prices: dict[str, Cents] = dict(
            rows_as_of(connection, tables.prices, fields, draft.as_of, span)
        )
    return RealFigures(prices, draft.rules["rates"]["event_threshold"][0])


def _net(row: AccountResult) -> Cents:
    """Return what the account receives, less what it pays."""
    paid = row.general_premium + row.fire_premium + row.late_fee
    return row.compensation + row.fire_compensation - paid
