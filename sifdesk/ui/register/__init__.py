from sifdesk.law.messages import N_
from sifdesk.ui.entries import Entry

SCREENS: tuple[Entry, ...] = (Entry("register", N_("Register"), "register.screen:Register"),)
