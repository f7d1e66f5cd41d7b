"""What needs doing for fires."""

from collections.abc import Iterator

from sifdesk.language import _, ngettext
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.fires.lists import count_by_stage, open_fires
from sifdesk.office.fires.stages import Stage
from sifdesk.office.today.task import Task


def tasks(office: Office) -> Iterator[Task]:
    """Yield the fires that are waiting for an inspector, a clerk or a supervisor."""
    fires, subject = open_fires(office, Stage.ASSIGNED, Stage.INSPECTED), _("Fires")
    assigned = [fire.status for fire in fires if fire.status.stage is Stage.ASSIGNED]
    if own := sum(office.login in (None, status.inspector) for status in assigned):
        text = ngettext(
            "{count} fire is waiting for inspection.",
            "{count} fires are waiting for inspection.",
            own,
        )
        yield Task(subject, text, ("visits", "tab", "visits"), right=Right.INSPECT)
    with office.reading() as connection:
        if is_laptop(connection):
            return
    if corrected := sum(fire.is_unconfirmed for fire in fires):
        text = ngettext(
            "An inspector's correction to {count} fire is waiting for confirmation.",
            "Inspectors' corrections to {count} fires are waiting for confirmation.",
            corrected,
        )
        yield Task(subject, text, ("fires", "stage", Stage.INSPECTED), right=Right.APPROVE)
    counts = count_by_stage(office)
    if reported := counts[Stage.REPORTED]:
        text = ngettext(
            "{count} fire is waiting to be assigned to an inspector.",
            "{count} fires are waiting to be assigned to an inspector.",
            reported,
        )
        yield Task(subject, text, ("fires", "stage", Stage.REPORTED), right=Right.KEEP_REGISTER)
    if inspected := counts[Stage.INSPECTED] - corrected:
        text = ngettext(
            "{count} inspected fire is waiting for a decision.",
            "{count} inspected fires are waiting for a decision.",
            inspected,
        )
        yield Task(subject, text, ("fires", "stage", Stage.INSPECTED), right=Right.APPROVE)
