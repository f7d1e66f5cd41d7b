"""The approval page, for the Board's minutes."""

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.assessment import HEAD_NAMES
from sifdesk.law.checks.check import Weight
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import CLASS_NAMES
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.document import Block, Letter, Line, Subheading, Table
from sifdesk.office.assessment.stored import Year, required_draft, year_of
from sifdesk.office.audit.verify import seal_of
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.store.records import read
from sifdesk.store.tables.assessment import Approval


def approval_page(office: Office, crop_year: int) -> Letter:
    """Compose the page that records a crop year's latest approval, with its totals and seal."""
    office.require(Right.SEE_AMOUNTS)
    words = current()
    with office.reading() as connection:
        year = year_of(connection, required_draft(connection, crop_year))
        if not year.draft.approved:
            raise Refused(_("Crop year {year} is not approved yet.", year=crop_year))
        approval = read(connection, Approval, Approval.table.c.crop_year == crop_year)[-1]
        seal = seal_of(connection, approval.entry)
    day = local_day(year.draft.approved.at)
    fields = {
        "crop_year": crop_year,
        "version": approval.version,
        "accounts": words.number(year.accounts),
        "prepared_by": year.draft.prepared.name,
        "approved_by": year.draft.approved.name,
        "approved_on": words.date(day),
        "seal": seal,
    }
    to = Addressee(_("For the minutes of the Board"), language=words.code)
    reference = f"AP/{crop_year}/{approval.version}"
    return compose("approval-page", letterhead(office), to, reference, day, fields, _body(year))


def _body(year: Year) -> list[Block]:
    words = current()
    totals = [
        Line((_(name), words.rupees(year.totals[head], always_cents=True)))
        for head, name in HEAD_NAMES.items()
    ]
    tests = [
        Line(
            (
                f"{test.enlarged_area}, {_(CLASS_NAMES[test.insured_class])}",
                words.quantity(Quantity(test.percentage, Measure.PERCENT)),
                words.quantity(Quantity(test.meets_test, Measure.SWITCH)),
                words.quantity(Quantity(test.declared, Measure.SWITCH)),
            )
        )
        for test in year.event_tests
    ]
    checks = [
        Line((words.say(stored.check.message), stored.reason or _("A note; it blocks nothing.")))
        for stored in year.checks
        if stored.reason or stored.check.weight == Weight.NOTE
    ]
    heads = (_("Area"), _("Accrued"), _("Meets the test"), _("Declared"))
    none = [Line((_("No check was raised, so none had to be accepted."), ""))]
    return [
        Table((70, 30), (1,), (), totals),
        Subheading(_("Event test")),
        Table((46, 16, 20, 18), (1,), heads, tests, small=True),
        Subheading(_("Checks")),
        Table(
            (60, 40), (), (_("What looks wrong"), _("Accepted because")), checks or none, small=True
        ),
    ]
