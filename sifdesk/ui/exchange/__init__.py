from sifdesk.law.messages import N_
from sifdesk.office.office import Office
from sifdesk.office.rights import Right
from sifdesk.ui.entries import Entry


def _may_back_up(office: Office) -> bool:
    from sifdesk.office.backups import right_to_back_up

    return office.may(right_to_back_up(office))


SCREENS = (Entry("exchange", N_("Exchange"), "exchange.screen:ExchangeScreen", Right.EXCHANGE),)
SETTINGS = (
    Entry(
        "backups",
        N_("Backups"),
        "exchange.backups:BackupsPage",
        when=_may_back_up,
    ),
)
