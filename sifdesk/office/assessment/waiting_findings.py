"""Inspectors' findings that no supervisor has settled are a check on their crop year."""

import hashlib
from collections.abc import Iterator

from sqlalchemy import Connection, func, select

from sifdesk.law.checks.check import Check
from sifdesk.law.messages import plural_message
from sifdesk.law.working import Source
from sifdesk.office.assessment.checks import LiveCheck, latest_draft_number
from sifdesk.store.records import read
from sifdesk.store.tables.assessment import assessed_accounts
from sifdesk.store.tables.books import registrations
from sifdesk.store.tables.field_work import Visit, VisitOutcome, visits

WAITING_FINDINGS = "waiting-findings"
_MOST_NAMED = 5


def waiting_finding_checks(connection: Connection, crop_year: int) -> Iterator[LiveCheck]:
    """Yield one check for all that wait. Its acceptance does not cover a later finding."""
    in_year = (visits.c.crop_year == crop_year, visits.c.finished_on.is_not(None))
    finished = read(connection, Visit, *in_year)
    if not finished:
        return
    settled = {(one.visit, one.proposal, one.proposed) for one in read(connection, VisitOutcome)}
    waiting = [
        (visit.holding, visit.visit, kind.value, str(value))
        for visit in finished
        for kind, value in visit.findings.items()
        if (visit.visit, kind, str(value)) not in settled
    ]
    if not waiting:
        return
    holdings = sorted({holding for holding, *_finding in waiting})
    text = plural_message(
        "{count} finding of an inspector is still waiting for a supervisor ({holdings}). "
        "Accept or decline it in Visits.",
        "{count} findings of inspectors are still waiting for a supervisor ({holdings}). "
        "Accept or decline them in Visits.",
        len(waiting),
        holdings=", ".join(holdings[:_MOST_NAMED]) + ("…" if holdings[_MOST_NAMED:] else ""),
    )
    holding = "" if holdings[1:] else holdings[0]
    source = Source("visits", (min(visit for _holding, visit, *_finding in waiting),))
    stake = _compensation(connection, crop_year, holdings)
    digest = hashlib.sha256(repr(sorted(waiting)).encode()).hexdigest()[:24]
    check = Check(WAITING_FINDINGS, "", holding, text, source, stake=stake or None)
    yield LiveCheck(f"{WAITING_FINDINGS} {digest}", check)


def _compensation(connection: Connection, crop_year: int, holdings: list[str]) -> int:
    """Return what the latest draft pays the planters of these holdings, which a finding may cut."""
    held, accounts = registrations.c, assessed_accounts.c
    planters = select(held.account).where(held.crop_year == crop_year, held.holding.in_(holdings))
    query = select(func.sum(accounts.compensation)).where(
        accounts.crop_year == crop_year,
        accounts.draft == latest_draft_number(crop_year),
        accounts.account.in_(planters),
    )
    return int(connection.scalar(query) or 0)
