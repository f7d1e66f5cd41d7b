"""Drafting a crop year's assessment."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _, current
from sifdesk.law.assessment import Assessment
from sifdesk.law.checks import checks_of
from sifdesk.law.checks.check import Check
from sifdesk.law.messages import N_
from sifdesk.law.missing import Missing, MissingFigures
from sifdesk.office.assessment.inputs import INPUT_TABLES, Inputs, read_inputs
from sifdesk.office.assessment.stored import (
    Draft,
    Year,
    approvals_of,
    correction_draft,
    current_draft,
    inputs_have_changed,
    last_draft_number,
    required_draft,
    year_of,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stored_working import freeze_text
from sifdesk.office.rates.in_force import Rules, rules_in_force
from sifdesk.store import tables
from sifdesk.store.journal import Change, head, last_change_to
from sifdesk.store.rows import Row, as_json, json_bytes

_PLACES = {
    "rates": N_("Settings > Rates"),
    "prices": N_("Crop year > Prices and rankings"),
    "rankings": N_("Crop year > Prices and rankings"),
    "yields": N_("Crop year > Prices and rankings"),
}


class CannotAssess(Refused):
    def __init__(self, crop_year: int, missing: Sequence[Missing]) -> None:
        lines = [_("Crop year {year} cannot be assessed without these:", year=crop_year)]
        lines += [f"- {current().say(one.what)}. {where_to_enter(one)}" for one in missing]
        super().__init__("\n".join(lines))
        self.missing = missing


def where_to_enter(missing: Missing) -> str:
    book = missing.where.book
    place = _(_PLACES.get(book, N_("Crop year > Returns in")))
    if book == "rates":
        return _(
            "Enter it in {place}, or import it as {rate} in the rates book.",
            place=place,
            rate=missing.where.key[0],
        )
    return _("Enter it in {place}, or import it in the {book} book.", place=place, book=book)


class Computed(NamedTuple):
    assessment: Assessment
    checks: list[Row]  # as they are stored
    results: str  # a digest of all that is stored


def compute(inputs: Inputs, progress: Progress) -> Computed:
    progress(_("Assessing"), 1, 4)
    assessment = Assessment(inputs.books, inputs.rates)
    progress(_("Checking the figures"), 2, 4)
    checks = [_check_row(number, check) for number, check in enumerate(checks_of(assessment), 1)]
    results = [assessment.units, assessment.accounts, assessment.event_tests, checks]
    return Computed(assessment, checks, hashlib.sha256(json_bytes(results)).hexdigest())


def assess(office: Office, crop_year: int, progress: Progress = no_progress) -> Year:
    """Stores a new draft, unless the last one still stands.

    For an approved year whose inputs have changed, the draft is its correction.
    """
    office.require(Right.SEE_AMOUNTS)
    progress(_("Reading the books"), 0, 4)
    try:
        with office.reading() as connection:
            draft = current_draft(connection, crop_year)
            if draft and draft.approved and not inputs_have_changed(office, connection, draft):
                return year_of(connection, draft)
            office.require(Right.ASSESS)
            as_of, rules = head(connection), rules_in_force(connection, crop_year)
            inputs = read_inputs(connection, crop_year, as_of, rules)
        computed = compute(inputs, progress)
    except MissingFigures as error:
        raise CannotAssess(crop_year, error.missing) from error

    progress(_("Storing the draft"), 3, 4)
    with office.changing(Right.ASSESS, "assess", str(crop_year)) as change:
        drafted = last_draft_number(change.connection, crop_year)
        draft = draft_in_hand(change.connection, crop_year) if drafted else None
        same = draft and (draft.fingerprint, draft.results) == (
            inputs.fingerprint,
            computed.results,
        )
        if not (draft and same and (draft.approved or later_years_stand(change.connection, draft))):
            store_draft(change, inputs, computed, as_of, rules)
    with office.reading() as connection:
        return year_of(connection, draft_in_hand(connection, crop_year))


def draft_in_hand(connection: Connection, crop_year: int) -> Draft:
    return correction_draft(connection, crop_year) or required_draft(connection, crop_year)


def later_years_stand(connection: Connection, draft: Draft) -> bool:
    """Whether the approved years after a correction read what they did when it was drafted."""
    latest, year = last_change_to(connection, INPUT_TABLES), draft.crop_year + 1
    while draft.version > 1 and latest > draft.as_of and approvals_of(connection, year):
        rules = rules_in_force(connection, year)
        then, now = (read_inputs(connection, year, at, rules) for at in (draft.as_of, latest))
        new_rates = last_change_to(connection, [tables.rates]) > draft.as_of
        if new_rates or then.fingerprint != now.fingerprint:
            return False
        year += 1
    return True


def store_draft(
    change: Change, inputs: Inputs, computed: Computed, as_of: int, rules: Rules
) -> int:
    """Returns its number."""
    assessment, checks, results = computed
    crop_year = inputs.books.crop_year
    key = (crop_year, last_draft_number(change.connection, crop_year) + 1)
    change.insert(tables.drafts, [(*key, as_of, inputs.fingerprint, results, as_json(rules))])
    for table, rows in (
        (tables.assessed_units, assessment.units),
        (tables.assessed_accounts, [_flags(a, 1) for a in assessment.accounts]),
        (tables.event_tests, [_flags(test, 2) for test in assessment.event_tests]),
        (tables.checks, checks),
    ):
        change.insert(table, [(*key, *row) for row in rows])
    return key[1]


def _flags(row: Row, count: int) -> Row:
    """The row with its last `count` truths as the integers that the tables hold."""
    return (*row[:-count], *map(int, row[-count:]))


def _check_row(number: int, check: Check) -> Row:
    text, source = as_json(freeze_text(check.message)), as_json(check.source)
    mark = hashlib.sha256(f"{check.kind}{source}{text}".encode()).hexdigest()[:24]
    return (number, mark, check.kind, check.account, check.holding, text, source, str(check.weight))
