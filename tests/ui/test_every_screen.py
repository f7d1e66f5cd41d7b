"""Goes through every screen and tab of the demo."""

import shutil

import pytest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QTabWidget,
    QToolButton,
    QWidget,
)

from sifdesk.demo import open_demo
from sifdesk.office.office import Office
from sifdesk.office.settings import choose_language
from sifdesk.office.year_status import Step
from sifdesk.ui.kit.table import Table
from tests.helpers import act_as, staff
from tests.ui.driving import dialog, go, settle

SMALLEST = (1366, 690)  # a 1366×768 screen, less the task bar and the title bar
CONTROLS = (QLineEdit, QComboBox, QAbstractItemView, QPlainTextEdit, QAbstractSpinBox)


@pytest.fixture(scope="module")
def island(tmp_path_factory):
    file = tmp_path_factory.mktemp("demo") / "demo.sifdesk"
    open_demo(str(file)).close()
    return file


@pytest.fixture
def demo(island, tmp_path):
    with Office(str(shutil.copyfile(island, tmp_path / "demo.sifdesk"))) as office:
        yield office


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


def faults_of(window):
    if dialog(window):
        yield f"a message opened: {dialog(window).text()}"
    if window.width() > SMALLEST[0] or window.height() > SMALLEST[1]:
        yield f"the window grew to {window.width()}×{window.height()}"
    for widget in window.findChildren(QWidget):
        inner = isinstance(widget.parent(), CONTROLS) or isinstance(
            widget, QHeaderView | QToolButton
        )
        if inner or not widget.isVisible() or not widget.width():
            continue
        if isinstance(widget, CONTROLS) and not widget.accessibleName():
            yield f"a {type(widget).__name__} has no accessible name"
        if (
            isinstance(widget, QAbstractButton)
            and widget.width() < widget.minimumSizeHint().width()
        ):
            yield f"the button {widget.text()!r} is cut off"


@pytest.mark.parametrize(
    ("role", "code", "views"),
    [(None, "fr", 60), ("clerk", "en", 50), ("auditor", "en", 50), ("inspector", "en", 15)],
)
def test_every_view_opens_fits_a_small_screen_and_names_its_controls(
    demo, open_window, role, code, views
):
    if role:
        staff(demo)
        act_as(demo, role)
    choose_language(demo, code)
    window = open_window(demo)
    window.resize(*SMALLEST)
    seen, faults = [], {}
    for view in tour(window):
        seen.append(view)
        for fault in faults_of(window):
            faults.setdefault(fault, view)
    assert len(seen) > views
    assert seen[0] == {"en": "Today", "fr": "Aujourd’hui"}[code]
    assert faults == {}
