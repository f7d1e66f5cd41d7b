"""Use cases: one function, one transaction. The window and the command line call the same."""

from typing import TYPE_CHECKING

from sifdesk.store.follow_ups import FOLLOW_UPS

if TYPE_CHECKING:
    from sifdesk.store.journal import Change


def _post_opening_balances(change: "Change") -> None:
    from sifdesk.office.money.opening_balances import post_opening_balances

    post_opening_balances(change)


# Named here, so that it is in force before any use case runs.
FOLLOW_UPS["opening_balances"] = _post_opening_balances
