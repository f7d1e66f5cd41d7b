"""Takes back a whole run that the bank has not paid."""

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import require_text
from sifdesk.office.money.bounced_accounts import bounced_accounts, mark_cleared
from sifdesk.office.money.payment_runs import post_return
from sifdesk.office.money.payouts import payouts_of
from sifdesk.store.records import get
from sifdesk.store.tables.money import PaymentRun, RunState


def recall_run(office: Office, number: int, reason: str) -> None:
    """Make every sum of a run owed again. Any set-off stays, and no bank account is held for it."""
    with office.changing(Right.APPROVE_PAYMENTS, "recall payments", str(number)) as change:
        connection, reason = change.connection, require_text("reason", reason)
        run, payouts = get(connection, PaymentRun, number), payouts_of(connection, number)
        is_open = run and run.state in (RunState.APPROVED, RunState.SENT)
        if not is_open or any(one.confirmed_on for one in payouts):
            why = _("Only an approved run of which the bank has paid nothing can be taken back.")
            raise Refused(why)
        out = [one for one in payouts if not one.returned_on]
        sound = {one.bank_account for one in out if one.is_direct} - {*bounced_accounts(connection)}
        for account in dict.fromkeys(one.account for one in out):
            post_return(change, number, account, today(), reason)
        for bank_account in sorted(sound):
            mark_cleared(change, bank_account, reason)
