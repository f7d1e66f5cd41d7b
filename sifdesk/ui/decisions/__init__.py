from sifdesk.law.messages import N_
from sifdesk.office.rights import Right
from sifdesk.ui.entries import Entry

SCREENS = (Entry("board", N_("Board"), "decisions.screen:Board", Right.SEE_AMOUNTS),)
