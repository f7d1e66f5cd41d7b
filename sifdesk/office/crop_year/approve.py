"""Accepts checks, and makes a draft or a correction final."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from sqlalchemy import Connection

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _, current
from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Weight
from sifdesk.law.missing import MissingFigures
from sifdesk.law.time_limits import first_day
from sifdesk.office.assessment.assess import CannotAssess, compute, later_years_stand, store_draft
from sifdesk.office.assessment.checks import StoredCheck, check_row, check_rows
from sifdesk.office.assessment.corrections import later_approved, rankings_differ
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.assessment.stored import (
    Draft,
    Year,
    checks_of_draft,
    correction_draft,
    inputs_have_changed,
    required_draft,
    stored_units,
    year_of,
)
from sifdesk.office.assessment.unconfirmed_fires import refuse_authors
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stored_working import freeze_workings
from sifdesk.office.crop_year.brief import keep_brief
from sifdesk.office.crop_year.two_people import refuse_own_entries
from sifdesk.office.money.measures import post_year
from sifdesk.office.money.payment_runs import post_transport_allowances
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store import tables
from sifdesk.store.journal import Change, head
from sifdesk.store.tables.assessment import Acceptance, Approval, StoredWorking

_ACCOUNTS_AT_A_TIME = 200  # to a frozen attachment: small enough to open at the counter


def accept_checks(office: Office, crop_year: int, marks: Collection[str], reason: str) -> None:
    """Record a supervisor's reason for letting these open checks stand."""
    with office.changing(Right.APPROVE, "accept", str(crop_year)) as change:
        draft = _awaiting_approval(office, change.connection, crop_year)
        chosen = [c for c in _open_checks(office, change.connection, draft) if c.mark in marks]
        _accept(office, change, draft, chosen, reason)


def approve(
    office: Office, crop_year: int, accept: str | None = None, progress: Progress = no_progress
) -> Year:
    """Work the year out afresh, and make it final if that gives the draft exactly.

    `accept` is the reason for accepting any checks that are still open.
    """
    office.require(Right.APPROVE)
    if refusal := not_begun(crop_year):
        raise Refused(refusal)
    progress(_("Reading the books"), 0, 4)
    try:
        with office.reading() as connection:
            draft = _awaiting_approval(office, connection, crop_year)
            office.refuse_own_work(draft.prepared.who)
            inputs = read_inputs(connection, crop_year, head(connection), draft.rules)
            is_stale = inputs.fingerprint != draft.fingerprint
            if is_stale or draft.sent_back or inputs_have_changed(connection, draft):
                raise Refused(draft.change_warning)
            checks = _open_checks(office, connection, draft)
            _refuse_unless_acceptable(checks, accept)
            refuse_own_entries(office, connection, checks)
        assessment, _checks, results = compute(inputs, progress)
    except MissingFigures as error:
        raise Refused(draft.change_warning) from error
    if results != draft.results:
        raise Refused(draft.change_warning)

    frozen = _frozen_workings(assessment, progress)

    with office.changing(Right.APPROVE, "approve", str(crop_year)) as change:
        connection = change.connection
        latest = _awaiting_approval(office, connection, crop_year)
        changed = latest != draft or inputs_have_changed(connection, draft)
        if changed or not later_years_stand(connection, draft):
            raise Refused(draft.change_warning)
        _make_final(office, change, draft, frozen, accept)
        if draft.version > 1:
            _correct_later_years(office, change, crop_year, accept, progress)
    with office.reading() as connection:
        return year_of(connection, required_draft(connection, crop_year))


def not_begun(crop_year: int) -> str:
    """Return the refusal to approve a crop year that has not begun, or "" if it has."""
    if today() >= first_day(crop_year):
        return ""
    return _(
        "Crop year {year} does not begin until {day}, so it cannot be approved yet.",
        year=crop_year,
        day=current().date(first_day(crop_year)),
    )


def _frozen_workings(assessment: Assessment, progress: Progress) -> dict[str, bytes]:
    accounts, frozen = [result.account for result in assessment.accounts], {}
    for start in range(0, len(accounts), _ACCOUNTS_AT_A_TIME):
        progress(_("Storing the approved calculations"), start, len(accounts))
        run = accounts[start : start + _ACCOUNTS_AT_A_TIME]
        frozen[run[0]] = freeze_workings(map(assessment.working, run))
    return frozen


def _make_final(
    office: Office, change: Change, draft: Draft, frozen: dict[str, bytes], accept: str | None
) -> None:
    connection = change.connection
    while checks := _open_checks(office, connection, draft):  # accepting one may open another
        _accept(office, change, draft, checks, accept or "")
    _keep_checks_and_brief(office, change, draft)
    year, number = draft.key
    workings = [
        StoredWorking(crop_year=year, draft=number, first_account=first, digest=change.attach(run))
        for first, run in frozen.items()
    ]
    change.add(*workings, Approval(crop_year=year, version=draft.version, draft=number))
    post_year(change, draft)
    post_transport_allowances(change)  # a forfeiture takes these away too


def _keep_checks_and_brief(office: Office, change: Change, draft: Draft) -> None:
    """Store the live checks and the brief as they stand for the approver."""
    connection = change.connection
    year = year_of(connection, draft).for_approver(office.login)
    # A note on somebody else's entry ends here, since the approver is its second person.
    checks = [c for c in year.checks if not (c.authors and c.check.weight == Weight.NOTE)]
    refuse_authors(office, connection, draft.crop_year, {stored.mark for stored in checks})
    drafted = [row.mark for row in check_rows(connection, draft.key)]
    live = {stored.mark: stored.check for stored in checks}
    for mark in drafted:
        live.pop(mark, None)
    rows = (
        check_row(number, check, mark)
        for number, (mark, check) in enumerate(live.items(), len(drafted) + 1)
    )
    change.insert(tables.checks, [(*draft.key, *row) for row in rows])
    keep_brief(office, change, replace(year, checks=checks))


def _correct_later_years(
    office: Office, change: Change, crop_year: int, accept: str | None, progress: Progress
) -> None:
    """Give each later year a new version too, for as long as the correction changes a ranking."""
    connection = change.connection
    for later in list(later_approved(connection, crop_year)):
        year, rules = later.crop_year, rules_in_force(connection, later.crop_year)
        try:
            inputs = read_inputs(connection, year, change.entry, rules)
            computed = compute(inputs, progress)
        except MissingFigures as error:
            raise CannotAssess(year, error.missing) from error
        if not rankings_differ(stored_units(connection, later), computed.assessment.units):
            return
        draft = replace(
            later,
            number=store_draft(change, inputs, computed, change.entry, rules),
            version=later.version + 1,
            as_of=change.entry,
            approved=None,
            rules=rules,
        )
        _make_final(office, change, draft, _frozen_workings(computed.assessment, progress), accept)


def _awaiting_approval(office: Office, connection: Connection, crop_year: int) -> Draft:
    draft = required_draft(connection, crop_year)
    if not draft.approved:
        return draft
    refusal = _("Crop year {year} is already approved.", year=crop_year)
    if not inputs_have_changed(connection, draft):
        raise Refused(refusal)
    if correction := correction_draft(connection, crop_year):
        return correction
    raise Refused(f"{refusal} {_('Assess it again to draft a correction.')}")


def _open_checks(office: Office, connection: Connection, draft: Draft) -> list[StoredCheck]:
    checks = (check.for_approver(office.login) for check in checks_of_draft(connection, draft))
    return [check for check in checks if check.is_open]


def _refuse_unless_acceptable(checks: Sequence[StoredCheck], reason: str | None) -> None:
    barring = [stored for stored in checks if stored.check.weight == Weight.BAR]
    if barring:
        heading, checks = (
            _("These checks cannot be accepted. Correct the figures behind them:"),
            barring,
        )
    elif checks and not (reason or "").strip():
        heading = _(
            "These checks are open. Correct the figures, or accept the checks with a reason:"
        )
    else:
        return
    lines = [f"- {current().say(stored.check.message)}" for stored in checks]
    raise Refused("\n".join([heading, *lines]))


def _accept(
    office: Office, change: Change, draft: Draft, checks: Sequence[StoredCheck], reason: str
) -> None:
    _refuse_unless_acceptable(checks, reason)
    marks = dict.fromkeys(stored.mark for stored in checks)
    refuse_authors(office, change.connection, draft.crop_year, marks)
    refuse_own_entries(office, change.connection, checks)
    year, reason = draft.crop_year, reason.strip()
    change.add(*(Acceptance(crop_year=year, mark=mark, reason=reason) for mark in marks))
