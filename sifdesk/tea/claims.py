"""What is paid on a claim."""

from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Amount, Figure
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.keys import CROP
from sifdesk.tea.rates import Rates

LOSSES = {
    "tea": N_("Tea lost or damaged"),
    "standing-crop": N_("Standing crop or tea bushes"),
    "trade-loss": N_("Trade loss or packing allowance"),
}
_EXCLUDED = {"standing-crop": "I 8.1", "trade-loss": "I 8.2"}


def claim_payable(section: str, loss: int, rates: Rates, kind: str = "tea") -> Amount:
    """Return what is paid on a loss, in paise. Only Section I has an excess (I 13(C))."""
    assessed, label = Figure(LOSSES[kind], loss, Measure.RUPEES), N_("Claim payable")
    if loss <= 0:
        raise Faults(Fault(message("This must be above zero."), key="loss"))
    if kind in _EXCLUDED:
        why = message("Not covered: {loss}.", loss=message(LOSSES[kind]))
        raise Faults(Fault(why, _EXCLUDED[kind] if section == CROP else "", "kind"))
    if section != CROP:
        return Figure(label, loss, Measure.RUPEES, "{0}", (assessed,))
    excess, formula = rates.rupees("crop_excess"), N_("{0} – {1}, and not below nil")
    payable = max(loss - excess.value, 0)
    return Figure(label, payable, Measure.RUPEES, formula, (assessed, excess), excess.section)
