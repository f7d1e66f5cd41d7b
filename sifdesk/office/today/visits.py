"""What needs doing for routine visits."""

from collections.abc import Iterator

from sifdesk.language import _, ngettext
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.today.task import Task
from sifdesk.office.visits.findings import all_proposals


def tasks(office: Office) -> Iterator[Task]:
    """Yield the proposals that are waiting for a supervisor."""
    if waiting := sum(one.is_waiting for one in all_proposals(office)):
        text = ngettext(
            "{count} proposal from an inspector is waiting for a decision.",
            "{count} proposals from inspectors are waiting for a decision.",
            waiting,
        )
        yield Task(_("Visits"), text, ("visits", "tab", "proposals"), right=Right.APPROVE)
