"""Goes through every screen and tab of the demo, and the dialogs that their buttons open."""

import shutil
import threading
import traceback
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QDialog, QLabel, QMainWindow, QMessageBox, QTabWidget
from sqlalchemy import Engine, event

from sifdesk.demo import open_demo
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import choose_language
from sifdesk.office.crop_year.status import Step
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.table import Table
from tests.helpers import act_as, enter, staff
from tests.ui.driving import buttons, dialog, go, settle
from tests.ui.inspecting import faults_of

# Less the task bar and the title bar:
LAPTOP = (1366, 690)  # 1366×768
ENLARGED = (960, 480)  # 1920×1080 at 200%


@pytest.fixture(scope="module")
def island(tmp_path_factory):
    file = tmp_path_factory.mktemp("demo") / "demo.sifdesk"
    open_demo(str(file)).close()
    return file


@pytest.fixture
def demo(island, tmp_path):
    with Office(str(shutil.copyfile(island, tmp_path / "demo.sifdesk"))) as office:
        yield office


class StrayWindows(QObject):
    """Notes each widget that is shown before it has a parent, and so flashes as a window."""

    def __init__(self):
        super().__init__()
        self.shown = []

    def eventFilter(self, one, event):
        is_shown = event.type() == QEvent.Type.Show and one.isWidgetType() and one.isWindow()
        if is_shown and not isinstance(one, QMainWindow | QDialog):
            self.shown.append(f"{type(one).__name__} {getattr(one, 'text', str)()}")
        return False


@pytest.fixture
def strays(qapp):
    watch = StrayWindows()
    qapp.installEventFilter(watch)
    yield watch.shown
    qapp.removeEventFilter(watch)


def test_a_widget_shown_without_a_parent_counts_as_a_stray_window(strays):
    QLabel("Early").setVisible(True)
    assert strays == ["QLabel Early"]


@pytest.fixture
def window_queries():
    """Notes each line of the screens that runs a query on the window's thread."""
    found = set()

    def note(*query):
        if threading.current_thread() is threading.main_thread():
            lines = [one for one in traceback.extract_stack() if "ui" in Path(one.filename).parts]
            found.update(f"{one.filename}:{one.lineno}" for one in lines[-1:])

    event.listen(Engine, "before_cursor_execute", note)
    yield found
    event.remove(Engine, "before_cursor_execute", note)


def tour(window):
    """Yields a name for each view, with the window showing it."""
    for title in [window.menu.item(place).text() for place in range(window.menu.count())]:
        screen = go(window, title)
        if hasattr(screen, "buttons") and Step.DRAFT in screen.buttons:
            for step, button in screen.buttons.items():
                button.click()
                yield from tabs_of(window, screen, f"{title} {step.name}")
        else:
            yield from tabs_of(window, screen, title)


def tabs_of(window, page, name):
    settle(window)
    for table in page.findChildren(Table):
        if table.isVisible() and not table.current:
            table.selectRow(0)
    settle(window)
    tabs = next((one for one in page.findChildren(QTabWidget) if one.isVisible()), None)
    if tabs is None:
        yield name
        return
    for place in range(tabs.count()):
        tabs.setCurrentIndex(place)
        yield from tabs_of(window, tabs.widget(place), f"{name} > {tabs.tabText(place)}")


def dialogs_of(window, opened):
    """Yields the text of each button not yet `opened`, with its dialog showing."""
    for text, button in buttons(window.current).items():
        key = (type(button.parentWidget()), text)
        if text.endswith("…") and button.isEnabled() and key not in opened:
            opened.add(key)
            button.click()
            settle(window)
            if dialog(window) and not isinstance(dialog(window), QMessageBox):
                yield text
            while dialog(window):
                dialog(window).reject()
                settle(window)


@pytest.mark.parametrize(
    ("role", "code", "size", "views"),
    [
        (None, "fr", ENLARGED, 80),
        ("clerk", "fr", LAPTOP, 50),
        ("auditor", "en", LAPTOP, 50),
        ("inspector", "en", ENLARGED, 15),
    ],
)
def test_every_view_fits_the_screen_names_its_controls_and_works_by_keyboard(
    demo, open_window, monkeypatch, strays, window_queries, role, code, size, views
):
    for asking in ("files_to_open", "file_to_save", "folder"):
        monkeypatch.setattr(file_dialogs, asking, lambda *asked: [])
    if role:
        staff(demo)
        act_as(demo, role)
    choose_language(demo, code)
    window = open_window(demo)
    window.resize(*size)
    seen, faults, opened = [], {}, set()

    def inspect(top, view):
        seen.append(view)
        for fault in faults_of(top):
            faults.setdefault(fault, view)
        if top.width() > size[0] or top.height() > size[1]:
            faults.setdefault(f"it grew to {top.width()}×{top.height()}", view)

    window_queries.clear()
    for view in tour(window):
        assert window_queries == set(), f"{view} ran a query on the window's thread"
        assert not dialog(window), f"a message opened in {view}"
        inspect(window, view)
        for text in () if role else dialogs_of(window, opened):
            inspect(dialog(window), f"{view} > {text}")
        window_queries.clear()  # a dialog may read its one record as it opens
    assert faults == {}
    assert role or verify(demo).faults == []  # all that the views have cached is right
    assert strays == []
    assert len(seen) > views
    assert seen[0] == {"en": "Today", "fr": "Aujourd’hui"}[code]


def test_a_long_list_is_read_in_the_background_as_it_is_scrolled(five, open_window, window_queries):
    rows = "".join(f"{9000 + n:07d},Zed {n:03d},planter\n" for n in range(450))
    enter(five, insureds=f"account,name,kind\n{rows}")
    window = open_window(five)
    assert window_queries  # the window reads who the user is, before it is shown
    window_queries.clear()
    (table,) = (one for one in go(window, "Money").findChildren(Table) if one.rows.rowCount() > 450)
    table.selectRow(table.rows.rowCount() - 1)
    settle(window)
    last = table.current
    window.context.changed.emit()  # as when another clerk saves
    settle(window)
    assert last.name == "Zed 449"
    assert table.current == last
    assert window_queries == set()
    window.go("today")
    window.go("money", "insureds", "0009300")  # as from a task, before the list has been read
    settle(window)
    assert table.current.name == "Zed 300"
