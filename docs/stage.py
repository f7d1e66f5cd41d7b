"""Open the demo for a picture, and work its window by the labels that a user sees."""

import csv
import shutil
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch

from click.testing import CliRunner
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QTableView,
    QTabWidget,
    QWidget,
)

from docs.wordings import TYPED_IN_FRENCH, wordings
from sifdesk.cli import sifdesk
from sifdesk.demo import open_demo
from sifdesk.demo.calendar import DROUGHT_YEAR, by_now
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import Letterhead, choose_language, set_letterhead
from sifdesk.office.users.accounts import add_user, make_first_administrator
from sifdesk.office.users.passwords import sign_in
from sifdesk.office.visits.findings import all_proposals, decline
from sifdesk.ui.shell import Window
from tests.ui import driving

YEAR = DROUGHT_YEAR
PASSWORD = "a demo password"
ROLES = ("clerk", "supervisor", "accountant", "inspector", "auditor")

# How far the demo's crop year has got.
DRAFTED, MENDED, APPROVED = "drafted", "mended", "approved"
NEW = "new"  # not the demo, but an office on its first day


class Stage:
    """A copy of the demo with a user for each role, and a window on it.

    Labels are always given in English, whatever the window's language.
    """

    window: Window

    def __init__(self, scratch: Path, language: str) -> None:
        self._scratch, self.language = scratch, language
        self.folder = scratch / "office"
        self._database = self.folder / "office.sifdesk"
        self._is_open = False

    def prepare(self, state: str = DRAFTED) -> None:
        """Start from a fresh copy of the demo in that state. Each state is built only once."""
        kept = self._scratch / f"{state}-{self.language}"
        shutil.rmtree(self.folder, ignore_errors=True)
        if kept.exists():
            shutil.copytree(kept, self.folder)
        else:
            makers = {DRAFTED: self._make_demo, MENDED: self._mend, APPROVED: self._approve}
            (makers | {NEW: self._make_office})[state]()
            shutil.copytree(self.folder, kept)

    def open(self, role: str | None, *place: object) -> None:
        """Open the window as that role, at a screen's key and a place within it."""
        office = Office(str(self._database))
        if role:
            sign_in(office, role, PASSWORD)
        self.window, self._is_open = Window(office), True
        self.window.resize(1280, 720)
        self.window.show()
        self.window.activateWindow()
        driving.settle(self.window)
        if place:
            self.go(*place)

    def start(self, role: str | None, *place: object, state: str = DRAFTED) -> None:
        self.prepare(state)
        self.open(role, *place)

    def close(self) -> None:
        if self._is_open:
            self._is_open = False
            self.window.close()
            self.window.context.office.close()
            self.window.deleteLater()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def command(self, role: str | None, *words: object, database: Path | None = None) -> None:
        """Run a command of sifdesk, to set the scene."""
        line = ["--db", database or self._database, *(["--user", role] if role else []), *words]
        password = {"SIFDESK_PASSWORD": PASSWORD}
        result = CliRunner().invoke(sifdesk, list(map(str, line)), env=password)
        if result.exit_code:
            raise RuntimeError(f"sifdesk {words} failed: {result.output}") from result.exception

    def sheet(self, name: str, rows: Iterable[Sequence[object]]) -> Path:
        with (self.folder / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        return self.folder / name

    def harvests(self) -> list[dict[str, str]]:
        """Return the year's rows of the demo's harvests book."""
        (book,) = self.folder.glob("*/books/harvests.csv")
        with book.open(encoding="utf-8-sig", newline="") as file:
            return [row for row in csv.DictReader(file) if row["crop_year"] == str(YEAR)]

    def in_front(self) -> QWidget:
        """Return the open dialog, or else the window, once it has stopped changing."""
        QTest.qWait(300)  # filters and previews wait for a pause in the typing
        driving.settle(self.window)
        return driving.dialog(self.window) or self.window

    def go(self, *place: object) -> None:
        self.window.go(*place)
        driving.settle(self.window)

    def press(self, *labels: str) -> None:
        for label in labels:
            shown = driving.buttons(driving.dialog(self.window) or self.window)
            driving.click(self.window, self.among(shown, label))

    def press_and_pick(self, label: str, file: Path) -> None:
        """Press a button that asks for a file to open."""
        with patch.object(QFileDialog, "getOpenFileNames", return_value=([str(file)], "")):
            self.press(label)

    def shortcut(self, letter: str) -> None:
        self.window.activateWindow()
        driving.settle(self.window)
        QTest.keyClick(self.window.focusWidget(), letter, Qt.KeyboardModifier.ControlModifier)
        driving.settle(self.window)

    def tab(self, title: str) -> None:
        for tabs in self._visible(QTabWidget):
            titles = [tabs.tabText(at) for at in range(tabs.count())]
            with suppress(LookupError):
                tabs.setCurrentIndex(titles.index(self.among(titles, title)))
                driving.settle(self.window)
                return
        raise LookupError(f"No tab is called {title}.")

    def fill(self, fields: dict[str, str]) -> None:
        """Type in, or choose from, the fields with these labels."""
        for label, text in fields.items():
            field = self._named(QWidget, label)
            if isinstance(field, QComboBox):
                text = self.among([field.itemText(at) for at in range(field.count())], text)
            elif self.language == "fr":
                text = TYPED_IN_FRENCH.get(text, text)
            driving.type_into(field, text)
            driving.settle(self.window)

    def choose(self, table: str, text: str, column: int = 0) -> None:
        driving.choose(self.window, *self._row(table, text), column)

    def open_row(self, table: str, text: str, column: int = 0) -> None:
        driving.open_row(self.window, *self._row(table, text), column)

    def among(self, shown: Collection[str], label: str) -> str:
        """Return the text in view that is this label, or else the first that starts with it."""
        wanted = [one for one in wordings(label, self.language) if one]
        whole = (one for one in wanted if one in shown)
        begun = (text for one in wanted for text in shown if text.startswith(one))
        if found := next(whole, None) or next(begun, None):
            return found
        raise LookupError(f"{label} is not among {list(shown)}.")

    def _row(self, name: str, text: str) -> tuple[QWidget, str]:
        """Return a table, and the text as one of its cells has it."""
        table = self._named(QTableView, name)
        cells = "\n".join(cell for row in driving.cells(table) for cell in row)
        wanted = (one.replace("\xa0", " ") for one in wordings(text, self.language))
        return table, next((one for one in wanted if one and one in cells), text)

    def _visible(self, kind: type[QWidget]) -> list[QWidget]:
        within = driving.dialog(self.window) or self.window
        return [one for one in within.findChildren(kind) if one.isVisible()]

    def _named(self, kind: type[QWidget], name: str) -> QWidget:
        """Return the widget in view with that name, preferring a box that can be typed in."""
        shown = self._visible(kind)
        name = self.among([one.accessibleName() for one in shown], name)
        found = [one for one in shown if one.accessibleName() == name]
        return max(found, key=lambda one: isinstance(one, QLineEdit))

    def _make_office(self) -> None:
        self.folder.mkdir()
        with Office(str(self._database), create=True) as office:
            set_letterhead(office, Letterhead("A new office", "1 Example Street"))
            choose_language(office, self.language)

    def _make_demo(self) -> None:
        self.folder.mkdir()
        with open_demo(str(self._database)) as office:
            choose_language(office, self.language)
            make_first_administrator(office, "administrator", "Demo administrator", PASSWORD)
            for role in ROLES:
                add_user(office, role, f"Demo {role}", PASSWORD, [role])

    def _mend(self) -> None:
        """Correct the mistyped harvest, declare the drought that it hid, and settle findings."""
        self.prepare(DRAFTED)
        slip = self.harvests()[-1]  # the demo's last holding has ten times its real cane
        mended = (YEAR, slip["holding"], Decimal(slip["cane_t"]) / 10)
        harvest = [("crop_year", "holding", "cane_t"), mended]
        declared = [
            ("crop_year", "enlarged_area", "class", "causes", "declared_on"),
            (YEAR, "North", "growing-unit", "drought", by_now(date(YEAR + 1, 2, 14), 14)),
        ]
        files = self.sheet("harvests.csv", harvest), self.sheet("declarations.csv", declared)
        self.command("clerk", "import", *files)
        with Office(str(self._database)) as office:
            sign_in(office, "supervisor", PASSWORD)
            waiting = [one for one in all_proposals(office) if one.is_waiting]
            decline(office, waiting, "Too slight to count")
        self.command("clerk", "assess", YEAR)

    def _approve(self) -> None:
        self.prepare(MENDED)
        self.command("supervisor", "approve", YEAR)
