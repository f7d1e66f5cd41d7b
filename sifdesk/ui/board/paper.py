"""Writes the Board's paper, with its workbook beside it."""

from pathlib import Path

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import choice_column
from sifdesk.office.core.office import Office
from sifdesk.office.outlook.paper import Period, check_begun, paper_on
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.widgets import confirm

_PERIODS = {
    "0": N_("The whole crop year"),
    "1": N_("June to August"),
    "2": N_("September to November"),
    "3": N_("December to February"),
    "4": N_("March to May"),
}


def ask_for_paper(context: AppContext, crop_year: int) -> None:
    """Ask for the period and the file, and then write the paper."""
    crop_year = min(crop_year, crop_year_of(today()))  # the screen may be on the coming year
    dialog = ask(
        context,
        _("Board's paper on crop year {year}", year=crop_year),
        [choice_column("period", N_("Period"), _PERIODS)],
        lambda period: check_begun(Period(crop_year, int(period) or None)),
        {"period": "0"},
        intro=_("The paper is saved as a PDF, with a workbook of its figures beside it."),
        verb=_("Write the paper…"),
    )
    dialog.saved.connect(lambda period: _save(context, period))


def _save(context: AppContext, period: Period) -> None:
    path = file_dialogs.file_to_save(
        context.window, period.title, f"{period.title}.pdf", "PDF (*.pdf)"
    )
    if not path:
        return
    pdf = path if path.suffix.lower() == ".pdf" else path.with_name(f"{path.name}.pdf")
    book = pdf.with_suffix(".xlsx")

    def done(warnings: list[str]) -> None:
        saved = _("Saved as {file}, with {workbook} beside it.", file=str(pdf), workbook=book.name)
        context.tell(" ".join([saved, *warnings]))

    def write() -> None:
        context.run(
            period.title, lambda progress: write_paper(context.office, period, pdf, book), done
        )

    if book.exists():
        confirm(context.window, _("{file} already exists.", file=book.name), _("Replace it"), write)
    else:
        write()


def write_paper(office: Office, period: Period, pdf: Path, workbook: Path) -> list[str]:
    """Write both files, and return any warnings about the font."""
    from sifdesk.letters.kinds.boards_paper import boards_paper
    from sifdesk.letters.kinds.outlook import outlook_section
    from sifdesk.letters.pdf.writer import font_warnings, write_pdf
    from sifdesk.office.board.report_tables import report_note
    from sifdesk.office.outlook.paper_tables import workbook_tables, years_ahead_table
    from sifdesk.sheets.write.board_report import write_tables

    paper, ahead = paper_on(office, period), outlook_section(office)
    tables = [*workbook_tables(paper), *years_ahead_table(ahead.titles, ahead.rows)]
    write_tables(tables, period.title, report_note(), workbook)
    return font_warnings(write_pdf([boards_paper(paper, ahead)], pdf))
