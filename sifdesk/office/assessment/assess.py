"""Drafts a crop year's assessment."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _, current
from sifdesk.law.assessment import Assessment
from sifdesk.law.messages import N_
from sifdesk.law.missing import Missing, MissingFigures
from sifdesk.office.assessment.checks import CheckRow, check_row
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
from sifdesk.office.rates.holidays import days_corrected_since, enter_proposals
from sifdesk.office.rates.in_force import Rules, rules_in_force
from sifdesk.store import tables
from sifdesk.store.journal import Change, head, last_change_to
from sifdesk.store.rows import as_json, json_bytes
from sifdesk.store.tables.assessment import StoredDraft

_PLACES = {
    "rates": N_("Settings > Rates"),
    "prices": N_("Crop year > Prices and rankings"),
    "rankings": N_("Crop year > Prices and rankings"),
    "yields": N_("Crop year > Prices and rankings"),
}


class CannotAssess(Refused):
    """A refusal that lists every missing figure, and where to enter it."""

    def __init__(self, crop_year: int, missing: Sequence[Missing]) -> None:
        lines = [_("Crop year {year} cannot be assessed without these:", year=crop_year)]
        lines += [f"- {current().say(one.what)}. {where_to_enter(one)}" for one in missing]
        super().__init__("\n".join(lines))
        self.missing = missing


def where_to_enter(missing: Missing) -> str:
    """Return a sentence that says where a missing figure is entered."""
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
    """An assessment and its checks, before they are stored."""

    assessment: Assessment
    checks: list[CheckRow]
    results: str  # a digest of all that is stored


def compute(inputs: Inputs, progress: Progress) -> Computed:
    """Assess the inputs and check the result, storing nothing."""
    from sifdesk.law.checks.year import checks_of  # NumPy would slow the start

    progress(_("Assessing"), 1, 4)
    assessment = Assessment(inputs.books, inputs.rates)
    progress(_("Checking the figures"), 2, 4)
    checks = [check_row(number, check) for number, check in enumerate(checks_of(assessment), 1)]
    digested = [row.digested for row in checks]
    results = [assessment.units, assessment.accounts, assessment.event_tests, digested]
    return Computed(assessment, checks, hashlib.sha256(json_bytes(results)).hexdigest())


def assess(
    office: Office,
    crop_year: int,
    progress: Progress = no_progress,
    kept: list[object] | None = None,
) -> Year:
    """Store a new draft, unless the last one still stands.

    For an approved year whose inputs have changed, the draft is its correction. All that was read
    and worked out is added to `kept`, for a caller that will not wait for it to be freed.
    """
    office.require(Right.SEE_AMOUNTS)
    progress(_("Reading the books"), 0, 4)
    try:
        with office.reading() as connection:
            draft = current_draft(connection, crop_year)
            if draft and draft.approved and not inputs_have_changed(connection, draft):
                return year_of(connection, draft)
            office.require(Right.ASSESS)
            as_of, rules = head(connection), rules_in_force(connection, crop_year)
            inputs = read_inputs(connection, crop_year, as_of, rules)
        computed = compute(inputs, progress)
    except MissingFigures as error:
        raise CannotAssess(crop_year, error.missing) from error
    if kept is not None:
        kept.append(computed)

    progress(_("Storing the draft"), 3, 4)
    with office.changing(Right.ASSESS, "assess", str(crop_year)) as change:
        drafted = last_draft_number(change.connection, crop_year)
        draft = latest_draft(change.connection, crop_year) if drafted else None
        same = (
            draft
            and not draft.sent_back
            and (draft.fingerprint, draft.results)
            == (
                inputs.fingerprint,
                computed.results,
            )
        )
        if not (draft and same and (draft.approved or later_years_stand(change.connection, draft))):
            store_draft(change, inputs, computed, as_of, rules)
    with office.reading() as connection:
        return year_of(connection, latest_draft(connection, crop_year))


def latest_draft(connection: Connection, crop_year: int) -> Draft:
    """Return the drafted correction if there is one, and otherwise the current draft."""
    return correction_draft(connection, crop_year) or required_draft(connection, crop_year)


def later_years_stand(connection: Connection, draft: Draft) -> bool:
    """Tell whether the approved years after a correction are unchanged since it was drafted."""
    latest, year = last_change_to(connection, INPUT_TABLES), draft.crop_year + 1
    while draft.version > 1 and latest > draft.as_of and approvals_of(connection, year):
        rules = rules_in_force(connection, year)
        then, now = (read_inputs(connection, year, at, rules) for at in (draft.as_of, latest))
        new_rates = last_change_to(connection, [tables.rates]) > draft.as_of
        new_holidays = days_corrected_since(connection, draft.as_of)
        if new_rates or new_holidays or then.fingerprint != now.fingerprint:
            return False
        year += 1
    return True


def store_draft(
    change: Change, inputs: Inputs, computed: Computed, as_of: int, rules: Rules
) -> int:
    """Store an assessment as the crop year's next draft, and return its number."""
    assessment, checks, results = computed
    crop_year = inputs.books.crop_year
    number = last_draft_number(change.connection, crop_year) + 1
    enter_proposals(change, crop_year)
    change.add(
        StoredDraft(
            crop_year=crop_year,
            draft=number,
            as_of=as_of,
            fingerprint=inputs.fingerprint,
            results=results,
            rules=as_json(rules),
        )
    )
    # An island has many accounts, so these go in as tuples, with each truth as 0 or 1.
    accounts = [(*amounts, int(in_event_year)) for *amounts, in_event_year in assessment.accounts]
    tests = [(*test, int(met), int(declared)) for *test, met, declared in assessment.event_tests]
    for table, rows in (
        (tables.assessed_units, assessment.units),
        (tables.assessed_accounts, accounts),
        (tables.event_tests, tests),
        (tables.checks, checks),
    ):
        change.insert(table, [(crop_year, number, *row) for row in rows])
    return number
