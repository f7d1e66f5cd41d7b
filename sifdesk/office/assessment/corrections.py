"""Works out who would gain and lose by correcting an approved year, and the years after it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.errors import no_progress
from sifdesk.language import _, ngettext
from sifdesk.law.assessment import UnitResult
from sifdesk.law.missing import MissingFigures
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import ApprovedUnit, UnitKey
from sifdesk.office.assessment.assess import CannotAssess, compute
from sifdesk.office.assessment.checks import StoredCheck
from sifdesk.office.assessment.differences import Difference as Difference
from sifdesk.office.assessment.differences import Effect, effect_of
from sifdesk.office.assessment.differences import differences as differences
from sifdesk.office.assessment.inputs import INPUT_TABLES, last_change_to_inputs, read_inputs
from sifdesk.office.assessment.live_checks import live_checks, with_live_checks
from sifdesk.office.assessment.stored import (
    Draft,
    Year,
    books_have_changed,
    correction_draft,
    current_draft,
    effect_of_todays_books,
    effect_of_todays_reading,
    inputs_have_changed,
    stored_accounts,
    stored_units,
    what_would_alter,
    year_of,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store.journal import last_change_to
from sifdesk.store.tables import acceptances


class Correction(NamedTuple):
    """A drafted correction, with all that it would change."""

    year: Year
    differences: list[Difference]  # those of later years too
    later_years: list[int]  # approved already, and with rankings that change
    later_checks: list[StoredCheck]

    @property
    def open_checks(self) -> list[StoredCheck]:
        return [*self.year.open_checks, *self.later_checks]


def _key(unit: UnitResult) -> UnitKey:
    return UnitKey(unit.enlarged_area, unit.insured_class, unit.account)


def rankings_differ(before: Sequence[UnitResult], after: Sequence[UnitResult]) -> bool:
    old = {_key(unit): unit.ranking for unit in before}
    return any(old.get(_key(unit), unit.ranking) != unit.ranking for unit in after)


def later_approved(connection: Connection, crop_year: int) -> Iterator[Draft]:
    """Yield the approved years that follow this one without a gap."""
    while (draft := current_draft(connection, crop_year + 1)) and draft.approved:
        yield draft
        crop_year += 1


def correction_of(office: Office, crop_year: int) -> Correction | None:
    """Return the correction that awaits approval, if the approved year is still out of date."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        in_force, draft = (
            read(connection, crop_year) for read in (current_draft, correction_draft)
        )
        if not (in_force and draft and inputs_have_changed(connection, in_force)):
            return None
        years = (draft, *later_approved(connection, crop_year))
        live = [live_checks(connection, one.crop_year) for one in years]
        return office.remembered(
            f"correction {crop_year}",
            (draft, last_change_to(connection, [*INPUT_TABLES, acceptances]), live),
            lambda: _correction(connection, in_force, draft),
        )


def alteration(office: Office, draft: Draft) -> list[Difference] | None:
    """Return what today's books would alter in an approved year, or None if they lack a figure."""
    with office.reading() as connection:
        year, rules = draft.crop_year, rules_in_force(connection, draft.crop_year)
        return office.remembered(
            f"alters {year}",
            (draft.key, last_change_to_inputs(connection, year)),
            lambda: what_would_alter(connection, *draft.key, rules),
        )


def what_it_alters(draft: Draft, altered: Sequence[Difference] | None) -> str:
    """Return the warning that the books have changed, with what a correction would do."""
    effect = None if altered is None else effect_of(one.gain for one in altered)
    return f"{draft.change_warning} {_in_words(effect)}"


def out_of_date_warning(office: Office, draft: Draft) -> str:
    """Say what a correction of an approved year would alter, or return "" if it alters nothing.

    The answer is kept, so the year is assessed only once for as long as its inputs stand.
    """
    with office.reading() as connection:
        if not books_have_changed(connection, draft):
            effect = effect_of_todays_reading(connection, draft)
            cause = _(
                "Crop year {year} was approved under an earlier reading of the Act. It stays as it "
                "was approved.",
                year=draft.crop_year,
            )
            return "" if effect and not effect.accounts else f"{cause} {_in_words(effect)}"
        effect = effect_of_todays_books(connection, *draft.key)
    return "" if effect and not effect.accounts else f"{draft.change_warning} {_in_words(effect)}"


def _in_words(effect: Effect | None) -> str:
    if effect is None:
        return _("With those changes, the year could not be assessed.")
    if not effect.accounts:
        return _("No amount changes.")
    return ngettext(
        "A correction would alter {count} account, with gains of {gains} and losses of {losses}.",
        "A correction would alter {count} accounts, with gains of {gains} and losses of {losses}.",
        effect.accounts,
        gains=Quantity(effect.gains, Measure.RUPEES),
        losses=Quantity(effect.losses, Measure.RUPEES),
    )


def _correction(connection: Connection, in_force: Draft, draft: Draft) -> Correction:
    year = year_of(connection, draft)
    before, after = (stored_accounts(connection, one) for one in (in_force, draft))
    correction = Correction(year, differences(draft.crop_year, before, after), [], [])
    units = year.units
    for later in later_approved(connection, draft.crop_year):
        previous = [
            ApprovedUnit(*_key(u), u.ranking, u.general_premium, u.compensation) for u in units
        ]
        try:
            rules = rules_in_force(connection, later.crop_year)
            inputs = read_inputs(connection, later.crop_year, draft.as_of, rules)
            books = replace(inputs.books, previous_year=sorted(previous))
            assessment, checks, _results = compute(inputs._replace(books=books), no_progress)
        except MissingFigures as error:
            raise CannotAssess(later.crop_year, error.missing) from error
        units = assessment.units
        if not rankings_differ(stored_units(connection, later), units):
            break
        before = stored_accounts(connection, later)
        correction.differences.extend(differences(later.crop_year, before, assessment.accounts))
        correction.later_years.append(later.crop_year)
        raised = with_live_checks(connection, later.crop_year, checks)
        correction.later_checks.extend(check for check in raised if check.is_open)
    return correction
