"""The year's report, to read here or to save."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QStackedWidget

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.board.report import Report, report_of
from sifdesk.office.board.report_tables import TEXT, Cells, ReportTable, report_note, report_tables
from sifdesk.office.crop_year.status import Step
from sifdesk.ui.board.page import BoardPage
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, figure
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, combo_box, label, row


class ReportPage(BoardPage):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._report: Report | None = None
        self.tables: list[Table[Cells]] = []
        self.banner, self._stack = Banner(), QStackedWidget()
        self.parts = combo_box(_("Part of the report"))
        self.parts.activated.connect(self._stack.setCurrentIndex)
        self._buttons = [
            button(_("Show working"), lambda: context.go("crop-year", self.crop_year, Step.DRAFT)),
            button(_("Save as a workbook…"), self._save_workbook),
            button(_("Save as PDF…"), self._save_pdf, "primary"),
        ]
        top, note = row(self.parts, STRETCH, *self._buttons), label(report_note(), "muted")
        layout = column(top, self.banner, self._stack, note)
        layout.setStretchFactor(self._stack, 1)
        self.setLayout(layout)

    def refresh(self) -> None:
        year = self.crop_year

        def read() -> Report | str:
            try:
                return report_of(self.office, year)
            except Refused as refusal:
                return str(refusal)

        self.context.load(self, read, self._show)

    def _show(self, report: Report | str) -> None:
        shown = max(0, self.parts.currentIndex())
        self.parts.clear()
        while self.tables:
            self._stack.removeWidget(old := self.tables.pop())
            old.deleteLater()
        self._report = None if isinstance(report, str) else report
        for one in (self.parts, *self._buttons):
            one.setEnabled(self._report is not None)
        if isinstance(report, str):
            self.banner.say(report, "warning")
            return
        self.banner.say(report.title, "good" if report.years[-1].approved else "warning")
        for part in report_tables(report):
            self.parts.addItem(part.title)
            self.tables.append(self._table(part))
            self._stack.addWidget(self.tables[-1])
        self.parts.setCurrentIndex(shown)
        self._stack.setCurrentIndex(shown)

    def _table(self, part: ReportTable) -> Table[Cells]:
        headings = [
            Heading(str(at), title) if measure == TEXT else figure(str(at), title, measure)
            for at, (title, measure) in enumerate(part.columns)
        ]
        table: Table[Cells] = Table(
            self.context,
            part.name,
            headings,
            of=tuple,
            bold=lambda cells: cells is part.total,
            sortable=False,
        )
        table.show_rows([*part.rows, *([part.total] if part.total else [])])
        return table

    def _save_pdf(self) -> None:
        from sifdesk.letters.kinds.board_report import write_report_pdf

        self._save("pdf", "PDF", write_report_pdf)

    def _save_workbook(self) -> None:
        from sifdesk.sheets.write.board_report import write_report_workbook

        self._save("xlsx", "Excel", write_report_workbook)

    def _save(
        self, suffix: str, kind: str, write: Callable[[Report, Path], set[str] | None]
    ) -> None:
        report = self._report
        if report is None:
            return
        title = _("Report on crop year {year}", year=report.crop_year)
        path = file_dialogs.file_to_save(self, title, f"{title}.{suffix}", f"{kind} (*.{suffix})")

        def done(lacking: set[str] | None) -> None:
            self.context.tell(_("Saved as {file}", file=str(path)))
            if lacking:
                text = _(
                    "The font cannot print these characters, so their codes are printed instead: "
                    "{signs}"
                )
                self.banner.say(text.format(signs=" ".join(sorted(lacking))), "warning")

        if path:
            self.context.run(title, lambda progress: write(report, path), done)
