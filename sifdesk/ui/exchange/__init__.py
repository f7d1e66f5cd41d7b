from sifdesk.law.messages import N_
from sifdesk.office.backups import right_to_back_up
from sifdesk.office.rights import Right
from sifdesk.ui.entries import Entry

SCREENS = (Entry("exchange", N_("Exchange"), "exchange.screen:ExchangeScreen", Right.EXCHANGE),)
SETTINGS = (
    Entry(
        "backups",
        N_("Backups"),
        "exchange.backups:BackupsPage",
        when=lambda office: office.may(right_to_back_up(office)),
    ),
)
