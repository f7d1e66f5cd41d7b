"""What imports have left to do."""

from collections import Counter
from collections.abc import Iterator

from sifdesk.language import _, ngettext
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.imports.corrections import rows_set_aside
from sifdesk.office.today.task import Task


def tasks(office: Office) -> Iterator[Task]:
    """Yield a task for each file that has rows set aside."""
    for (file, needs), count in Counter((e.file, e.needs) for e in rows_set_aside(office)).items():
        text = ngettext(
            "{count} row of {file} was set aside, and is waiting to be dealt with.",
            "{count} rows of {file} were set aside, and are waiting to be dealt with.",
            count,
            file=file,
        )
        yield Task(_("Import"), text, ("today", "set-aside"), None, Right(needs))
