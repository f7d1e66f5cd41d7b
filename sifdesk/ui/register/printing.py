"""The register's letters, opened for printing."""

from collections.abc import Callable, Sequence

from sifdesk.language import _
from sifdesk.letters.register_letters import TITLES, registration_letters, registration_run
from sifdesk.letters.register_notices import call_letter, rectification_notice, transfer_notices
from sifdesk.office.register.renewals import Renewal
from sifdesk.store.rows import Record
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.preview import show_letters, show_run


def print_registration(desk: Desk, kind: str, read: Callable[[], Sequence[Renewal]]) -> None:
    show_letters(desk, _(TITLES[kind]), lambda: registration_letters(desk.office, kind, read()))


def print_registrations(desk: Desk, kind: str, read: Callable[[], Sequence[Renewal]]) -> None:
    """A batch, sorted for posting."""
    office = desk.office
    show_run(
        desk, _(TITLES[kind]), lambda progress: registration_run(office, kind, read(), progress)
    )


def print_transfer(desk: Desk, transfer: Record) -> None:
    show_letters(desk, _("Notice of transfer"), lambda: transfer_notices(desk.office, transfer))


def print_rectification(desk: Desk, change: Record) -> None:
    title = _("Notice of rectification")
    show_letters(desk, title, lambda: [rectification_notice(desk.office, change)])


def print_call(desk: Desk, call: Record) -> None:
    show_letters(desk, _("Call for a return"), lambda: [call_letter(desk.office, call)])
