from sifdesk.law.messages import N_
from sifdesk.ui.entries import Entry

SCREENS: tuple[Entry, ...] = (Entry("fires", N_("Fires"), "fires.screen:Fires"),)
