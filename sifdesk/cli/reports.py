"""Prints a crop year's assessment as text."""

from sifdesk.cli.common import say, say_table
from sifdesk.language import _, current, ngettext
from sifdesk.law.assessment import HEAD_NAMES
from sifdesk.law.checks.check import Weight
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.records import CLASS_NAMES
from sifdesk.office.assessment.corrections import correction_of
from sifdesk.office.assessment.stored import Year
from sifdesk.office.core.office import Office


def say_year(year: Year) -> None:
    """Print a year's totals, its event test and its checks."""
    words = current()
    say(year.draft.title)
    say_totals(year)
    say("\n" + _("Event test"))
    rows = [(_("Area"), _("Class"), _("Insurable"), _("Accrued"), "", _("Met"), _("Declared"))]
    rows += [
        (
            test.enlarged_area,
            _(CLASS_NAMES[test.insured_class]),
            words.say(Quantity(test.insurable_sugar, Measure.TONNES)),
            words.say(Quantity(test.sugar_accrued, Measure.TONNES)),
            words.say(Quantity(test.percentage, Measure.PERCENT)),
            words.say(Quantity(test.meets_test, Measure.SWITCH)),
            words.say(Quantity(test.declared, Measure.SWITCH)),
        )
        for test in year.event_tests
    ]
    say_table(rows, (2, 3, 4))
    say(
        "\n"
        + ngettext(
            "{count} check is open.", "{count} checks are open.", count=len(year.open_checks)
        )
    )
    for stored in year.open_checks:
        account = (
            _("Account {account}: ", account=stored.check.account) if stored.check.account else ""
        )
        stake = stored.check.stake
        at_stake = (
            " " + _("About {amount} is at stake.", amount=words.rupees(stake)) if stake else ""
        )
        say(f"- {account}{words.say(stored.check.message)}{at_stake}")
    for stored in year.checks:
        text = words.say(stored.check.message)
        if stored.reason:
            say(_("Accepted: {check} Reason: {reason}", check=text, reason=stored.reason))
        elif stored.check.weight == Weight.NOTE:
            say(_("Note: {note}", note=text))


def say_correction(office: Office, crop_year: int) -> None:
    """Print who gains and who loses by the correction of an approved year, if there is one."""
    correction, words = correction_of(office, crop_year), current()
    if correction is None:
        return
    from sifdesk.office.register.insured_summary import insureds_by_account

    say("\n" + _("Who gains and who loses"))
    names = insureds_by_account(office)
    rows = [(_("Crop year"), _("Account"), _("Name"), _("Gains"), _("Loses"))]
    for one in correction.differences:
        amount = words.rupees(abs(one.gain), always_cents=True)
        sides = ("", amount) if one.gain < 0 else (amount, "")
        rows.append((str(one.crop_year), one.account, names[one.account].name, *sides))
    if correction.differences:
        say_table(rows, (3, 4))
    else:
        say(_("No amount changes."))
    for later in correction.later_years:
        say(_("The rankings of crop year {year} change, so it is corrected too.", year=later))
    for stored in correction.later_checks:
        say(f"- {words.say(stored.check.message)}")
    say(_("The approved version stays in force until this correction is approved."))


def say_totals(year: Year) -> None:
    """Print the number of accounts, and the total under each head."""
    words = current()
    rows = [(_("Accounts"), words.number(year.accounts))]
    rows += [
        (_(name), words.rupees(year.totals[head], always_cents=True))
        for head, name in HEAD_NAMES.items()
    ]
    say_table(rows, (1,))
