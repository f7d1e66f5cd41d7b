"""The form fields that several pages of Accounts ask for."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial

from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import FUNDS, LEDGER_ACCOUNTS
from sifdesk.law.quantities import Measure
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    Column,
    choice_column,
    date_column,
    number_column,
    optional,
    text_column,
)
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.money.fields import MOST_CENTS, board_account
from sifdesk.ui.money.waiting import tell_if_waiting

AUTHORITY = text_column("authority", N_("Authority or voucher"))
FIRST, LAST = date_column("first", N_("First day")), date_column("last", N_("Last day"))


def rupees(name: str, label: str) -> Column:
    return number_column(name, label, Measure.RUPEES, highest=MOST_CENTS)


def fund(among: Collection[str] = FUNDS) -> Column:
    return choice_column("fund", N_("Fund"), {key: LEDGER_ACCOUNTS[key] for key in among})


def ask_to_post(
    context: AppContext,
    title: str,
    columns: Sequence[Column],
    save: Callable[..., object],
    values: Mapping[str, object] | None = None,
    intro: str = "",
) -> None:
    """Open a form for money that goes through the bank, and say so if it waits for approval."""
    columns = [*columns, *map(optional, board_account(context.office))]
    dialog = ask(context, title, columns, save, {"day": today(), **(values or {})}, intro=intro)
    dialog.saved.connect(partial(tell_if_waiting, context))
