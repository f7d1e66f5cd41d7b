import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit, QWidget

from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.core.settings import choose_language
from sifdesk.office.users.accounts import make_first_administrator
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, label, row
from sifdesk.ui.shell import Window
from tests.helpers import PASSWORD
from tests.ui.driving import settle, shown_text, type_into
from tests.ui.inspecting import activate, faults_of, tab_stops

SMALL = (960, 480)


def place(widget):
    return QRect(widget.mapTo(widget.window(), QPoint()), widget.size())


def is_in_full_view(widget):
    return widget.visibleRegion().boundingRect() == widget.rect()


@pytest.fixture
def window(office, open_window):
    window = open_window(office)
    window.resize(*SMALL)
    return window


def form_dialog(window, fields):
    columns = [Column(f"field_{at}", f"Field {at}", Kind.TEXT) for at in range(fields)]
    made = FormDialog(window.context, "Form", Form(window.context, columns), lambda values: None)
    made.open()
    activate(made)
    return made


def test_the_window_opens_no_larger_than_the_display(office, qtbot):
    window = Window(office)
    qtbot.addWidget(window)
    window.show()
    assert window.width() < QApplication.primaryScreen().availableSize().width() < 1340


def test_a_row_of_buttons_goes_on_to_a_second_line_only_when_it_must(qtbot):
    tools = [button(f"A rather long name {at}", lambda: None) for at in range(4)]
    below, page = QPlainTextEdit(), QWidget()
    page.setLayout(column(row(tools[0], STRETCH, *tools[1:]), below))
    qtbot.addWidget(page)
    page.show()
    for width, lines in ((900, 1), (tools[0].sizeHint().width() * 5 // 2, 2), (900, 1)):
        page.resize(width, 400)
        QApplication.processEvents()
        assert page.width() == width
        assert len({one.y() for one in tools}) == lines
        assert all(is_in_full_view(one) and one.geometry().bottom() < below.y() for one in tools)


def test_a_long_form_scrolls_to_its_fault_and_keeps_its_buttons_in_view(window):
    made = form_dialog(window, 30)
    assert made.height() == SMALL[1]
    *others, last = (field.widget for field in made.form.fields.values())
    assert not is_in_full_view(last)
    for one in others:
        type_into(one, "x")
    QTest.keyClick(others[0], Qt.Key.Key_Return)
    settle(window)
    assert is_in_full_view(last) and is_in_full_view(made.form.faults["field_29"])
    assert is_in_full_view(made.save_button)


def test_a_short_form_grows_for_its_faults_rather_than_scroll(window):
    made = form_dialog(window, 3)
    before = made.height()
    made.submit()
    settle(window)
    assert before < made.height() < SMALL[1]
    assert made.scroller.verticalScrollBar().maximum() == 0


def test_tab_takes_a_dialogs_buttons_last_and_as_they_stand(window):
    made = Dialog(window, "Order")
    box, late, close, first = QLineEdit(), QLineEdit(), button("b", print), button("a", print)
    body, tools = column(box), row(STRETCH, close)
    made.setLayout(column(body, tools))
    tools.insertWidget(0, first)
    body.addWidget(late)
    made.resize(1200, 700)
    made.open()
    box.setFocus()
    assert made.size().toTuple() == SMALL
    assert list(tab_stops(made)) == [late, first, close, box]


def test_the_inspection_of_every_screen_sees_a_trap_a_cut_and_a_missing_name(qtbot):
    page, cut = QWidget(), label("Far too long for it", wrap=False)
    cut.setFixedWidth(20)
    page.setLayout(column(QPlainTextEdit(), cut, button("Beyond", print)))
    qtbot.addWidget(page)
    page.show()
    assert list(faults_of(page)) == [
        "a QPlainTextEdit has no accessible name",
        "'Far too long for it' is cut off",
        "Tab does not reach the Button 'Beyond'",
    ]


def test_the_sidebar_holds_a_long_name_in_french(office, open_window):
    name = "Marie-Claire de la Grande Rivière"
    make_first_administrator(office, "marie-claire.grande-riviere", name, PASSWORD)
    choose_language(office, "fr")
    window = open_window(office)
    window.resize(960, 480)
    settle(window)
    assert name in shown_text(window)
    assert list(faults_of(window)) == []
