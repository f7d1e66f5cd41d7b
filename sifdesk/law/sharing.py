"""Sections 24(6) and 28: shares among holdings, and between a métayer and the owner."""

from collections.abc import Sequence

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import WHOLE, Measure, apportion, half_up
from sifdesk.law.records import Registration
from sifdesk.law.working import Amount, Figure, Source, read


def holding_name(holding: Registration) -> Message:
    return message("Holding {holding}", holding=holding.holding)


def registration_source(holding: Registration) -> Source:
    return Source("registrations", holding[:2])


class Shares:
    """An amount shared by largest remainder. The working of a share is made when asked for."""

    def __init__(self, whole: Amount, weights: Sequence[int], all_weight: Amount, coin: int):
        self._whole, self._all_weight, self._coin = whole, all_weight, coin
        self.values = apportion(whole.value, weights, coin)

    def of(self, index: int, weight: Amount, label: str, section: str, about: Message) -> Amount:
        whole, value, coin = self._whole, self.values[index], self._coin
        nearest = half_up(whole.value * weight.value, self._all_weight.value * coin) * coin
        if value == nearest:
            formula = "{0} × {1} ÷ {2}"
        elif value > nearest:
            formula = N_("{0} × {1} ÷ {2}, rounded up so that the shares add up")
        else:
            formula = N_("{0} × {1} ÷ {2}, rounded down so that the shares add up")
        inputs = (whole, weight, self._all_weight)
        return Figure(label, value, Measure.RUPEES, formula, inputs, section, about)


def between_metayer_and_owner(
    amount: Amount, holding: Registration, coin: int, section: str
) -> list[tuple[str, Amount]]:
    """Split a holding's amount between the métayer and the owner. The métayer wins a tie."""
    if holding.owner_account is None or holding.owner_share is None:
        return [(holding.account, amount)]
    share = read(
        N_("Owner's share of sugar"),
        holding.owner_share,
        Measure.PERCENT,
        registration_source(holding),
    )
    rest, part = apportion(amount.value, (WHOLE - share.value, share.value), coin)
    to_metayer = N_("{0}, less the owner's {1}")
    to_owner = N_("{1} of {0}")
    if 2 * (amount.value * share.value % (WHOLE * coin)) == WHOLE * coin:
        to_owner = N_("{1} of {0}; the odd half goes to the métayer")
    inputs, about = (amount, share), amount.about
    metayer = Figure(N_("Métayer's part"), rest, Measure.RUPEES, to_metayer, inputs, section, about)
    owner = Figure(N_("Owner's part"), part, Measure.RUPEES, to_owner, inputs, section, about)
    return [(holding.account, metayer), (holding.owner_account, owner)]
