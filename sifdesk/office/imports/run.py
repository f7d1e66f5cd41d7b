"""Previews an import, and stores it."""

from sifdesk.errors import Progress, no_progress
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.compare import plan_import
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.books.save import store_import
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.imports.original_files import keep_originals


def preview_import(office: Office, reading: ParsedImport, progress: Progress = no_progress) -> Plan:
    """Return what an import would change and what is wrong with it, and store nothing."""
    if not office.may(Right.SEE_AMOUNTS):  # "unchanged" would confirm a guessed bank account
        office.require(*_rights_to_import(reading))
    with office.reading() as connection:
        return plan_import(connection, reading, progress)


def import_books(office: Office, reading: ParsedImport, progress: Progress = no_progress) -> Plan:
    """Store all the rows and keep their files, or raise BadRows and store nothing."""
    files = ", ".join(dict.fromkeys(batch.file for batch in reading.batches))
    rights = _rights_to_import(reading)
    office.require(*rights)
    with office.changing(min(rights), "import", files) as change:
        plan = store_import(change, reading, progress)
        if plan.changes_anything:
            keep_originals(change, reading, plan)
        return plan


def _rights_to_import(reading: ParsedImport) -> set[Right]:
    return {batch.book.right for batch in reading.batches if batch.rows} or {Right.KEEP_REGISTER}
