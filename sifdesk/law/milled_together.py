"""Section 22(2A): large planters whose canes were milled under each other's names."""

from dataclasses import replace

from sifdesk.law.decision_steps import Decisions
from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, apportion
from sifdesk.law.records import LARGE, UnitKey
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.working import Figure, total

SECTION = "s22(2A)"


def units_named(decision: Decision) -> set[UnitKey]:
    accounts = (decision.account, decision.other_account)
    return {UnitKey(decision.enlarged_area or "", LARGE, account or "") for account in accounts}


def share_insurable_sugar(
    sugars: dict[UnitKey, UnitSugar], decisions: Decisions
) -> dict[UnitKey, UnitSugar]:
    """The insurable sugar of all the planters concerned, shared by the sugar accrued to each."""
    rows = [
        row for row in decisions.of(DecisionKind.MILLED_TOGETHER) if units_named(row) <= {*sugars}
    ]
    groups: list[set[UnitKey]] = []
    for named in map(units_named, rows):
        joined = named.union(*(group for group in groups if group & named))
        groups = [*(group for group in groups if not group & named), joined]
    result = dict(sugars)
    for group in groups:
        members = [sugars[key] for key in sorted(group)]
        weights = [member.accrued.value for member in members]
        if not any(weights):
            continue
        insurable = total(
            N_("Insurable sugar of the planters concerned"),
            [member.insurable._replace(aside=True) for member in members],
            Measure.TONNES,
            SECTION,
        )
        accrued = total(
            N_("Sugar accrued to the planters concerned"),
            [member.accrued._replace(aside=True) for member in members],
            Measure.TONNES,
            SECTION,
        )
        steps = decisions.steps(row for row in rows if units_named(row) <= group)
        for member, value in zip(members, apportion(insurable.value, weights, 1), strict=True):
            share = Figure(
                N_("Insurable sugar, apportioned"),
                value,
                Measure.TONNES,
                "{0} × {1} ÷ {2}",
                (insurable, member.accrued, accrued, *steps),
                SECTION,
                member.unit.key.name,
            )
            result[member.unit.key] = replace(member, insurable=share)
    return result
