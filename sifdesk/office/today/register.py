"""What needs doing for the register."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import func, select

from sifdesk.language import _, ngettext
from sifdesk.office.books.succession import Stage, successions
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows
from sifdesk.office.register.late_fees import limits_of
from sifdesk.office.register.renewals import count_renewals, open_year
from sifdesk.office.today.task import Task
from sifdesk.store.tables.register import bank_changes, return_calls


def tasks(office: Office) -> Iterator[Task]:
    """Yield the bank accounts to approve, the returns owed and the renewals still to come."""
    subject, calls = _("Register"), return_calls.c
    owed = select(calls.crop_year, func.count(), func.min(calls.due_on))
    owed = owed.where(calls.received_on.is_(None)).group_by(calls.crop_year)
    with office.reading() as connection:
        requests = connection.scalar(select(func.count()).select_from(bank_changes))
        stages = [one.stage for one in successions(connection).values()]
        called = connection.execute(owed).all()
    if requests:
        text = ngettext(
            "{count} change of bank account or way of payment is waiting for approval.",
            "{count} changes of bank account or way of payment are waiting for approval.",
            requests,
        )
        yield Task(subject, text, ("register", "bank"), None, Right.APPROVE)
    if count := stages.count(Stage.NOT_APPROVED):
        text = ngettext(
            "The heirs of {count} insured are waiting for a supervisor's approval before they are "
            "paid.",
            "The heirs of {count} insureds are waiting for a supervisor's approval before they "
            "are paid.",
            count,
        )
        yield Task(subject, text, ("register", "bank"), None, Right.APPROVE)
    if count := sum(stage < Stage.NOT_APPROVED for stage in stages):
        text = ngettext(
            "{count} succession is waiting for the heirs' papers, and its payments are held.",
            "{count} successions are waiting for the heirs' papers, and their payments are held.",
            count,
        )
        yield Task(subject, text, ("register", "successions"), None, Right.KEEP_REGISTER)
    for year, count, due_on in called:
        text = ngettext(
            "{count} return called for crop year {year} has not been received.",
            "{count} returns called for crop year {year} have not been received.",
            count,
            year=year,
        )
        place = ("register", "returns", year)
        yield Task(subject, text, place, date.fromisoformat(due_on), Right.KEEP_REGISTER)
    year = open_year()
    with office.reading() as connection:
        _done, waiting = count_renewals(connection, year)
    if waiting:
        text = ngettext(
            "{count} planter has yet to renew for {year}.",
            "{count} planters have yet to renew for {year}.",
            waiting,
            year=year,
        )
        place = ("register", "renewals", year)
        yield Task(subject, text, place, _last_day(office, year), Right.KEEP_REGISTER)


def _last_day(office: Office, crop_year: int) -> date | None:
    with office.reading() as connection:
        try:
            return limits_of(connection, crop_year).for_registration()
        except BadRows:  # a year without rules
            return None
