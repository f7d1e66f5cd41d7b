from sifdesk.ui.entries import Entry

SCREENS: tuple[Entry, ...] = ()
