"""Decisions of the Board that cannot work as they were recorded."""

from collections.abc import Iterator

from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Check, Weight, hectares
from sifdesk.law.decision_steps import source_of
from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.law.messages import Message, message
from sifdesk.law.milled_together import units_named
from sifdesk.law.sugar import crops, normal_years, preceding_crops

_ON_A_UNIT = (
    DecisionKind.UNRELIABLE_YEAR,
    DecisionKind.ASSESSED_YIELD,
    DecisionKind.IMPROVED_YIELD,
)


def decision_checks(assessment: Assessment) -> Iterator[Check]:
    facts = assessment.facts
    decisions = facts.decisions
    if not decisions.all:
        return
    planted = {(row.account, facts.enlarged[row.factory_area]) for row in facts.registered.values()}
    for row in decisions.all:
        if _is_idle(row, assessment, planted):
            text = message(
                "Decision {number} ({title}) no longer fits the books, or changes nothing. "
                "Look at it in Board > Decisions.",
                number=row.number,
                title=message(row.title),
            )
            yield _check(row, text, Weight.QUERY)
    for number, rows in decisions.destroyed.items():
        if holding := facts.registered.get(number):
            area, harvest = facts.enlarged[holding.factory_area], facts.harvested.get(number)
            if not decisions.on(DecisionKind.DESTROYED_RATE, area):
                text = message(
                    "Holding {holding} has a destroyed extent, but no rate is set for {area} "
                    "(s26(7)). Record it in Board > Decisions.",
                    holding=number,
                    area=area,
                )
                yield _check(rows[0], text, Weight.BAR)
            destroyed, cut = (
                decisions.destroyed_area[number],
                harvest.area_harvested if harvest else 0,
            )
            if destroyed + cut > holding.area_to_harvest:
                text = message(
                    "Holding {holding} has {destroyed} destroyed and {cut} harvested, which is "
                    "more than its {area} to be harvested.",
                    holding=number,
                    destroyed=hectares(destroyed),
                    cut=hectares(cut),
                    area=hectares(holding.area_to_harvest),
                )
                yield _check(rows[0], text, Weight.QUERY)


def _is_idle(row: Decision, assessment: Assessment, planted: set[tuple[str, str]]) -> bool:
    facts, area, account = assessment.facts, row.enlarged_area or "", row.account or ""
    if row.kind == DecisionKind.RANKING:
        return (account, area) not in {key.ranked_as for key in assessment.valuations}
    if row.kind == DecisionKind.FORFEITURE:
        return all(result.account != account for result in assessment.accounts)
    if row.kind == DecisionKind.CONTROLLING_INTEREST and all(
        cultivator != row.other_account for cultivator, _area in planted
    ):
        return True
    if row.kind == DecisionKind.MILLED_TOGETHER:
        return not units_named(row) <= {*assessment.sugars}
    if row.kind in _ON_A_UNIT:
        sugar = next((s for k, s in assessment.sugars.items() if k[::2] == (area, account)), None)
        if sugar is None or row.kind != DecisionKind.UNRELIABLE_YEAR:
            return sugar is None
        by_year = crops(c for h in sugar.unit.holdings for c in facts.history.get(h.holding, ()))
        normal = normal_years(preceding_crops(by_year, facts.rates), facts.rates)
        return row.figure not in {crop.crop_year for crop in normal}
    if row.holding:
        holding = facts.registered.get(row.holding)
        return not holding or (row.kind == DecisionKind.NEGLECT and holding.account != account)
    return bool(area and account) and (account, area) not in planted


def _check(row: Decision, text: Message, weight: Weight) -> Check:
    return Check("decision", row.account or "", row.holding or "", text, source_of(row), weight)
