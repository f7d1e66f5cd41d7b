"""Reads files, shows what they would do, and lets the clerk settle doubts and mend rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _, ngettext
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.edits import Edit
from sifdesk.office.books.file_tables import Readable
from sifdesk.office.books.incoming import NonRecord, ParsedImport
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows
from sifdesk.office.imports.mill_layouts import Layout, all_layouts
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.open_file import files_in
from sifdesk.sheets.read.tables import Reader, ReadingChoices
from sifdesk.sheets.write.marked_copy import write_marked_copy
from sifdesk.store.tables.imports import EditKind
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.scrolling import reveal
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, row
from sifdesk.ui.reading.layout_dialog import LayoutDialog
from sifdesk.ui.reading.mending import Mending, RowAt
from sifdesk.ui.reading.options import ReadingOptions, doubts_text
from sifdesk.ui.reading.preview import ImportPreview
from sifdesk.ui.reading.questions import Questions


@dataclass(frozen=True)
class FileKind:
    """How one kind of file is read and checked. Both functions run in the background."""

    tables: Sequence[Readable]  # what its columns can be matched to
    read: Reader
    check: Callable[[ParsedImport, Progress], Plan]
    headline: Callable[[ParsedImport, Plan], str] | None = None  # if the counts will not do

    @property
    def right(self) -> Right:
        """The right that is needed to save a layout."""
        return self.tables[0].right


class FileReview(QWidget):
    """The choices, questions, verdict and preview of some files.

    `reading` is what can be imported, and is None while anything is wrong or nothing is new.
    """

    reviewed = Signal()

    def __init__(self, context: AppContext, kind: FileKind, *actions: QWidget) -> None:
        super().__init__()
        self._context, self._kind = context, kind
        self._paths: Sequence[Path] = ()
        self._shown: tuple[ParsedImport, Plan] | None = None
        self.reading: ParsedImport | None = None
        self.ways, self.questions, self.banner = ReadingOptions(), Questions(), Banner()
        self.preview = ImportPreview(context, kind.tables[0])
        self.mending = Mending(context, self.read)
        self.ways.chosen.connect(self.read)
        self.questions.answered.connect(self.read)
        self.preview.currentChanged.connect(lambda: self._show_buttons())
        for table in self.preview.of_records:
            table.opened.connect(lambda: self._correct())
        self._match_button = button(_("Match columns…"), self._match)
        self._marked_button = button(_("Save a marked copy…"), self._save_marked)
        self._again_button = button(_("Read again"), self.read)
        self._correct_button = button(_("Correct this row…"), self._correct)
        self._aside_button = button(_("Set aside…"), self._set_aside)
        self._keep_button = button(_("Read as data…"), self._keep)
        self._back_button = button(_("Take back"), self._take_back)
        outcome = row(self.banner, *actions)
        outcome.setStretchFactor(self.banner, 1)
        mend = (self._correct_button, self._aside_button, self._keep_button, self._back_button)
        layout = column(
            row(self.ways, self._match_button, STRETCH),
            outcome,
            self.questions,
            self.preview,
            row(*mend, STRETCH, self._marked_button, self._again_button),
        )
        layout.setStretchFactor(self.preview, 1)
        self.setLayout(layout)
        self._show_buttons()

    def take(
        self, paths: Sequence[Path], layout: Layout | None = None, edits: Sequence[Edit] = ()
    ) -> None:
        """Read and preview these files or folders."""
        self._paths, self.mending.edits = paths, tuple(edits)
        self.questions.start()
        others = [one for one in self._layouts() if not layout or one.name != layout.name]
        self.ways.start([layout, *others] if layout else others, layout.name if layout else None)
        self.read()

    def read(self) -> None:
        paths, choices = self._paths, self._choices()
        self._shown = self.reading = None
        self.banner.say("")
        self._show_buttons()
        self.reviewed.emit()

        def read(progress: Progress) -> tuple[ParsedImport, Plan]:
            reading = self._kind.read(paths, choices, progress)
            return reading, self._kind.check(reading, progress)

        def show(result: tuple[ParsedImport, Plan]) -> None:
            if (paths, choices) == (self._paths, self._choices()):
                self._show(*result)
            else:  # something else was chosen meanwhile
                self.read()

        self._context.run(_("Reading the files"), read, show)

    def show_stored(self, plan: Plan) -> None:
        """Show what was stored, and offer no more changes."""
        if self._shown:
            reading, previewed = self._shown
            self.preview.show_plan(reading, replace(plan, totals=previewed.totals))
        self._paths, self._shown, self.reading = (), None, None
        self.questions.start()
        self.banner.say(_("Stored. {counts}", counts=_counts(plan)))
        self._show_buttons()

    def _choices(self) -> ReadingChoices:
        return replace(self.ways.way, answers=self.questions.answers, edits=self.mending.edits)

    def _layouts(self) -> list[Layout]:
        return all_layouts(self._context.office, [table.name for table in self._kind.tables])

    def _show(self, reading: ParsedImport, plan: Plan) -> None:
        self._shown = reading, plan
        self.preview.show_plan(reading, plan)
        self.questions.show_asked(reading.asked)
        waiting = [one for one in reading.asked if one.refusal]
        errors, doubt = len(plan.problems) - len(waiting), doubts_text(reading)
        if errors > 0:
            text = ngettext(
                "There is {count} error. Nothing can be stored until it is corrected.",
                "There are {count} errors. Nothing can be stored until they are corrected.",
                errors,
            )
            if not reading.batches:
                doubt = _(
                    "If the file has a layout of its own, choose it above or match its columns."
                )
            elif not doubt:
                doubt = _("You can correct a row here, or set it aside and import the rest.")
            self.banner.say(f"{text} {doubt}", "error")
        elif plan.problems:
            self.banner.say(_("Nothing can be stored until you answer below."), "warning")
        elif plan.changes_anything or reading.applied or self._kind.headline:
            self.reading, headline = reading, self._kind.headline
            ready = headline(reading, plan) if headline else _ready_text(plan)
            cautions = " ".join(filter(None, [*plan.warnings[:4], doubt]))
            text = " ".join(filter(None, (ready, _left_out_text(reading), cautions)))
            self.banner.say(text, "warning" if cautions or reading.asked else "good")
        else:
            self.banner.say(" ".join([_("All of this is already on record."), *plan.warnings[:4]]))
        self._show_buttons()
        self.reviewed.emit()
        if plan.problems:
            first = (
                self.questions.boxes[waiting[0].question.flag] if waiting else self.preview.wrong
            )
            first.setFocus()
            reveal(first, self.banner)

    def _show_buttons(self) -> None:
        page, preview = self.preview.currentWidget() if self._shown else None, self.preview
        is_wrong = bool(self._shown and self._shown[1].problems)
        self.ways.setVisible(bool(self._paths))
        self._match_button.setVisible(bool(self._paths) and self._context.may(self._kind.right))
        self._again_button.setVisible(is_wrong)
        self._marked_button.setVisible(is_wrong and bool(self._shown and self._shown[0].originals))
        self._correct_button.setVisible(page in preview.of_records)
        self._aside_button.setVisible(page in preview.of_records)
        self._keep_button.setVisible(page is preview.left_out)
        self._back_button.setVisible(page is preview.edits)

    def _chosen(self) -> list[RowAt]:
        """Return the chosen rows that are below a file's headings, or say that there is none."""
        originals = self._shown[0].originals if self._shown else {}
        rows = {
            (at.file, at.row): at
            for at in self.preview.chosen_rows()
            if at.file in originals and at.row > originals[at.file].heading_row + 1
        }
        if not rows:
            self._context.tell(_("Choose a row of the file first."))
        return list(rows.values())

    def _chosen_records(self) -> list[RowAt]:
        layout = self.ways.way.layout
        if layout and layout.add_up and self.preview.currentWidget() in self.preview.of_sums:
            self._context.tell(_("This harvest adds up several loads. Choose one under Rows."))
            return []
        return self._chosen()

    def _correct(self) -> None:
        if self._shown and (rows := self._chosen_records()):
            reading, plan = self._shown
            at = rows[0]
            faults = [RowAt(*at[:2], p.column, p.fault) for p in plan.problems if p[:2] == at[:2]]
            self.mending.correct(reading, faults or [at])

    def _set_aside(self) -> None:
        if self._shown and (rows := self._chosen_records()):
            self.mending.set_aside(self._shown[0], rows)

    def _keep(self) -> None:
        if any(one.why is NonRecord.DEBIT for one in self.preview.left_out.chosen):
            self._context.tell(_("To read the debits, change your answer above."))
        elif self._shown and (rows := self._chosen()):
            self.mending.keep(self._shown[0], rows)

    def _take_back(self) -> None:
        if self._chosen():
            self.mending.take_back([one.edit for one in self.preview.edits.chosen])

    def _match(self) -> None:
        paths, choices = self._paths, self._choices()
        start = choices.applied_to(choices.layout or Layout("", "", {}))

        def sheets(progress: Progress) -> list[Grid]:
            reading = ParsedImport()
            for _name, _chosen, grids in files_in(paths, reading, start.encoding, progress):
                if filled := [grid for grid in grids if grid.rows]:
                    return filled
            raise (
                BadRows(reading.problems)
                if reading.problems
                else Refused(_("None of the files has any rows."))
            )

        def ask(grids: list[Grid]) -> None:
            def read(layout: Layout) -> ParsedImport:
                trial = ReadingChoices(layout, answers=choices.answers, edits=choices.edits)
                return self._kind.read(paths, trial, no_progress)

            dialog = LayoutDialog(self._context, self._kind.tables, read, grids, start)
            dialog.saved.connect(self._use_layout)
            dialog.open()

        self._context.run(_("Match the columns"), sheets, ask)

    def _use_layout(self, name: str | None) -> None:
        self.ways.start(self._layouts(), name)
        self.read()

    def _save_marked(self) -> None:
        shown, title = self._shown, _("Save a marked copy")
        name, kinds = f"{_('Errors')}.xlsx", f"{_('Workbook')} (*.xlsx)"
        if shown and (path := file_dialogs.file_to_save(self, title, name, kinds)):
            self._context.run(
                title,
                lambda progress: write_marked_copy(shown[0], shown[1].problems, path),
                lambda done: self._context.tell(_("Saved as {file}", file=str(path))),
            )


def _ready_text(plan: Plan) -> str:
    return _("Ready to import. {counts}", counts=_counts(plan))


def _left_out_text(reading: ParsedImport) -> str:
    aside, out = (
        sum(one.edit.kind is EditKind.SET_ASIDE for one in reading.applied),
        len(reading.left_out),
    )
    texts = (
        out and ngettext("{count} row is left out.", "{count} rows are left out.", out),
        aside and ngettext("{count} row is set aside.", "{count} rows are set aside.", aside),
    )
    return " ".join(text for text in texts if text)


def _counts(plan: Plan) -> str:
    return _(
        "{new} and {changed}.",
        new=ngettext("{count} new row", "{count} new rows", plan.rows_added),
        changed=ngettext("{count} changed row", "{count} changed rows", plan.rows_changed),
    )
