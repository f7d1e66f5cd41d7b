"""Writes the files of a financial year: the statements, and the whole pack for the auditor."""

from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from sifdesk.errors import Progress, no_progress
from sifdesk.files import replacing
from sifdesk.language import _, current
from sifdesk.letters.kinds.approvers_brief import approvers_brief
from sifdesk.letters.kinds.financial_statements import financial_statements
from sifdesk.letters.kinds.reconciliation import bank_reconciliations
from sifdesk.letters.pdf.writer import font_warnings, write_pdf
from sifdesk.office.accounts.closing import closings
from sifdesk.office.accounts.periods import Period
from sifdesk.office.accounts.statements import Accounts, accounts_for
from sifdesk.office.assessment.stored import approved_version, year_of
from sifdesk.office.audit.verify import Verdict, seal_of, verify
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.brief import briefing
from sifdesk.sheets.write.accounts import write_balances, write_statements_workbook
from sifdesk.sheets.write.beancount import write_beancount
from sifdesk.sheets.write.money import write_ledger
from sifdesk.store.records import read
from sifdesk.store.tables.assessment import Approval


def write_statements(office: Office, accounts: Accounts, folder: Path) -> list[str]:
    """Write the statements as a PDF and as a workbook, and return any warnings."""
    write_statements_workbook(office, accounts, folder / "statements.xlsx")
    letter = financial_statements(office, accounts)
    return font_warnings(write_pdf([letter], folder / "statements.pdf"))


def write_auditors_pack(
    office: Office, period: Period, path: Path, progress: Progress = no_progress
) -> list[str]:
    """Write the pack as one ZIP file, which appears whole or not at all. Return any warnings."""
    title = _("Writing the auditor's pack")
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        progress(title, 0, 4)
        warnings = write_statements(office, accounts_for(office, period), folder)
        progress(title, 1, 4)
        write_ledger(office, folder / "ledger.csv", period.last)
        write_beancount(office, folder / "ledger.beancount", period.last)
        write_balances(office, period, folder / "insureds-balances.csv")
        progress(title, 2, 4)
        reconciliations = bank_reconciliations(office, period.last)
        warnings += font_warnings(write_pdf(reconciliations, folder / "reconciliation.pdf"))
        progress(title, 3, 4)
        warnings += _write_briefs(office, folder / "briefs")
        verdict = verify(office, progress=progress)
        warnings += [verdict.summary] if verdict.faults else []
        seals = "".join(f"{line}\n" for line in _seals(office, period, verdict))
        (folder / "seals.txt").write_text(seals, "utf-8")
        _zip(folder, path)
    return warnings


def _write_briefs(office: Office, folder: Path) -> list[str]:
    """Write the brief of every approved version. Any of them may stand behind a balance."""
    with office.reading() as connection:
        years = [
            year_of(connection, approved_version(connection, one.crop_year, one.version))
            for one in read(connection, Approval)
        ]
    warnings = []
    for year in years:
        path = folder / f"crop-year-{year.draft.crop_year}-version-{year.draft.version}.pdf"
        warnings += font_warnings(write_pdf([approvers_brief(briefing(office, year))], path))
    return warnings


def _seals(office: Office, period: Period, verdict: Verdict) -> Iterator[str]:
    yield from (period.title, "", verdict.summary, *verdict.faults, "")
    with office.reading() as connection:
        for one in read(connection, Approval):
            name = _("Crop year {year}, version {version}", year=one.crop_year, version=one.version)
            yield f"{seal_of(connection, one.entry)}  {name}"
    for closing in reversed(closings(office)):
        name = _("Closed up to {last}", last=current().date(closing.last_day))
        reopened = _("Reopened: {reason}", reason=closing.reopened) if closing.reopened else ""
        yield f"{closing.seal}  {name} ({closing.closed_by}) {reopened}".rstrip()
    yield ""
    yield _("To check a seal against the database, run: sifdesk verify --seal SEAL")


def _zip(folder: Path, path: Path) -> None:
    """Pack a folder's files, with a list of their SHA-256 sums."""
    sums = []
    with replacing(path) as scratch, ZipFile(scratch, "w", ZIP_DEFLATED) as archive:
        archive.comment = b"sifdesk auditor's pack, format 1"
        for file in sorted(filter(Path.is_file, folder.rglob("*"))):
            name = file.relative_to(folder).as_posix()
            archive.write(file, name)
            sums.append(f"{sha256(file.read_bytes()).hexdigest()}  {name}\n")
        archive.writestr("SHA256SUMS", "".join(sums))
