"""Takes back a run, or one of its routes, that has not been paid."""

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import require_text
from sifdesk.office.money.bounced_accounts import bounced_accounts, mark_cleared
from sifdesk.office.money.payouts import Route, payouts_of
from sifdesk.office.money.returned_payments import Return, post_returns
from sifdesk.store.records import get
from sifdesk.store.tables.money import PaymentRun, RunState

UNDER_WAY = (RunState.APPROVED, RunState.PART_SENT, RunState.SENT)


def recall_run(office: Office, number: int, reason: str, route: Route | None = None) -> None:
    """Make every sum of a run, or of one route, owed again.

    Any set-off stays, and no bank account is held for it.
    """
    with office.changing(Right.APPROVE_PAYMENTS, "recall payments", str(number)) as change:
        connection, reason = change.connection, require_text("reason", reason)
        run, payouts = get(connection, PaymentRun, number), payouts_of(connection, number)
        payouts = [one for one in payouts if route in (None, one.sent_by)]
        is_open = run and run.state in UNDER_WAY
        if not is_open or any(one.confirmed_on for one in payouts):
            why = _(
                "A run can be taken back only if it is approved and the bank has paid none of it."
            )
            raise Refused(why)
        out = [one for one in payouts if not one.returned_on]
        if not out:
            raise Refused(_("Nobody in this run is paid that way."))
        sound = {one.bank_account for one in out if one.is_direct} - {*bounced_accounts(connection)}
        post_returns(change, [Return(number, x.account, today(), reason, x.heir) for x in out])
        for bank_account in sorted(sound):
            mark_cleared(change, bank_account, reason)
