"""What waits for a second person: asking, listing and declining. `second_approval` approves."""

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.messages import Message
from sifdesk.law.quantities import Cents
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stored_working import freeze_text
from sifdesk.office.core.validation import require_text
from sifdesk.office.money.ledger import LedgerLine, stored_message
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json
from sifdesk.store.schema import as_stored, field_types, from_stored
from sifdesk.store.tables.money import Part
from sifdesk.store.tables.paying import ApprovalRequest, RequestKind, RequestState

T = TypeVar("T")
_VERSION = 1
_REQUESTS = ApprovalRequest.table.c


class Waiting(NamedTuple):
    """What a use case returns when it has posted nothing, and has asked a second person."""

    request: int
    why: Message

    @property
    def text(self) -> str:
        return _(
            "{why} Nothing is posted until a second person approves it, in Money > Approvals.",
            why=current().say(self.why),
        )


def put_to_second_person(
    office: Office,
    change: Change,
    kind: RequestKind,
    what: Message,
    why: Message,
    amount: Cents | None,
    terms: object,
    lines: Iterable[LedgerLine] = (),
) -> Waiting | None:
    """Store a request for approval. Return None in an office without users, which cannot ask.

    `terms` is a record or a named tuple, of texts, numbers, dates and enums.
    """
    if office.login is None:
        return None
    stored = as_json(
        {
            "version": _VERSION,
            "terms": {name: as_stored(getattr(terms, name)) for name in field_types(type(terms))},
            "lines": [
                [x.ledger_account, x.amount, x.account, x.head, x.crop_year, x.part] for x in lines
            ],
        }
    )
    for other in waiting_requests(change.connection):
        if (other.kind, other.terms) == (kind, stored):
            raise Refused(_("The same request is already waiting for a second person."))
    request = ApprovalRequest(
        number=(change.connection.scalar(select(func.max(_REQUESTS.number))) or 0) + 1,
        kind=kind,
        what=as_json(freeze_text(what)),
        why=as_json(freeze_text(why)),
        amount=amount,
        terms=stored,
        state=RequestState.WAITING,
        asked_by=office.who,
        asked_on=today(),
    )
    change.add(request)
    return Waiting(request.number, why)


def terms_of(request: ApprovalRequest, kind: type[T]) -> T:
    return from_stored(kind, json.loads(request.terms)["terms"])


def lines_in(request: ApprovalRequest) -> list[LedgerLine]:
    """Return the postings that the approver is shown, without their working."""
    return [
        LedgerLine(ledger_account, amount, account, head, year, Part(part))
        for ledger_account, amount, account, head, year, part in json.loads(request.terms)["lines"]
    ]


def in_words(stored: str) -> str:
    """Return a request's `what` or `why` in the user's language."""
    return current().say(stored_message(stored))


def waiting_requests(connection: Connection) -> list[ApprovalRequest]:
    return read(connection, ApprovalRequest, _REQUESTS.state == RequestState.WAITING)


def all_requests(office: Office) -> list[ApprovalRequest]:
    """Return every request: those that are waiting, and then the others, newest first."""
    office.require(Right.SEE_AMOUNTS)
    order = (_REQUESTS.state != RequestState.WAITING, _REQUESTS.number.desc())
    with office.reading() as connection:
        return read(connection, ApprovalRequest, order_by=order)


def decline_request(office: Office, number: int, reason: str) -> None:
    """Turn a request down. The person who made it withdraws it in the same way."""
    with office.changing(Right.APPROVE_PAYMENTS, "decline request", str(number)) as change:
        request = still_waiting(change.connection, number)
        state = RequestState.WITHDRAWN if request.asked_by == office.who else RequestState.DECLINED
        change.save(answered(request, state, office.who, require_text("reason", reason)))


def still_waiting(connection: Connection, number: int) -> ApprovalRequest:
    request = get(connection, ApprovalRequest, number)
    if not request or request.state != RequestState.WAITING:
        raise Refused(_("That request has already been answered."))
    return request


def answered(
    request: ApprovalRequest, state: RequestState, who: str, remark: str | None
) -> ApprovalRequest:
    return replace(request, state=state, answered_by=who, answered_on=today(), remark=remark)
