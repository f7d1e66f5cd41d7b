"""Prepares the statements and notices of a crop year, and writes runs of letters to files."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from pathlib import Path

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.files import safe_name
from sifdesk.language import _
from sifdesk.letters.document import Letter
from sifdesk.letters.issue import LetterRun, PreparedLetter
from sifdesk.letters.kinds.assessment import KINDS, YearLetters, is_due
from sifdesk.letters.kinds.revised_notice import REVISED_NOTICE, revised_notices
from sifdesk.letters.pdf.workers import draw, in_parts, write_each
from sifdesk.letters.pdf.writer import font_warnings, write_drawings
from sifdesk.office.assessment.explain import draft_of, require_assessed, workings_of
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.letter_register import accounts_in_area
from sifdesk.office.money.adjustments import adjustments
from sifdesk.office.money.payment_day import expected_payment_day
from sifdesk.office.money.year_balances import YearBalances
from sifdesk.office.register.insured_summary import insureds_by_account


@dataclass
class Written:
    """What `write_letters` wrote."""

    files: list[Path] = field(default_factory=list)
    letters: int = 0
    warnings: list[str] = field(default_factory=list)


def year_run(
    office: Office,
    crop_year: int,
    kinds: Sequence[str] = tuple(KINDS),
    account: str | None = None,
    area: str | None = None,
    progress: Progress = no_progress,
) -> LetterRun:
    """Prepare the statements and notices that are due, sorted for posting."""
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
        balances = YearBalances(connection, crop_year, account) if draft.approved else None
        payment_day = expected_payment_day(connection, crop_year)
    year = YearLetters(draft, letterhead(office), today(), adjusted, balances, payment_day)

    def letters() -> Iterator[Letter]:
        for done, working in enumerate(workings_of(office, draft, due)):
            progress(_("Composing letters"), done, len(due))
            for kind in due[working.account]:
                yield year.letter(kind, insureds[working.account], working)

    run = LetterRun(office, letters())
    run.sort_for_posting()
    return run


def _revised_run(
    office: Office, crop_year: int, account: str | None, area: str | None
) -> LetterRun:
    within = None if area is None else accounts_in_area(office, crop_year, area)
    wanted = (
        letter
        for letter in revised_notices(office, crop_year)
        if account in (None, letter.account) and (within is None or letter.account in within)
    )
    run = LetterRun(office, wanted)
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
    progress: Progress = no_progress,
) -> Written:
    """Issue the letters, and write a PDF for each, or with `one_file` a PDF for each kind."""
    office.require(Right.ISSUE_LETTERS)
    if list(kinds) == [REVISED_NOTICE]:
        run = _revised_run(office, crop_year, account, area)
    else:
        run = year_run(office, crop_year, kinds, account, area, progress)
    written = Written(letters=len(run.letters))
    if one_file:
        for kind, sheets in groupby(run.letters, lambda sheet: sheet.kind):
            written.files.append(folder / f"{crop_year}-{kind}.pdf")
            written.warnings += write_run(run, written.files[-1], progress, list(sheets))
    else:
        names = (
            f"{crop_year}-{sheet.kind}-{safe_name(sheet.account)}.pdf" for sheet in run.letters
        )
        written.files = [folder / name for name in names]
        written.warnings = _write_separately(run, written.files, progress)
    if run.lacks_address:
        written.warnings.append(
            _("The letterhead has no address. Add it in the window, under Settings > Letterhead.")
        )
    run.issue()
    return written


def write_run(
    run: LetterRun,
    path: Path,
    progress: Progress = no_progress,
    sheets: Sequence[PreparedLetter] | None = None,
) -> list[str]:
    """Write a run, or some of its letters, as one PDF. Return the warnings."""
    letters = [sheet.packed for sheet in (run.letters if sheets is None else sheets)]
    report = _progress_of_writing(progress, len(letters))
    with closing(in_parts(partial(draw, run.pictures), letters, report)) as drawings:
        return font_warnings(write_drawings(drawings, path))


def _write_separately(run: LetterRun, paths: Sequence[Path], progress: Progress) -> list[str]:
    jobs = list(zip((sheet.packed for sheet in run.letters), paths, strict=True))
    parts = in_parts(
        partial(write_each, run.pictures), jobs, _progress_of_writing(progress, len(jobs))
    )
    return font_warnings({reference: part[reference] for part in parts for reference in part})


def _progress_of_writing(progress: Progress, total: int) -> Callable[[int], object]:
    return lambda done: progress(_("Writing letters"), done, total)
