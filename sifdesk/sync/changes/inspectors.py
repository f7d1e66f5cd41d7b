"""Who may sign in on a laptop, and so whose password hashes it is given."""

from collections.abc import Collection

from sifdesk.office.core.rights import ADMINISTRATOR, RIGHTS_OF, Right
from sifdesk.store.tables.core import User
from sifdesk.store.tables.stations import Station


def inspecting(users: Collection[User]) -> list[User]:
    """Return the active users who may inspect, who are those that a laptop can be enrolled for."""
    return [user for user in users if user.active and Right.INSPECT in _rights(user)]


def has_wider_rights(user: User) -> bool:
    """Tell whether this user's password would let a thief approve things or make users."""
    return bool({Right.APPROVE, Right.APPROVE_PAYMENTS, Right.MANAGE_USERS} & _rights(user))


def signing_in_on(laptop: Station, users: Collection[User]) -> set[str]:
    """Return the logins that work on a laptop.

    With nobody named they are the inspectors. An office without any must still be able to sign
    in, so its supervisors or else its administrators stand in. A laptop that was enrolled before
    names could be given keeps its supervisors until somebody names its inspectors.
    """
    able = inspecting(users)
    if named := laptop.named_inspectors:
        return {user.login for user in able if user.login in named}
    plain = [] if laptop.inspectors is None else [u for u in able if not has_wider_rights(u)]
    managing = [user for user in users if user.active and ADMINISTRATOR in user.roles.split("+")]
    return {user.login for user in plain or able or managing}


def _rights(user: User) -> set[Right]:
    return {right for role in user.roles.split("+") for right in RIGHTS_OF[role]}
