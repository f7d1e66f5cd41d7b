"""Colours and type, light and dark."""

from functools import cache
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from sifdesk.shipped import RESOURCES


class Colours(NamedTuple):
    page: str
    card: str
    stripe: str
    line: str
    ink: str
    muted: str
    accent: str
    on_accent: str
    accent_wash: str
    sidebar: str
    warning: str
    warning_wash: str
    error: str
    error_wash: str
    bar: str


LIGHT = Colours(
    *("#f4f6f3", "#ffffff", "#f7f9f6", "#cfd6d0", "#1b231e", "#5a665e"),
    *("#1d6b42", "#ffffff", "#dfeee4", "#153d28"),
    *("#8a5200", "#fdf1d8", "#b3261e", "#fbe6e4", "#a9b8ae"),
)
DARK = Colours(
    *("#191d1b", "#222825", "#272e2a", "#414b45", "#e6ebe7", "#a2aea6"),
    *("#6cc494", "#0e1f15", "#24402f", "#101f17"),
    *("#f0b95b", "#40331a", "#ff9a91", "#472422", "#5d6d63"),
)

_STYLE = """
QLabel[role=title] {{ font-size: 16pt; font-weight: 700; }}
QLabel[role=heading] {{ font-size: 11pt; font-weight: 700; }}
QLabel[role=figure] {{ font-size: 12pt; font-weight: 700; }}
QProgressBar[role=share] {{ background: {line}; border: 0; max-height: 5px; }}
QProgressBar[role=share]::chunk {{ background: {accent}; }}
QLabel[role=muted] {{ color: {muted}; }}
QLabel[role=fault] {{ color: {error}; }}
QLabel[role=good], QLabel[role=warning], QLabel[role=error] {{
    padding: 7px 10px; border-radius: 4px; border-left: 4px solid {accent};
    background: {accent_wash};
}}
QLabel[role=warning] {{ background: {warning_wash}; border-color: {warning}; }}
QLabel[role=error] {{ background: {error_wash}; border-color: {error}; }}
QFrame[role=card] {{ background: {card}; border: 1px solid {line}; border-radius: 6px; }}
QFrame[role=drop] {{ background: {card}; border: 2px dashed {bar}; border-radius: 8px; }}
QPushButton {{
    background: {card}; border: 1px solid {line}; border-radius: 4px; padding: 5px 13px;
}}
QPushButton:hover {{ border-color: {accent}; }}
QPushButton:focus {{ border: 2px solid {accent}; padding: 4px 12px; outline: 0; }}
QPushButton[role=primary] {{
    background: {accent}; color: {on_accent}; border-color: {accent}; font-weight: 700;
}}
QPushButton[role=primary]:focus {{
    background: {accent_wash}; color: {ink}; border-width: 3px; padding: 3px 11px;
}}
QPushButton:disabled {{ background: {page}; color: {bar}; border-color: {line}; }}
QPushButton[role=headline] {{ padding: 0; border-radius: 6px; }}
QPushButton[role=step] {{ text-align: left; padding: 5px 8px; }}
QPushButton[role=step]:focus {{ padding: 4px 7px; }}
QPushButton[role=step][done=true] {{ color: {accent}; }}
QPushButton[role=step]:checked {{ background: {accent_wash}; border-color: {accent}; }}
QLineEdit, QPlainTextEdit {{
    background: {card}; border: 1px solid {line}; border-radius: 4px; padding: 4px 6px;
}}
QLineEdit:focus, QPlainTextEdit:focus {{ border: 2px solid {accent}; padding: 3px 5px; }}
QLineEdit:disabled {{ background: {page}; color: {muted}; }}
QComboBox {{ min-height: 24px; }}
QComboBox:focus, QAbstractSpinBox:focus {{ background: {accent_wash}; }}
QCheckBox, QRadioButton {{ border: 2px solid transparent; border-radius: 4px; outline: 0; }}
QCheckBox::indicator, QListWidget::indicator {{
    width: 12px; height: 12px; background: {card}; border: 1px solid {muted};
}}
QCheckBox::indicator:checked, QListWidget::indicator:checked {{
    background: #2f7a52; image: url("{tick}");
}}
QCheckBox:focus, QRadioButton:focus {{ border-color: {accent}; }}
QTableView, QListWidget, QTextBrowser, QPdfView {{ border: 1px solid {line}; padding: 1px; }}
QTableView:focus, QListWidget:focus, QTextBrowser:focus, QPdfView:focus {{
    border: 2px solid {accent}; padding: 0;
}}
QTableView::item {{ padding: 2px 6px; }}
QTableView::item:selected {{ background: {accent_wash}; color: {ink}; }}
QHeaderView {{ background: {card}; }}
QHeaderView::section {{
    background: {card}; color: {muted}; font-weight: 700; border: 0;
    border-bottom: 1px solid {line}; padding: 5px 8px;
}}
QTabWidget::pane {{ border: 0; border-top: 1px solid {line}; padding-top: 8px; }}
QTabBar::tab {{ padding: 6px 13px; color: {muted}; border-bottom: 3px solid transparent; }}
QTabBar::tab:selected {{ color: {ink}; border-color: {accent}; }}
QTabBar::tab:selected:focus {{ background: {accent}; color: {on_accent}; }}
QTabBar {{ outline: 0; }}
QScrollBar {{ background: transparent; width: 12px; height: 12px; }}
QScrollBar::handle {{ background: {bar}; border-radius: 4px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 28px; }}
QScrollBar::handle:horizontal {{ min-width: 28px; }}
QScrollBar::handle:hover {{ background: {muted}; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
QAbstractScrollArea::corner {{ background: none; border: 0; }}
#menu {{ background: {sidebar}; }}
#menu QLabel {{ color: #c9dccf; font-size: 9pt; }}
#menu QLabel[role=title] {{ color: #ffffff; font-size: 16pt; }}
#menu QListWidget {{ background: transparent; border: 0; outline: 0; font-size: 10.5pt; }}
#menu QListWidget {{ padding: 0; }}
#menu QListWidget::item {{
    color: #dbe9e0; padding: 0 8px; border: 2px solid transparent; border-radius: 4px;
}}
#menu QListWidget::item:focus {{ border-color: #ffffff; }}
#menu QListWidget::item:hover {{ background: #22553a; }}
#menu QListWidget::item:selected {{ background: #2f7a52; color: #ffffff; }}
#menu QPushButton {{ background: transparent; color: #dbe9e0; border-color: #3d6b51; }}
#menu QPushButton {{ padding: 2px 8px; }}
#menu QPushButton:focus {{ border-color: #ffffff; padding: 1px 7px; }}
"""

_in_use = [LIGHT]


def colours() -> Colours:
    return _in_use[0]


def apply(application: QApplication, *, dark: bool | None = None) -> None:
    if dark is None:
        dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    use = _in_use[0] = DARK if dark else LIGHT
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(RESOURCES / "icons" / "sifdesk.svg")))
    palette, role = QPalette(QColor(use.card), QColor(use.page)), QPalette.ColorRole
    for colour, roles in (
        (use.ink, (role.WindowText, role.Text, role.ButtonText)),
        (use.on_accent, (role.HighlightedText,)),
        (use.card, (role.Base,)),
        (use.stripe, (role.AlternateBase,)),
        (use.accent, (role.Accent, role.Link, role.Highlight)),
        (use.muted, (role.PlaceholderText,)),
    ):
        for one in roles:
            palette.setColor(one, QColor(colour))
    for one in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, QColor(use.muted))
    application.setPalette(palette)
    tick = (RESOURCES / "icons" / "tick.svg").as_posix()
    application.setStyleSheet(_STYLE.format(tick=tick, **use._asdict()))
    # Last: on Windows a new style gives tables, menus and messages the system's font again.
    application.setFont(QFont(font_family(), 10))


@cache
def font_family() -> str:
    """Load the shipped fonts, and return their family's name."""
    for font in (RESOURCES / "fonts").glob("*.ttf"):
        QFontDatabase.addApplicationFont(str(font))
    return "Noto Sans"
