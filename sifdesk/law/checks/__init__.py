"""What should be looked at before the Board signs."""

from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.check import Check
from sifdesk.law.checks.decisions import decision_checks
from sifdesk.law.checks.declarations import declaration_checks
from sifdesk.law.checks.returns import return_checks
from sifdesk.law.checks.slips import slip_checks
from sifdesk.law.checks.strays import stray_checks


def checks_of(assessment: Assessment) -> list[Check]:
    facts = assessment.facts
    found = [
        *declaration_checks(assessment.event_tests, facts),
        *return_checks(assessment.event_tests, facts),
        *slip_checks(facts),
        *stray_checks(assessment),
        *decision_checks(assessment),
    ]
    return sorted(found, key=lambda check: (check.kind, check.holding, repr(check.source)))
