"""Sections 26(4) and 32(1): compensation that a decision cuts, or pays to another."""

from collections.abc import Sequence

from sifdesk.law.decision_steps import Decisions, decided_figure
from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import RUPEE, WHOLE, Measure, to_the_rupee
from sifdesk.law.records import Registration
from sifdesk.law.sharing import Shares, holding_name
from sifdesk.law.working import Amount, Figure, total

NEGLECT = (DecisionKind.NEGLECT, DecisionKind.NEGLECT_AMOUNT)


def after_neglect(
    shares: Sequence[Amount], holdings: Sequence[Registration], area: str, decisions: Decisions
) -> list[Amount]:
    """Cut one cultivator's shares, by holding, for neglect. What is cut goes to nobody."""
    left = list(shares)
    for row in (row for kind in NEGLECT for row in decisions.on(kind, area, holdings[0].account)):
        places = [at for at, held in enumerate(holdings) if row.holding in (None, held.holding)]
        if not places:
            continue
        before = total(N_("Share of the account"), [left[at] for at in places], Measure.RUPEES)
        after = _cut(before, row, decisions)
        if len(places) == 1 or not before.value:
            left[places[0]] = after
            continue
        among = Shares(after, [left[at].value for at in places], before, RUPEE)
        for index, at in enumerate(places):
            label, name = N_("Share of what is left"), holding_name(holdings[at])
            left[at] = among.of(index, left[at], label, row.section, name)
    return left


def _cut(before: Amount, row: Decision, decisions: Decisions) -> Amount:
    if row.kind == DecisionKind.NEGLECT:
        given = decided_figure(row, N_("Cut"), Measure.PERCENT)
        value = to_the_rupee(before.value * (WHOLE - given.value), WHOLE)
        formula = N_("{0}, less {1}")
    else:
        given = decided_figure(row, N_("Reduced to"), Measure.RUPEES)
        value, formula = min(before.value, given.value), N_("{0}, reduced to at most {1}")
    label, inputs = N_("Compensation after neglect"), (before, given, *decisions.steps([row]))
    return Figure(label, value, Measure.RUPEES, formula, inputs, row.section)


def passed_to_controller(
    amount: Amount, row: Decision, decisions: Decisions
) -> tuple[Amount, Amount]:
    """What the registered planter keeps, which is nil, and what the controlling one receives."""
    inputs, holder = (amount, *decisions.steps([row])), row.other_account or ""
    kept = message("Left after payment to account {account}", account=holder)
    got = message("Compensation on the land of account {account}", account=row.account or "")
    formula = N_("{0} goes to the planter who has the controlling interest")
    return (
        Figure(kept, 0, Measure.RUPEES, formula, inputs, row.section),
        Figure(got, amount.value, Measure.RUPEES, formula, inputs, row.section),
    )
