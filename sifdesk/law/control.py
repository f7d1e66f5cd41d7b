"""Section 26(4), (5): plantations under one control are pooled, for compensation only."""

from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from sifdesk.law.decision_steps import Decisions
from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.law.records import LARGE, POOL, UnitKey
from sifdesk.law.units import Unit


class Pool(NamedTuple):
    """Plantations under one control, assessed as one under the leading large planter's key."""

    unit: Unit
    decisions: Sequence[Decision]


def form_pools(units: Sequence[Unit], decisions: Decisions) -> list[Pool]:
    """Group the land that the Board has found to be under one control.

    Land with no large planter among its holders stays in the growing unit, as does métayage.
    """
    groups: dict[tuple[str, str, str], list[Decision]] = defaultdict(list)
    for row in decisions.of(DecisionKind.CONTROLLING_INTEREST, DecisionKind.COMMON_CONTROL):
        person = " ".join((row.controller or "").casefold().split())
        groups[row.enlarged_area or "", row.other_account or "", person].append(row)
    large = {unit.key.account for unit in units if unit.key.insured_class == LARGE}
    pools = []
    for (area, planter, _person), rows in sorted(groups.items()):
        accounts = {planter, *(row.account for row in rows)}
        holdings = [
            holding
            for unit in units
            if unit.key.enlarged_area == area
            for holding in unit.holdings
            if holding.account in accounts and holding.owner_account is None
        ]
        sizes = {
            account: sum(held.area_under_cane for held in holdings if held.account == account)
            for account in sorted(large & accounts)
        }
        if holdings and sizes:
            lead = planter if planter in large else max(sizes, key=sizes.__getitem__)
            holdings.sort(key=attrgetter("holding"))
            pools.append(Pool(Unit(UnitKey(area, POOL, lead), holdings), rows))
    return pools
