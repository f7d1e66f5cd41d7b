"""Writes the approver's brief as a PDF file."""

from pathlib import Path

from sifdesk.letters.kinds.approvers_brief import approvers_brief
from sifdesk.letters.pdf.writer import font_warnings, write_pdf
from sifdesk.office.assessment.stored import Year
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.brief import briefing


def write_brief(office: Office, year: Year, folder: Path) -> list[str]:
    """Write brief.pdf into the folder of a year's results, and return any warnings."""
    return font_warnings(write_pdf([approvers_brief(briefing(office, year))], folder / "brief.pdf"))
