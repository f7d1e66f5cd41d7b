"""Starts the payment of what the Board owes one insured, from their page."""

from collections.abc import Sequence

from sifdesk.language import _, current
from sifdesk.law.messages import N_
from sifdesk.office.core.columns import choice_column, optional, text_column
from sifdesk.office.counter.standing import Payable
from sifdesk.office.money.payment_runs import prepare_run
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext


def ask_to_pay(context: AppContext, account: str, payable: Sequence[Payable]) -> None:
    """Offer to prepare a run for this insured alone. A second person then approves it."""
    names = {str(place): current().say(one.name) for place, one in enumerate(payable)}

    def prepare(what: str, authority: str | None) -> int:
        one = payable[int(what)]
        return prepare_run(
            context.office, one.purpose, one.crop_year, account=account, authority=authority or ""
        )

    dialog = ask(
        context,
        _("Pay account {account}", account=account),
        [
            choice_column("what", N_("For"), names),
            optional(text_column("authority", N_("Authority"))),
        ],
        prepare,
        {"what": "0"},
        intro=_(
            "This prepares a payment for this insured alone, less any premium that may be "
            "deducted. It is then approved in Money > Paying."
        ),
        verb=_("Prepare"),
    )
    dialog.saved.connect(
        lambda number: context.tell(
            _("Run {number} is prepared and is waiting for approval.", number=number)
        )
    )
