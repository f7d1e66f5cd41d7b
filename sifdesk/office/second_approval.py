"""A second person approves a request, which is then carried out in the same transaction."""

from collections.abc import Callable

from sifdesk.office.accounts import journal_entries, write_offs
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.money import bounced_accounts, manual_entries, measures, remittances
from sifdesk.office.money.waiting import answered, still_waiting
from sifdesk.store.journal import Change
from sifdesk.store.tables.paying import ApprovalRequest, RequestKind, RequestState

# Each makes its checks again, since the ledger may have moved while the request waited.
_CARRY_OUT: dict[RequestKind, Callable[[Change, ApprovalRequest], object]] = {
    RequestKind.ENTRY: manual_entries.post_requested_entry,
    RequestKind.JOURNAL: journal_entries.post_journal_entry,
    RequestKind.WRITE_OFF: write_offs.post_write_off,
    RequestKind.REVERSAL: manual_entries.post_requested_reversal,
    RequestKind.MEASURE: measures.record_requested_measure,
    RequestKind.REMITTANCE: remittances.post_requested_remittance,
    RequestKind.BOUNCED_ACCOUNT: bounced_accounts.clear_as_requested,
}


def approve_request(office: Office, number: int, remark: str | None = None) -> None:
    with office.changing(Right.APPROVE_PAYMENTS, "approve request", str(number)) as change:
        request = still_waiting(change.connection, number)
        office.refuse_own_work(request.asked_by)
        change.save(answered(request, RequestState.APPROVED, office.who, remark))
        _CARRY_OUT[request.kind](change, request)
