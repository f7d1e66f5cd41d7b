"""Which part of the guide explains which screen."""

from PySide6.QtWidgets import QWidget

FIRST = "crop-year.md"
SCREENS = {
    "today": FIRST,
    "planters": "register.md#insureds",
    "register": "register.md",
    "fires": "fires.md",
    "crop-year": "crop-year.md#the-seven-steps",
    "board": "board.md",
    "money": "money.md",
    "letters": "letters.md",
    "books": "importing.md",
    "exchange": "bundles.md",
    "tea": "tea-desk.md",
    "audit": "users-and-trail.md#the-journal",
}
SETTINGS = {
    "rates": "settings.md#rates",
    "schedule": "settings.md#rates",
    "letterhead": "settings.md#letterhead",
    "wording": "letters.md#wording",
    "backups": "backups.md",
    "server": "server.md",
    "tea": "tea-desk.md#setting-up",
    "users": "users-and-trail.md#roles",
    "own": "settings.md#language-and-password",
}


def place_for(screen: str, workspace: QWidget) -> str:
    if screen == "settings":
        for key, place in SETTINGS.items():
            if any(page.isVisible() for page in workspace.findChildren(QWidget, key)):
                return place
    return SCREENS.get(screen, FIRST)
