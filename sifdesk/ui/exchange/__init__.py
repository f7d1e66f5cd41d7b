from sifdesk.law.messages import N_
from sifdesk.office.rights import Right
from sifdesk.ui.entries import Entry

SCREENS = (Entry("exchange", N_("Exchange"), "exchange.screen:ExchangeScreen", Right.EXCHANGE),)
