"""Shows each step of an amount, down to the section of the Act and the imported row."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabBar, QWidget

from sifdesk.language import _, current
from sifdesk.law.assessment import AccountWorking
from sifdesk.law.plantations import Head
from sifdesk.law.records import UnitKey
from sifdesk.law.working import AnyFigure, Source, steps
from sifdesk.office.assessment.explain import unit_working, working_of
from sifdesk.office.assessment.source_rows import Origins
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.search.suggestions import name_of
from sifdesk.store.schema import BookRecord
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading, of_column
from sifdesk.ui.kit.sheet_view import show_original
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row


class _Line(NamedTuple):
    """A step or a figure in words. A line with no figure is a heading."""

    label: str
    figure: AnyFigure | None = None
    result: str | None = None
    section: str | None = None
    formula: str | None = None
    origin: str | None = None
    is_bold: bool = False


def show_working(
    context: AppContext, draft: Draft, account: str, head: Head = Head.GENERAL_PREMIUM
) -> None:
    def show(working: AccountWorking) -> None:
        title = _(
            "Working for {name} ({account})", name=name_of(context.office, account), account=account
        )
        origins = Origins(context.office, draft)
        WorkingDialog(context, title, draft.title, working.amounts, origins, head).show()

    context.run(
        _("Finding the working"), lambda progress: working_of(context.office, draft, account), show
    )


def show_unit_working(context: AppContext, draft: Draft, unit: UnitKey) -> None:
    def show(figures: list[AnyFigure]) -> None:
        title, origins = current().say(unit.name), Origins(context.office, draft)
        WorkingDialog(context, title, draft.title, figures, origins).show()

    context.run(
        _("Finding the working"), lambda progress: unit_working(context.office, draft, unit), show
    )


class WorkingDialog(Dialog):
    """The steps of some amounts, with the figures that each step uses below."""

    def __init__(
        self,
        context: AppContext,
        title: str,
        subtitle: str,
        amounts: Sequence[AnyFigure],
        origins: Origins | None = None,
        first: int = 0,
    ) -> None:
        super().__init__(context.window, title)
        self._context, self._amounts, self._origins = context, amounts, origins
        words = current()
        self.tabs = QTabBar(drawBase=False, expanding=False)
        for amount in amounts:
            self.tabs.addTab(f"{words.label(amount)}: {words.quantity(amount.quantity)}")
        result, section = (
            Heading("result", _("Result"), right=True),
            Heading("section", _("The Act")),
        )
        step_headings = [
            Heading("label", _("Step")),
            Heading("formula", _("Working"), stretch=True),
            result,
            section,
        ]
        self.steps = Table(
            context,
            _("Working"),
            step_headings,
            of=_Line,
            bold=lambda line: line.is_bold,
            wrap=True,
            sortable=False,
        )
        input_headings = [
            Heading("label", _("Figure used in this step"), stretch=True),
            Heading("result", _("Value"), right=True),
            section,
            Heading("origin", _("Comes from"), stretch=True),
        ]
        empty = _("Choose a step to see where its figures come from.")
        self.inputs = Table(
            context, _("Figures used"), input_headings, empty, of=_Line, sortable=False
        )
        self.steps.selected.connect(self._show_inputs)
        self.inputs.opened.connect(self._follow)
        self.tabs.currentChanged.connect(self._show_amount)

        below = QWidget()
        tools = row(
            button(_("Follow this figure"), self.inputs.open_current),
            button(_("Export…"), self.steps.export),
            STRETCH,
            button(_("Close"), self.close),
        )
        below.setLayout(column(self.inputs, tools))
        panes = QSplitter(Qt.Orientation.Vertical)
        panes.addWidget(self.steps)
        panes.addWidget(below)
        panes.setSizes([340, 190])
        heading = column(label(title, "heading"), label(subtitle, "muted"), spacing=0)
        self.body = column(heading, self.tabs, panes, margin=14)
        self.body.setStretchFactor(panes, 1)
        self.setLayout(self.body)
        self.resize(1120, 670)
        self.tabs.setCurrentIndex(first)
        self._show_amount(first)

    def _show_amount(self, place: int) -> None:
        words, amount, about = current(), self._amounts[place], None
        rows: list[_Line] = []
        for step in steps([amount]):
            if step.about and step.about != about:
                about = step.about
                rows.append(_Line(words.say(about), is_bold=True))
            rows.append(_line(step)._replace(formula=words.formula(step), is_bold=step is amount))
        self.steps.show_rows(rows)
        self.steps.selectRow(len(rows) - 1)
        self.steps.setFocus()

    def _show_inputs(self, chosen: _Line | None) -> None:
        step = chosen.figure if chosen else None
        parts = [*step.inputs, *([step] if step.source else [])] if step else []
        self._context.load(
            self,
            lambda: [_line(part)._replace(origin=self._origin(part)) for part in parts],
            self.inputs.show_rows,
        )

    def _origin(self, figure: AnyFigure) -> str:
        if figure.source and self._origins:
            return self._origins.describe(figure.source)
        if figure.formula:
            return _("an earlier step")
        return _("the rates") if figure.section else ""

    def _follow(self, chosen: _Line) -> None:
        figure, origins = chosen.figure, self._origins
        source = figure.source if figure else None
        if source and source.book in BOOKS and origins:
            self._context.load(
                self,
                lambda: origins.rows(source),
                lambda rows: RowsDialog(self, self._context, source, rows).show(),
                "rows",
            )
            return
        for place, step in enumerate(self.steps.rows.everything()):
            if step.figure is figure:
                self.steps.selectRow(place)


class RowsDialog(Dialog):
    """The rows of a book that a figure was read from."""

    def __init__(
        self, parent: QWidget, context: AppContext, source: Source, rows: list[BookRecord]
    ) -> None:
        book = BOOKS[source.book]
        super().__init__(parent, _(book.title))
        used = [c for c in book.columns if not c.optional or any(map(of_column(c).text, rows))]
        headings = [
            *map(of_column, used),
            Heading("source_file", _("File")),
            Heading("source_row", _("Row"), right=True),
        ]
        self.table = Table(
            context, _(book.title), headings, _("There is no such row."), of=book.record
        )
        self.table.show_rows(rows)
        self.table.opened.connect(lambda chosen: show_original(self, context, book, chosen))
        self._original = button(_("Show in the original file"), self.table.open_current)
        note = label(_("The rows as they stood when this assessment was made."), "muted")
        tools = row(
            self.table.filter_box(),
            STRETCH,
            self._original,
            button(_("Export…"), self.table.export),
        )
        self.setLayout(column(label(_(book.title), "heading"), note, tools, self.table, margin=14))
        self.resize(1040, 440)


def _line(figure: AnyFigure) -> _Line:
    words = current()
    result = words.quantity(figure.quantity)
    return _Line(words.label(figure), figure, result, words.section(figure.section))
