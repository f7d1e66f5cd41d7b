"""Writes the letters of a crop year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sifdesk.errors import Progress, Refused, quietly
from sifdesk.files import safe_name
from sifdesk.language import _
from sifdesk.letters.assessment_letters import KINDS, YearLetters, is_due
from sifdesk.letters.document import Letter
from sifdesk.letters.pdf import font_warnings, write_pdf
from sifdesk.office.clock import local_day, today
from sifdesk.office.drafts import account_results
from sifdesk.office.office import Office
from sifdesk.office.planters import insureds_by_account
from sifdesk.office.settings import letterhead
from sifdesk.office.workings import draft_of, require_assessed, workings_of


@dataclass
class Written:
    files: list[Path] = field(default_factory=list)
    letters: int = 0
    warnings: list[str] = field(default_factory=list)


def write_letters(
    office: Office,
    crop_year: int,
    folder: Path,
    kinds: Sequence[str] = tuple(KINDS),
    account: str | None = None,
    *,
    one_file: bool = False,
    progress: Progress = quietly,
) -> Written:
    """A PDF for each letter that is due, or with `one_file` a PDF for each kind."""
    draft = draft_of(office, crop_year)
    if account is not None:
        require_assessed(office, draft, account)
    results = account_results(office, draft, account)
    due = {kind: [result.account for result in results if is_due(kind, result)] for kind in kinds}
    total = sum(map(len, due.values()))
    if account is not None and not total:
        raise Refused(
            _(
                "Account {account} has no compensation notice for {year}: it is in no declared "
                "area and had no compensated fire.",
                account=account,
                year=crop_year,
            )
        )
    insureds = insureds_by_account(office, account)
    day = local_day(draft.approved.at) if draft.approved else today()
    year, written = YearLetters(draft, letterhead(office), day), Written()

    def letters(kind: str) -> Iterator[Letter]:
        for working in workings_of(office, draft, due[kind]):
            progress(_("Writing letters"), written.letters, total)
            written.letters += 1
            yield year.letter(kind, insureds[working.account], working)

    def write(some: Iterator[Letter], name: str) -> None:
        path = folder / f"{crop_year}-{name}.pdf"
        written.warnings += font_warnings(write_pdf(some, path))
        written.files.append(path)

    for kind, accounts in due.items():
        if one_file and accounts:
            write(letters(kind), kind)
        elif not one_file:
            for number, letter in zip(accounts, letters(kind), strict=True):
                write(iter([letter]), f"{kind}-{safe_name(number)}")
    return written
