"""Audit: the journal, and verifying the database against it."""

from collections.abc import Callable
from datetime import date
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QMessageBox, QTabWidget, QWidget

from sifdesk.language import _
from sifdesk.language.dates import read_date
from sifdesk.language.numbers import Unreadable
from sifdesk.office.audit.field_changes import FieldChange, plain_name
from sifdesk.office.audit.journal import (
    EntrySummary,
    RecordChange,
    changes_in,
    journal_listing,
    station_namer,
)
from sifdesk.office.audit.verify import Verdict, verify
from sifdesk.office.core.clock import moment
from sifdesk.office.core.paging import Listing
from sifdesk.sheets.write.journal import export_journal
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.history import change_headings
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import MARGIN, Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, label, message_box, row

_CHANGES_SHOWN = 1000


class _Fault(NamedTuple):
    fault: str


def _box(hint: str, width: int) -> QLineEdit:
    box = QLineEdit(placeholderText=hint)
    box.setAccessibleName(hint)
    box.setFixedWidth(width)
    return box


class Audit(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self._station_name: Callable[[str], str] = str
        self.tabs = QTabWidget()
        self.tabs.addTab(self._journal_page(), _("Journal"))
        self.tabs.addTab(self._verify_page(), _("Verify"))
        self.setLayout(column(label(_("Audit"), "title"), self.tabs, margin=MARGIN))

    def refresh(self) -> None:
        try:
            first, last = map(self._day, (self.first, self.last))
        except Unreadable as error:
            self.fault.say(_("Enter {expected}.", expected=str(error)), "error")
            return
        self.fault.say("")
        office = self.office
        self.context.load(
            self, lambda: (station_namer(office), journal_listing(office, first, last)), self._show
        )

    def _show(self, found: tuple[Callable[[str], str], Listing[EntrySummary]]) -> None:
        self._station_name, entries = found
        self.entries.show_rows(entries)

    def _name_station(self, station: str) -> str:
        return self._station_name(station)

    def _journal_page(self) -> QWidget:
        headings = [
            Heading("entry", _("Entry"), right=True),
            Heading("at", _("When"), moment, write=str),
            Heading("who", _("User name")),
            Heading("station", _("Where"), self._name_station),
            Heading("action", _("Action"), plain_name),
            Heading("subject", _("Concerns"), stretch=True),
        ]
        self.entries = Table(
            self.context,
            _("Journal"),
            headings,
            _("No entry matches your search."),
            of=EntrySummary,
        )
        self.entries.selected.connect(self._show_changes)
        record = [Heading("table", _("Book"), plain_name), Heading("record", _("Record"))]
        empty = _("Choose an entry to see what it changed.")
        self.changes = Table(
            self.context,
            _("Changes"),
            [*record, *change_headings()],
            empty,
            of=RecordChange,
            wrap=True,
        )
        self.changes.opened.connect(self._show_in_full)
        self.fault = Banner()
        self.filter = self.entries.filter_box(_("User, action, book or record"))
        self.first, self.last = _box(_("From date"), 130), _box(_("To date"), 130)
        for box in (self.first, self.last):
            box.editingFinished.connect(self.refresh)
        export = button(_("Export with every change…"), self._export)
        page = QWidget()
        tools = row(self.filter, self.first, self.last, STRETCH, export)
        page.setLayout(column(tools, self.fault, self.entries, self.changes))
        return page

    def _verify_page(self) -> QWidget:
        self.seal, self.verdict = _box(_("Seal from an approval page (optional)"), 360), Banner()
        self.verdict.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.seal.returnPressed.connect(self._verify)
        heading = Heading("fault", _("What differs"), stretch=True)
        self.faults = Table(self.context, _("Differences"), [heading], of=_Fault, wrap=True)
        self.faults.hide()
        about = _(
            "Verify checks every record against the journal of changes. If you type the "
            "seal from a printed approval page, it also checks that the journal itself "
            "has not been rewritten."
        )
        page = QWidget()
        tools = row(self.seal, button(_("Verify now"), self._verify, "primary"), STRETCH)
        layout = column(label(about, "muted"), tools, self.verdict, self.faults)
        layout.setStretchFactor(self.faults, 1)
        layout.addStretch()
        page.setLayout(layout)
        return page

    @staticmethod
    def _day(box: QLineEdit) -> date | None:
        return read_date(box.text()) if box.text().strip() else None

    def _show_changes(self, entry: EntrySummary | None) -> None:
        def changes() -> list[RecordChange]:
            rows = (
                list(islice(changes_in(self.office, entry.entry), _CHANGES_SHOWN)) if entry else []
            )
            more = [
                RecordChange(
                    "", "", FieldChange("", "", _("…and more. Export the entry to see them all."))
                )
            ]
            return rows + (more if len(rows) == _CHANGES_SHOWN else [])

        self.context.load(self, changes, self.changes.show_rows)

    def _show_in_full(self, change: RecordChange) -> None:
        """Show a change in a box, since an added record has more fields than fit in its row."""
        said = ((one.title, one.text(change)) for one in self.changes.rows.headings)
        text = "\n".join(f"{title}: {value}" for title, value in said if value)
        message_box(self, text, QMessageBox.Icon.NoIcon).open()

    def _export(self) -> None:
        entries = self.entries.rows.everything
        if path := file_dialogs.file_to_save(
            self, _("Export the journal"), "journal.csv", "CSV (*.csv)"
        ):
            self.context.run(
                _("Exporting the journal"),
                lambda progress: export_journal(self.office, entries(), path, progress),
                lambda done: self.context.tell(_("Saved as {file}", file=str(path))),
            )

    def _verify(self) -> None:
        seal = self.seal.text().strip() or None
        self.verdict.say("")
        self.context.run(
            _("Verifying"),
            lambda progress: verify(self.office, seal, progress, rework_cache=True),
            self._show_verdict,
            lambda error: self.verdict.say(self.context.explain(error), "warning"),
        )

    def _show_verdict(self, verdict: Verdict) -> None:
        self.faults.show_rows(list(map(_Fault, verdict.faults)))
        self.faults.setVisible(bool(verdict.faults))
        self.verdict.say(verdict.summary, "error" if verdict.faults else "good")
