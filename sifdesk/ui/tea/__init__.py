from sifdesk.law.messages import N_
from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.ui.entries import Entry


def _is_on(office: Office) -> bool:
    from sifdesk.office.tea.insurer import is_on

    return is_on(office)


SCREENS = (Entry("tea", N_("Tea"), "tea.screen:Tea", Right.SEE_AMOUNTS, _is_on),)
SETTINGS = (Entry("tea", N_("Tea desk"), "tea.settings:TeaSettings", Right.SET_RATES),)
