"""The steps of a claim besides its amounts: surveyor, documents, approval and refusal."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.files import replacing
from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import require_text
from sifdesk.office.tea.claims import add_step, find_claim, require_assessed
from sifdesk.office.tea.event_details import AssessmentDetail, ClaimPaymentDetail
from sifdesk.office.tea.events import EVENT_NAMES, STEP_NAMES, Stage
from sifdesk.office.tea.insurer import tea_changing, tea_reading
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.policy_store import read_policy, updating_policy
from sifdesk.store.records import get
from sifdesk.store.rows import attachment
from sifdesk.store.tables.core import journal
from sifdesk.store.tables.tea import ClaimStep, EventKind, StepKind

_LARGEST_MB = 20
_ON_AN_AMOUNT = (StepKind.ESTIMATED, StepKind.APPROVED, StepKind.REFUSED)


class FileLine(NamedTuple):
    """A line of a claim's file: a step, an assessment, a payment or a recovery."""

    day: date
    what: str  # not yet translated
    text: str
    amount: int | None
    who: str
    step: ClaimStep | None


def claim_file(office: Office, number: str, claim: int) -> list[FileLine]:
    """Return all that was done on a claim, in the order in which it was entered."""
    with tea_reading(office) as connection:
        policy = read_policy(connection, number)
        events = {
            event.number: event
            for event in policy.events
            if isinstance(event.detail, AssessmentDetail | ClaimPaymentDetail)
            and event.detail.claim == claim
        }
        wanted = journal.c.entry.in_([event.entry for event in events.values()])
        written = connection.execute(select(journal.c.entry, journal.c.who).where(wanted))
        authors = {one.entry: one.who for one in written}
    lines, told = [], set()
    for step in policy.steps_of(claim):
        if not (event := events.get(step.event)) and step.kind in _ON_AN_AMOUNT:
            continue  # it went with its amount, which was struck out
        amount = (
            event.amount if event and step.kind in (StepKind.ESTIMATED, StepKind.APPROVED) else None
        )
        if step.kind in (StepKind.ESTIMATED, StepKind.REFUSED):
            told.add(step.event)
        lines.append(
            (
                step.entry,
                FileLine(step.day, STEP_NAMES[step.kind], step.text, amount, step.who, step),
            )
        )
    lines += [
        (e.entry, FileLine(e.day, EVENT_NAMES[e.kind], e.note, e.amount, authors[e.entry], None))
        for e in events.values()
        if e.number not in told
    ]
    return [line for _entry, line in sorted(lines, key=lambda pair: pair[0])]


def appoint_surveyor(office: Office, number: str, claim: int, day: date, name: str) -> None:
    """Record who surveys the loss. A later appointment replaces an earlier one."""
    with updating_policy(office, number, day) as update:
        event, name = find_claim(update, claim).event.number, require_text("name", name)
        add_step(office, update, claim, event, StepKind.SURVEYOR, name)


def add_document(office: Office, number: str, claim: int, file: Path) -> None:
    """Keep a copy of a file with a claim."""
    try:
        with file.open("rb") as opened:
            content = opened.read(_LARGEST_MB * 2**20 + 1)
    except OSError as error:
        raise Refused(_("{file} cannot be read.", file=file.name)) from error
    if not 0 < len(content) <= _LARGEST_MB * 2**20:
        why = _("{file} is empty, or larger than {size} MB.", file=file.name, size=_LARGEST_MB)
        raise Refused(why)
    with updating_policy(office, number, today()) as update:
        found, digest = find_claim(update, claim), update.change.attach(content)
        if any(step.document == digest for step in found.steps):
            raise Refused(_("{file} is already attached to this claim.", file=file.name))
        add_step(office, update, claim, found.event.number, StepKind.DOCUMENT, file.name, digest)


def save_document(office: Office, digest: str, path: Path) -> None:
    """Write a claim's document to a file."""
    with tea_reading(office) as connection, replacing(path) as scratch:
        scratch.write_bytes(attachment(connection, digest))


def approve_claim(
    office: Office, number: str, claim: int, day: date, seen: int | None = None
) -> None:
    """Approve a claim as somebody else last assessed it. A new assessment needs a new approval."""
    with updating_policy(office, number, day, seen=seen, right=Right.APPROVE) as update:
        found = find_claim(update, claim)
        require_assessed(found)
        if found.stage is not Stage.ASSESSED:
            raise Refused(_("This claim is not waiting for approval."))
        assessor = select(journal.c.who).where(journal.c.entry == found.event.entry)
        office.refuse_own_work(update.change.connection.scalar(assessor) or "")
        add_step(office, update, claim, found.event.number, StepKind.APPROVED)


def refuse_claim(office: Office, number: str, claim: int, day: date, reason: str) -> None:
    """Refuse a claim, which frees its reserve. Assessing it again reopens it."""
    with updating_policy(office, number, day, right=Right.APPROVE) as update:
        found, reason = find_claim(update, claim), require_text("reason", reason)
        if found.paid:
            raise Refused(_("{amount} has already been paid.", amount=money(found.paid)))
        detail = replace(found.assessment, loss=0)
        event = update.add(EventKind.CLAIM, 0, found.note, detail=detail)
        add_step(office, update, claim, event, StepKind.REFUSED, reason)


def withdraw_step(office: Office, step: ClaimStep, note: str) -> None:
    """Take back a surveyor, a document or an approval. It stays in the journal."""
    right = Right.APPROVE if step.kind is StepKind.APPROVED else Right.KEEP_TEA
    with tea_changing(office, step.policy, right) as change:
        if step.kind not in (StepKind.SURVEYOR, StepKind.DOCUMENT, StepKind.APPROVED):
            raise Refused(_("To change this, assess the claim again."))
        if stored := get(change.connection, ClaimStep, *step.key):
            change.save(replace(stored, struck=require_text("note", note)))
