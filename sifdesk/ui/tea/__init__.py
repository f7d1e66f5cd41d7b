from sifdesk.law.messages import N_
from sifdesk.office.rights import Right
from sifdesk.office.tea.switch import is_on
from sifdesk.ui.entries import Entry

SCREENS = (Entry("tea", N_("Tea"), "tea.screen:Tea", Right.SEE_AMOUNTS, is_on),)
SETTINGS = (Entry("tea", N_("Tea desk"), "tea.settings:TeaSettings", Right.SET_RATES),)
