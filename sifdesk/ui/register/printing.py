"""The register's letters, opened for printing."""

from collections.abc import Callable, Sequence

from sifdesk.language import _
from sifdesk.letters.kinds.register_notices import (
    call_letter,
    rectification_notice,
    transfer_notices,
)
from sifdesk.letters.kinds.registration import TITLES, registration_letters, registration_run
from sifdesk.office.register.renewals import Renewal
from sifdesk.store.tables.register import AreaChange, AreaChangeKind, ReturnCall, Transfer
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.preview import show_letters, show_run


def print_registration(
    context: AppContext, kind: str, read: Callable[[], Sequence[Renewal]]
) -> None:
    """Show a letter of this kind about each renewal. `read` runs off the window's thread."""
    show_letters(
        context, _(TITLES[kind]), lambda: registration_letters(context.office, kind, read())
    )


def print_registrations(
    context: AppContext, kind: str, read: Callable[[], Sequence[Renewal]]
) -> None:
    """Show a batch of letters of this kind, sorted for posting."""
    office = context.office
    show_run(
        context, _(TITLES[kind]), lambda progress: registration_run(office, kind, read(), progress)
    )


def print_transfer(context: AppContext, *transfers: Transfer) -> None:
    """Show each transfer's notices to the new and the previous owner."""
    show_letters(
        context,
        _("Notice of transfer"),
        lambda: [letter for one in transfers for letter in transfer_notices(context.office, one)],
    )


def print_rectification(context: AppContext, change: AreaChange) -> None:
    """Show the notice of a change of area. A typing slip has none."""
    if change.kind == AreaChangeKind.SLIP:
        context.tell(_("No notice is sent when a typing mistake is corrected."))
        return
    title = _("Notice of rectification")
    show_letters(context, title, lambda: [rectification_notice(context.office, change)])


def print_call(context: AppContext, call: ReturnCall) -> None:
    """Show the letter that calls for a return."""
    show_letters(context, _("Call for a return"), lambda: [call_letter(context.office, call)])
