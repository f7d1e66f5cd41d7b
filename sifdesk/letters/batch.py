"""The letters of a crop year, and writing a run of letters to files."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from itertools import groupby
from multiprocessing import get_context
from os import cpu_count
from pathlib import Path

from sifdesk.errors import Progress, Refused, quietly
from sifdesk.files import safe_name
from sifdesk.language import _
from sifdesk.letters.assessment_letters import KINDS, YearLetters, is_due
from sifdesk.letters.document import Letter
from sifdesk.letters.frozen import thaw
from sifdesk.letters.issuing import Run, Sheet
from sifdesk.letters.pdf import font_warnings, write_each, write_pdf
from sifdesk.office.clock import today
from sifdesk.office.drafts import account_results
from sifdesk.office.letters import accounts_in_area
from sifdesk.office.money.adjustments import adjustments
from sifdesk.office.office import Office
from sifdesk.office.planters import insureds_by_account
from sifdesk.office.rights import Right
from sifdesk.office.settings import letterhead
from sifdesk.office.workings import draft_of, require_assessed, workings_of

_FILES_AT_A_TIME = 50
_WORTH_MORE_PROCESSES = 300  # files; each process takes half a second to start


@dataclass
class Written:
    files: list[Path] = field(default_factory=list)
    letters: int = 0
    warnings: list[str] = field(default_factory=list)


def year_run(
    office: Office,
    crop_year: int,
    kinds: Sequence[str] = tuple(KINDS),
    account: str | None = None,
    area: str | None = None,
    progress: Progress = quietly,
) -> Run:
    """The statements and notices that are due, sorted for posting."""
    draft = draft_of(office, crop_year)
    if account is not None:
        require_assessed(office, draft, account)
    results = account_results(office, draft, account)
    if area is not None:
        within = accounts_in_area(office, crop_year, area)
        results = [result for result in results if result.account in within]
    due = {result.account: [kind for kind in kinds if is_due(kind, result)] for result in results}
    due = {number: wanted for number, wanted in due.items() if wanted}
    if account is not None and not due:
        raise Refused(
            _(
                "Account {account} has no compensation notice for {year}: it is in no declared "
                "area and had no compensated fire.",
                account=account,
                year=crop_year,
            )
        )
    insureds = insureds_by_account(office, account)
    with office.reading() as connection:
        adjusted = adjustments(connection, crop_year) if draft.approved else {}
    year = YearLetters(draft, letterhead(office), today(), adjusted)

    def letters() -> Iterator[Letter]:
        for done, working in enumerate(workings_of(office, draft, due)):
            progress(_("Composing letters"), done, len(due))
            for kind in due[working.account]:
                yield year.letter(kind, insureds[working.account], working)

    run = Run(office, letters())
    run.sort_for_posting()
    return run


def write_letters(
    office: Office,
    crop_year: int,
    folder: Path,
    kinds: Sequence[str] = tuple(KINDS),
    account: str | None = None,
    *,
    area: str | None = None,
    one_file: bool = False,
    progress: Progress = quietly,
) -> Written:
    """Issues the letters: a PDF for each, or with `one_file` a PDF for each kind."""
    office.require(Right.ISSUE_LETTERS)
    run = year_run(office, crop_year, kinds, account, area, progress)
    written = Written(letters=len(run.sheets))
    if one_file:
        for kind, sheets in groupby(run.sheets, lambda sheet: sheet.kind):
            written.files.append(folder / f"{crop_year}-{kind}.pdf")
            written.warnings += write_run(run, written.files[-1], progress, list(sheets))
    else:
        names = (f"{crop_year}-{sheet.kind}-{safe_name(sheet.account)}.pdf" for sheet in run.sheets)
        written.files = [folder / name for name in names]
        written.warnings = _write_apart(run, written.files, progress)
    run.issue()
    return written


def write_run(
    run: Run, path: Path, progress: Progress = quietly, sheets: Sequence[Sheet] | None = None
) -> list[str]:
    """All in one PDF. Returns the warnings."""
    chosen = run.sheets if sheets is None else sheets

    def letters() -> Iterator[Letter]:
        for done, sheet in enumerate(chosen):
            progress(_("Writing letters"), done, len(chosen))
            yield thaw(sheet.frozen, run.pictures.__getitem__)

    return font_warnings(write_pdf(letters(), path))


def _write_apart(run: Run, paths: Sequence[Path], progress: Progress) -> list[str]:
    jobs = list(zip((sheet.frozen for sheet in run.sheets), paths, strict=True))
    parts = [jobs[at : at + _FILES_AT_A_TIME] for at in range(0, len(jobs), _FILES_AT_A_TIME)]
    pool = None
    if len(jobs) >= _WORTH_MORE_PROCESSES and (cpu_count() or 1) > 1:
        pool = ProcessPoolExecutor(min(cpu_count() or 1, 8), get_context("spawn"))
    lacking: dict[str, set[str]] = {}
    try:
        progress(_("Writing letters"), 0, len(jobs))
        results = (pool.map if pool else map)(write_each, parts, [run.pictures] * len(parts))
        for done, found in enumerate(results, 1):
            lacking |= found
            progress(_("Writing letters"), min(done * _FILES_AT_A_TIME, len(jobs)), len(jobs))
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
    return font_warnings(lacking)
