"""Previews an import, and stores it."""

from concurrent.futures import ThreadPoolExecutor

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.compare import plan_import
from sifdesk.office.books.definitions import HOLIDAYS
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.books.save import store_import
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import NotPermitted, Right
from sifdesk.office.imports.original_files import keep_originals, packed_files
from sifdesk.office.imports.totals import cleared_text, totals_of
from sifdesk.office.imports.unregistered import unregistered_text


def preview_import(office: Office, reading: ParsedImport, progress: Progress = no_progress) -> Plan:
    """Return what an import would change and what is wrong with it, and store nothing."""
    if not office.may(Right.SEE_AMOUNTS):  # "unchanged" would confirm a guessed bank account
        office.require(*_rights_to_import(reading))
    with office.reading() as connection:
        plan = plan_import(connection, reading, progress)
        plan.totals = totals_of(connection, reading)
        plan.warn(unregistered_text(connection, plan))
    plan.warn(cleared_text(plan))
    return plan


def import_books(office: Office, reading: ParsedImport, progress: Progress = no_progress) -> Plan:
    """Store all the rows and keep their files, or raise BadRows and store nothing."""
    files = ", ".join(dict.fromkeys(batch.file for batch in reading.batches))
    rights = _rights_to_import(reading)
    office.require(*rights)
    may_change_holidays = office.may(HOLIDAYS.right)
    with ThreadPoolExecutor(1) as worker, office.changing(min(rights), "import", files) as change:
        packing = worker.submit(packed_files, reading)  # on another core meanwhile
        plan = store_import(change, reading, progress)
        holidays = plan.of(HOLIDAYS)
        if holidays and (holidays.new or holidays.after) and not may_change_holidays:
            raise NotPermitted(_("Only a supervisor or an administrator can change the holidays."))
        if plan.changes_anything or reading.applied:
            keep_originals(change, reading, plan, packing.result())
        del packing  # sealing a large import needs the memory
    plan.warn(cleared_text(plan))
    return plan


def _rights_to_import(reading: ParsedImport) -> set[Right]:
    edited = {one.book for one in reading.applied}
    books = [batch.book for batch in reading.batches if batch.rows or batch.book.name in edited]
    # Every export has holidays, so beside other books they need their right only if they change.
    books = [book for book in books if book.name != HOLIDAYS.name] or books
    return {book.right for book in books} or {Right.KEEP_REGISTER}
