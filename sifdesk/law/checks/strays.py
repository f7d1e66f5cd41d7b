"""Rows that were meant to count in the assessment and do not, or may not count as meant."""

from collections.abc import Iterator

from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Check, Weight, tonnes
from sifdesk.law.facts import Facts
from sifdesk.law.fire_loss import fire_source, is_compensated, is_decided
from sifdesk.law.messages import message
from sifdesk.law.working import Source


def stray_checks(assessment: Assessment) -> Iterator[Check]:
    yield from _harvests(assessment.facts)
    yield from _fires(assessment.facts)
    yield from _findings(assessment.facts)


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
            elif fire.refused_under == "a" and fire.cane_lost is None and holding:
                text = message(
                    "Fire {reference} is refused as deliberate, but the cane lost is not recorded, "
                    "so it would be paid for as a loss by the weather. Enter the cane lost.",
                    reference=fire.reference,
                )
                yield Check("open-fire", holding.account, number, text, fire_source(fire))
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


def _findings(facts: Facts) -> Iterator[Check]:
    for source in facts.land_findings.idle:
        _year, named, *area = map(str, source.key)
        if area:
            text = message(
                "Account {account} has a finding in {area} but cultivates nothing there, so "
                "the finding reduces nothing.",
                account=named,
                area=area[0],
            )
            yield Check("finding", named, "", text, source)
        else:
            text = message(
                "Holding {holding} has a finding but is not registered in {year}, so the finding "
                "reduces nothing.",
                holding=named,
                year=facts.crop_year,
            )
            yield Check("finding", "", named, text, source)
    rows = facts.registered.values() if facts.forfeitures.found else ()
    growers = {account for row in rows for account in (row.account, row.owner_account)}
    for account, source in facts.forfeitures.found.items():
        if account not in growers:
            text = message(
                "Account {account} is marked as forfeited but has no registered land in {year}, "
                "so it forfeits nothing.",
                account=account,
                year=facts.crop_year,
            )
            yield Check("finding", account, "", text, source)
