"""The next steps of each crop year in hand."""

from collections.abc import Iterator
from datetime import date

from sifdesk.language import _, current
from sifdesk.office.office import Office
from sifdesk.office.today.task import Task
from sifdesk.office.year_status import Step, YearStatus, crop_years, year_status


def tasks(office: Office) -> Iterator[Task]:
    every, working = crop_years(office)
    if not every:
        text = _("Import the Board's books to begin.")
        yield Task(_("Books"), text, ("books",))
    for crop_year in working:
        subject = _("Crop year {year}", year=crop_year)
        for step, text in _steps(year_status(office, crop_year)):
            yield Task(subject, text, ("crop-year", crop_year, step), _deadline(crop_year, step))


def _deadline(crop_year: int, step: Step) -> date | None:
    if step == Step.EVENT_TEST:
        return date(crop_year + 2, 2, 28)  # section 25(1)
    if step == Step.PRICES:
        return date(crop_year, 12, 31)  # section 47(1)
    return None


def _steps(status: YearStatus) -> Iterator[tuple[Step, str]]:
    year = status.year
    if year and status.approved:
        if status.changed:
            yield Step.APPROVAL, year.draft.change_warning
        if not status.letters_written:
            yield Step.LETTERS, _("Print the letters.")
        return
    if waiting := status.to_harvest - status.returned:
        yield Step.RETURNS, _("Holdings with no harvest return yet: {count}.", count=waiting)
    for step in (Step.RETURNS, Step.PRICES):
        if missing := status.missing_at(step):
            first = current().say(missing[0].what)
            yield step, _("Missing figures: {count}. {first}.", count=len(missing), first=first)
    for check in status.event_checks if status.returned else ():
        yield Step.EVENT_TEST, current().say(check.message)
    if status.missing:
        return
    if year is None:
        yield Step.DRAFT, _("Draft the assessment.")
    elif status.changed:
        yield Step.DRAFT, year.draft.change_warning
    elif count := len(year.open_checks):
        yield Step.CHECKS, _("Open checks to look into before approval: {count}.", count=count)
    else:
        yield Step.APPROVAL, _("The draft is ready for approval.")
