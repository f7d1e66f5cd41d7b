"""What needs doing for fires."""

from collections.abc import Iterator

from sifdesk.language import _
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.stations import is_laptop
from sifdesk.office.fires.lists import count_by_stage, open_fires
from sifdesk.office.fires.stages import ASSIGNED, INSPECTED, REPORTED
from sifdesk.office.fires.visit_findings import WAITING, all_proposals
from sifdesk.office.today.task import Task


def tasks(office: Office) -> Iterator[Task]:
    fires, subject = open_fires(office, ASSIGNED, INSPECTED), _("Fires")
    own = [f for f in fires if f["stage"] == ASSIGNED and office.login in (None, f["inspector"])]
    if own:
        text = _("Fires to inspect: {count}.", count=len(own))
        yield Task(subject, text, ("fires", "tab", "visits"), right=Right.INSPECT)
    with office.reading() as connection:
        if is_laptop(connection):
            return
    if corrected := sum(fire["is_unconfirmed"] for fire in fires):
        text = _(
            "Fires whose figures an inspector corrected, to confirm: {count}.", count=corrected
        )
        yield Task(subject, text, ("fires", "stage", INSPECTED), right=Right.APPROVE)
    counts = count_by_stage(office)
    counts[INSPECTED] -= corrected
    if counts[REPORTED]:
        text = _("Fires to assign to an inspector: {count}.", count=counts[REPORTED])
        yield Task(subject, text, ("fires", "stage", REPORTED), right=Right.KEEP_REGISTER)
    if counts[INSPECTED]:
        text = _("Inspected fires to decide: {count}.", count=counts[INSPECTED])
        yield Task(subject, text, ("fires", "stage", INSPECTED), right=Right.APPROVE)
    if waiting := sum(one["outcome"] == WAITING for one in all_proposals(office)):
        text = _("Inspectors' proposals to settle: {count}.", count=waiting)
        yield Task(subject, text, ("fires", "tab", "proposals"), right=Right.APPROVE)
