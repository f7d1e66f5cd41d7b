"""Saves an estimate with its date, and shows it later beside the outcome."""

import json
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.estimate import Estimate, Harvests
from sifdesk.law.quantities import WHOLE, BasisPoints, Cents, half_up
from sifdesk.law.records import MILLER
from sifdesk.office.assessment.stored import Draft, approvals_of, current_draft, year_of
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import require_text
from sifdesk.office.outlook.season import estimator, naming_what_is_missing, season_books
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json
from sifdesk.store.tables.assessment import (
    EstimatedArea,
    SavedEstimate,
    estimated_accounts,
    estimated_areas,
    estimates,
)


class AreaBeside(NamedTuple):
    """What an estimate expected of an area, beside what the assessment found, if there is one."""

    enlarged_area: str
    expected: BasisPoints
    premium: Cents
    compensation: Cents
    harvest: BasisPoints | None = None
    assessed: Cents | None = None  # compensation


class Saved(NamedTuple):
    """A saved estimate, with the year's outcome so far."""

    record: SavedEstimate
    areas: list[AreaBeside]
    in_use: bool  # for new advances and provisional premiums
    draft: Draft | None
    assessed: Cents | None  # all the year's compensation

    @property
    def harvests(self) -> dict[str, BasisPoints]:
        return {area.enlarged_area: area.expected for area in self.areas}

    @property
    def compensation(self) -> Cents:
        return sum(area.compensation for area in self.areas)

    @property
    def difference(self) -> Cents | None:
        return None if self.assessed is None else self.assessed - self.compensation


def save_estimate(office: Office, crop_year: int, harvests: Harvests, note: str) -> int:
    """Save an estimate under today's date, and return its number. Nothing is posted."""
    office.require(Right.ASSESS)
    note, books = require_text("note", note), estimator(office, crop_year).books
    estimate = books.estimate(harvests)
    with office.changing(Right.ASSESS, "save estimate", str(crop_year)) as change:
        if approvals_of(change.connection, crop_year):
            raise Refused(_("Crop year {year} is already approved.", year=crop_year))
        number = (change.connection.scalar(select(func.max(estimates.c.number))) or 0) + 1
        change.add(
            SavedEstimate(
                number=number,
                crop_year=crop_year,
                day=today(),
                note=note,
                as_of=books.as_of,
                rules=as_json(books.rules),
            )
        )
        areas = []
        for area, harvest in estimate.harvests.items():
            units = [unit for unit in estimate.units if unit.enlarged_area == area]
            premium = sum(unit.general_premium for unit in units)
            areas.append((number, area, harvest, premium, sum(unit.compensation for unit in units)))
        change.insert(estimated_areas, areas)
        accounts = [
            (number, row.account, row.general_premium, row.fire_premium, row.compensation)
            for row in estimate.accounts
        ]
        change.insert(estimated_accounts, accounts)
    return number


def withdraw_estimate(office: Office, number: int, reason: str) -> None:
    """Withdraw an estimate. What has been charged or advanced on it stays as it is."""
    with office.changing(Right.ASSESS, "withdraw estimate", str(number)) as change:
        record = get(change.connection, SavedEstimate, number)
        if not record or record.withdrawn:
            raise Refused(_("This has already been withdrawn."))
        change.save(replace(record, withdrawn=require_text("reason", reason)))


def saved_estimates(office: Office, crop_year: int) -> list[Saved]:
    """Return a crop year's estimates, the latest first."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        records = read(connection, SavedEstimate, estimates.c.crop_year == crop_year)[::-1]
        draft = current_draft(connection, crop_year) if records else None
        found = _outcomes(connection, draft) if draft else {}
        standing = next((record for record in records if not record.withdrawn), None)
        assessed = sum(paid for _harvest, paid in found.values()) if draft else None
        return [
            Saved(record, _areas(connection, record, found), record is standing, draft, assessed)
            for record in records
        ]


def worked_again(office: Office, saved: Saved) -> Estimate:
    """Work a saved estimate out from the books as they stood then, for its working."""
    office.require(Right.SEE_AMOUNTS)
    record = saved.record
    with office.reading() as connection, naming_what_is_missing(record.crop_year):
        books = season_books(connection, record.crop_year, record.as_of, json.loads(record.rules))
    return books.estimate(saved.harvests)


def _areas(
    connection: Connection, record: SavedEstimate, found: dict[str, tuple[BasisPoints, Cents]]
) -> list[AreaBeside]:
    return [
        AreaBeside(
            row.enlarged_area,
            row.percent,
            row.general_premium,
            row.compensation,
            *found.get(row.enlarged_area, (None, None)),
        )
        for row in read(connection, EstimatedArea, estimated_areas.c.number == record.number)
    ]


def _outcomes(connection: Connection, draft: Draft) -> dict[str, tuple[BasisPoints, Cents]]:
    """Return each area's assessed harvest, which is the planters', and its compensation."""
    units, found = year_of(connection, draft).units, {}
    for area in {unit.enlarged_area for unit in units}:
        own = [unit for unit in units if unit.enlarged_area == area]
        planters = [unit for unit in own if unit.insured_class != MILLER]
        accrued = sum(unit.sugar_accrued for unit in planters)
        harvest = half_up(accrued * WHOLE, sum(unit.insurable_sugar for unit in planters) or 1)
        found[area] = (harvest, sum(unit.compensation for unit in own))
    return found
