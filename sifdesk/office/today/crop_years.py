"""Lists the next steps of each crop year that is being worked on."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import Connection

from sifdesk.language import _, current, ngettext
from sifdesk.law.checks.check import Weight
from sifdesk.office.assessment.corrections import out_of_date_warning
from sifdesk.office.assessment.deadlines import last_day_for_price, last_day_to_declare
from sifdesk.office.assessment.inputs import last_change_to_inputs
from sifdesk.office.assessment.stored import (
    Draft,
    correction_draft,
    current_draft,
    inputs_have_changed,
    must_be_assessed_again,
    required_draft,
)
from sifdesk.office.core.cache import cached, last_change
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.crop_year.status import (
    Step,
    YearStatus,
    crop_years,
    letters_are_issued,
    year_status,
)
from sifdesk.office.today import corrections
from sifdesk.office.today.task import Task
from sifdesk.store import tables
from sifdesk.store.tables.letters import letters

_RIGHTS = {Step.APPROVAL: Right.APPROVE}


def tasks(office: Office) -> Iterator[Task]:
    every, working = crop_years(office)
    if not every:
        text = _("Import the Board's books to begin.")
        yield Task(_("Books"), text, ("books",), right=Right.KEEP_REGISTER)
    if not office.may(Right.SEE_AMOUNTS):
        return
    unapproved: set[int] = set()
    for crop_year in working:
        subject = _("Crop year {year}", year=crop_year)
        if (found := _after_approval(office, crop_year)) is not None:
            for step, text, right in found:
                yield Task(subject, text, ("crop-year", crop_year, step), right=right)
            continue
        status = year_status(office, crop_year)
        for step, text in _steps(status, awaits_rankings=crop_year - 1 in unapproved):
            deadline, right = _deadline(office, crop_year, step), _RIGHTS.get(step, Right.ASSESS)
            yield Task(subject, text, ("crop-year", crop_year, step), deadline, right)
        unapproved.add(crop_year)
    yield from corrections.tasks(office)


def _after_approval(office: Office, crop_year: int) -> list[tuple[Step, str, Right]] | None:
    """Return what is left to do in a crop year, or None if it is not approved."""
    with office.reading() as connection:
        is_approved, changed, written = _standing(connection, crop_year)
        draft = required_draft(connection, crop_year) if changed else None
    if not is_approved:
        return None
    found = [(Step.APPROVAL, *one) for one in _alterations(office, draft)] if draft else []
    if not written:
        found.append((Step.LETTERS, _("Print the letters."), Right.ISSUE_LETTERS))
    return found


def _last_changes(connection: Connection, crop_year: int) -> tuple[int, int]:
    signed_or_sent = last_change(connection, (tables.approvals, letters))
    return last_change_to_inputs(connection, crop_year), signed_or_sent


@cached(_last_changes)
def _standing(connection: Connection, crop_year: int) -> tuple[bool, bool, bool]:
    """Tell whether a year is approved and, if so, is out of date, and has had its letters."""
    draft = current_draft(connection, crop_year)
    if not (draft and draft.approved):
        return False, False, False
    changed = must_be_assessed_again(connection, draft)
    return True, changed, letters_are_issued(connection, *draft.key)


def _alterations(office: Office, draft: Draft) -> Iterator[tuple[str, Right]]:
    """Yield warnings that an approved year is out of date, which an auditor should see too."""
    if warning := out_of_date_warning(office, draft):
        yield warning, Right.SEE_AMOUNTS
    with office.reading() as connection:
        correction = correction_draft(connection, draft.crop_year)
        if correction and correction.sent_back:
            yield correction.change_warning, Right.ASSESS
        elif correction and not inputs_have_changed(connection, correction):
            yield _("A correction has been drafted and is waiting for approval."), Right.APPROVE


def _deadline(office: Office, crop_year: int, step: Step) -> date | None:
    if step == Step.EVENT_TEST:
        return last_day_to_declare(office, crop_year)
    if step == Step.PRICES:
        return last_day_for_price(office, crop_year)
    return None


def _steps(status: YearStatus, *, awaits_rankings: bool) -> Iterator[tuple[Step, str]]:
    """Yield what is to be done next, and at which step.

    Rankings that will follow from approving the year before are nobody's task yet.
    """
    year = status.year
    if waiting := status.to_harvest - status.returned:
        yield (
            Step.RETURNS,
            ngettext(
                "{count} holding has no harvest return yet.",
                "{count} holdings have no harvest return yet.",
                waiting,
            ),
        )
    for step in (Step.RETURNS, Step.PRICES):
        missing = status.missing_at(step)
        if missing := [m for m in missing if not (awaits_rankings and m.where.book == "rankings")]:
            first = current().say(missing[0].what)
            yield (
                step,
                ngettext(
                    "{count} figure is missing: {first}.",
                    "{count} figures are missing. The first is: {first}.",
                    len(missing),
                    first=first,
                ),
            )
    for check in status.event_checks if status.returned else ():
        if check.weight != Weight.NOTE:
            yield Step.EVENT_TEST, current().say(check.message)
    if status.missing:
        return
    if year is None:
        yield Step.DRAFT, _("Draft the assessment.")
    elif status.changed:
        yield Step.DRAFT, year.draft.change_warning
    elif count := len(year.open_checks):
        yield (
            Step.CHECKS,
            ngettext(
                "{count} open check must be looked into before approval.",
                "{count} open checks must be looked into before approval.",
                count,
            ),
        )
    else:
        yield Step.APPROVAL, _("The draft is ready for approval.")
