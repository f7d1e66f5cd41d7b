import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QLineEdit,
    QListWidget,
    QPlainTextEdit,
    QRadioButton,
    QSpinBox,
    QTabBar,
    QTableView,
    QTextBrowser,
    QWidget,
)

from sifdesk.ui.kit import theme
from sifdesk.ui.kit.widgets import button, column
from tests.ui.inspecting import activate


def contrast(*colours):
    """As WCAG 2 defines it."""

    def luminance(colour):
        parts = QColor(colour).getRgbF()[:3]
        linear = (p / 12.92 if p <= 0.04045 else ((p + 0.055) / 1.055) ** 2.4 for p in parts)
        return sum(w * p for w, p in zip((0.2126, 0.7152, 0.0722), linear, strict=True))

    darker, lighter = sorted(map(luminance, colours))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.fixture(params=["light", "dark"])
def colours(request, qapp):
    theme.apply(qapp, dark=request.param == "dark")
    yield theme.colours()
    theme.apply(qapp)


def test_every_text_can_be_read_on_its_ground(colours):
    grounds = (colours.page, colours.card, colours.stripe, colours.accent_wash)
    pairs = [(ink, ground) for ink in (colours.ink, colours.muted) for ground in grounds]
    pairs += [(colours.ink, colours.warning_wash), (colours.ink, colours.error_wash)]
    pairs += [(colours.error, colours.page), (colours.on_accent, colours.accent)]
    assert [pair for pair in pairs if contrast(*pair) < 4.5] == []


def test_every_kind_of_control_shows_that_it_has_the_focus(colours, qtbot):
    tabs = QTabBar()
    tabs.addTab("Tab")
    controls = [
        *(button("Go", print, role) for role in ("", "primary", "step")),
        *(kind() for kind in (QLineEdit, QComboBox, QSpinBox, QListWidget, QTextBrowser)),
        *(QCheckBox("Tick"), QRadioButton("Pick"), QPlainTextEdit(tabChangesFocus=True)),
        *(QTableView(tabKeyNavigation=False), tabs),
    ]
    page, start = QWidget(), QLineEdit()
    page.setLayout(column(start, *controls))
    qtbot.addWidget(page)
    page.show()
    activate(page)
    before, faint = page.grab().toImage(), []
    for control in controls:
        QTest.keyClick(page.focusWidget(), Qt.Key.Key_Tab)
        assert control.hasFocus()
        after, place = page.grab().toImage(), control.geometry()
        across = [(place.left() + 12, y) for y in range(place.top(), place.bottom() + 1)]
        if sum(contrast(before.pixel(*at), after.pixel(*at)) >= 3 for at in across) < 2:
            faint.append((type(control).__name__, control.property("role")))
    assert faint == []


def test_a_ticked_box_is_filled_and_has_its_tick(colours, qtbot):
    box = QCheckBox(checked=True)
    qtbot.addWidget(box)
    picture = box.grab().toImage()
    line = [picture.pixelColor(x, picture.height() // 2) for x in range(picture.width())]
    filled = [x for x, colour in enumerate(line) if colour.name() == "#2f7a52"]
    assert max(contrast(line[x], line[filled[0]]) for x in range(filled[0], filled[-1])) >= 4.5
