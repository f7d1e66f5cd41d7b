from sifdesk.law.messages import N_
from sifdesk.office.rights import Right
from sifdesk.ui.entries import Entry

SCREENS = (Entry("money", N_("Money"), "money.screen:Money", Right.SEE_AMOUNTS),)
