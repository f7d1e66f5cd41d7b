"""Cover up to the ship's hold: II (D)4 and III 10."""

from collections.abc import Iterator

from sifdesk.law.messages import message
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.figures import FORTNIGHT, Exact, by_period, share
from sifdesk.tea.ports import CATEGORY
from sifdesk.tea.proposal import Proposal
from sifdesk.tea.rates import Rates


def fob_extras(proposal: Proposal, rates: Rates) -> Iterator[Exact]:
    """Yield the extra rates of the F.O.B. extension, if the proposal has it."""
    if not proposal["fob"]:
        return
    section, loading = proposal["section"], _loading(proposal, rates)
    yield loading
    if proposal["shut_out_craft"]:
        part = rates.percent(f"{section}_shut_out_craft")
        yield share(proposal.label("shut_out_craft"), loading, part)
    for name in ("port_storage", "shut_out"):
        if days := proposal[f"{name}_days"]:
            each = rates.percent(f"{section}_{name}")
            yield by_period(proposal.label(f"{name}_days"), each, [days], FORTNIGHT)


def _loading(proposal: Proposal, rates: Rates) -> Exact:
    name = f"{proposal['section']}_fob_direct"
    if proposal["fob"] == "craft":
        clause, category = proposal["clause"].lower(), CATEGORY[proposal["port"]]
        name = f"{proposal['section']}_fob_{clause}.{category}"
    if proposal["fob_rate_pct"] is None:
        return rates.percent(name)
    cell = rates.by_name[name]
    if not cell.lost:
        why = message("The tariff gives this rate, so it cannot be entered.")
        raise Faults(Fault(why, cell.paragraph, "fob_rate_pct"))
    return rates.with_entered({name: proposal["fob_rate_pct"]}).percent(name)
