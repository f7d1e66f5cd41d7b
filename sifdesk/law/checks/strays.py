"""Rows that were meant to count in the assessment and do not, or may not count as meant."""

from collections.abc import Iterator

from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Check, Weight, tonnes
from sifdesk.law.compensation import reduces_compensation
from sifdesk.law.facts import Facts
from sifdesk.law.fire_loss import fire_source, is_compensated, is_decided
from sifdesk.law.messages import message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.working import Source


def stray_checks(assessment: Assessment) -> Iterator[Check]:
    yield from _harvests(assessment.facts)
    yield from _fires(assessment.facts)
    yield from _findings(assessment)


def _harvests(facts: Facts) -> Iterator[Check]:
    for number, harvest in facts.harvested.items():
        if harvest.cane and number not in facts.registered:
            text = message(
                "Holding {holding} sent {cane} of cane in {year} but is not registered that year, "
                "so its harvest counts for nobody.",
                holding=number,
                cane=tonnes(harvest.cane),
                year=facts.crop_year,
            )
            yield Check("unregistered", "", number, text, Source("harvests", harvest[:2]))


def _fires(facts: Facts) -> Iterator[Check]:
    for (year, number), fires in facts.fires.items():
        holding = facts.registered.get(number)
        for fire in fires if year == facts.crop_year else ():
            if not is_decided(fire):
                text = message(
                    "Fire {reference} is not decided yet, so it is not in this assessment.",
                    reference=fire.reference,
                )
                account = holding.account if holding else ""
                yield Check("open-fire", account, number, text, fire_source(fire), Weight.NOTE)
            elif holding is None and is_compensated(fire, facts.limits):
                text = message(
                    "Fire {reference} is on holding {holding}, which is not registered in {year}, "
                    "so nobody is paid for it.",
                    reference=fire.reference,
                    holding=number,
                    year=year,
                )
                yield Check("unregistered", "", number, text, fire_source(fire))
    for fire in facts.fires_of_unknown_cultivator:
        account = facts.registered[fire.holding].account
        text = message(
            "Holding {holding} has no registration for the year of fire {reference}. The fire is "
            "counted against the discount of today's cultivator, {account}.",
            holding=fire.holding,
            reference=fire.reference,
            account=account,
        )
        yield Check("unregistered", account, fire.holding, text, fire_source(fire))


def _findings(assessment: Assessment) -> Iterator[Check]:
    facts = assessment.facts
    planted = {(row.account, facts.enlarged[row.factory_area]) for row in facts.registered.values()}
    results = {result.account: result for result in assessment.accounts}
    for (account, area), finding in facts.findings.items():
        source = Source("findings", finding[:3])
        if (account, area) not in planted:
            if reduces_compensation(finding):
                text = message(
                    "Account {account} has a finding in {area} but cultivates nothing there, so "
                    "the finding reduces nothing.",
                    account=account,
                    area=area,
                )
                yield Check("finding", account, "", text, source)
        elif finding.forfeited == "yes":
            left = results[account].compensation + results[account].fire_compensation
            if left:
                text = message(
                    "Account {account} forfeits its compensation in {area}, and still receives "
                    "{amount} for fires or other land. The Board may hold that s33 bars that too.",
                    account=account,
                    area=area,
                    amount=Quantity(left, Measure.RUPEES),
                )
                yield Check("forfeiture", account, "", text, source, Weight.NOTE)
