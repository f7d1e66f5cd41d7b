"""Revised notices are due until they are issued, and Today lists what was overpaid."""

from sifdesk.law.decisions import DecisionKind
from sifdesk.letters.issue import LetterRun
from sifdesk.letters.kinds.revised_notice import revised_notices
from sifdesk.letters.year_batch import year_run
from sifdesk.office.board.decisions import decide
from sifdesk.office.crop_year.revisions import revisions_due
from sifdesk.office.money import collections
from sifdesk.office.money.measures import record_measure, withdraw_measure
from sifdesk.office.today import tasks
from sifdesk.store.tables.money import MeasureKind
from tests.helpers import command, enter, pdf_text
from tests.office.money.scene import ANIL, DAY, GENERAL, IQBAL, MARIE, approved, pay, rs


def correct(office, holding, registered_on):
    """A late registration costs its cultivator a fee, and changes nobody else's amounts."""
    row = f"2023,{holding},{registered_on}"
    enter(office, registrations=f"crop_year,holding,registered_on\n{row}\n")
    return approved(office)


def due(office):
    return {
        one.account: one.now.balance - one.before.balance for one in revisions_due(office, 2023)
    }


def issue(office):
    run = LetterRun(office, revised_notices(office, 2023))
    run.issue()
    return [letter.reference for letter in run.letters]


def on_today(office, word):
    return [task.text.replace("\xa0", " ") for task in tasks(office) if word in task.text]


def test_after_two_corrections_the_notices_of_both_are_due_until_they_are_issued(five, tmp_path):
    year_run(approved(five), 2023).issue()
    correct(five, "H3", "2023-07-03")
    correct(five, "H5", "2023-07-03")
    assert due(five) == {MARIE: rs(120), IQBAL: rs(120)}
    assert on_today(five, "revised")[0].startswith("2 revised notices are due")

    asked = ("letters", 2023, "--kind", "revised-notice", "--out", tmp_path)
    assert command(five, *asked, "--account", MARIE).exit_code == 0
    assert "Rs 120 (" in pdf_text(tmp_path / f"2023-revised-notice-{MARIE}.pdf")
    assert issue(five) == [f"RN/2023/3/{IQBAL}"]
    assert on_today(five, "revised") == []
    entry = five.last_entry()
    assert (len(issue(five)), five.last_entry()) == (2, entry)  # both come back as copies


def test_an_amount_that_goes_back_needs_a_notice_only_if_the_change_was_sent(five):
    year_run(approved(five), 2023).issue()
    correct(five, "H3", "2023-07-03")
    issue(five)
    correct(five, "H5", "2023-07-03")
    correct(five, "H3", "2023-05-31")
    correct(five, "H5", "2023-04-15")
    assert due(five) == {MARIE: -rs(120)}


def test_a_new_statement_does_as_well_but_not_one_prepared_before_the_correction(five):
    stale = year_run(approved(five), 2023, account=MARIE)
    correct(five, "H3", "2023-07-03")
    stale.issue()
    assert due(five) == {MARIE: rs(120)}
    year_run(five, 2023, ["premium-statement"], MARIE).issue()
    assert due(five) == {}


def test_a_limitation_after_the_notice_makes_another_due_each_time_it_changes(five):
    def limit():
        return record_measure(
            five, MeasureKind.LIMITATION, 2023, "GN 1", DAY, fund=GENERAL, percent=1000
        )

    year_run(approved(five), 2023, account=ANIL).issue()
    number = limit()
    assert due(five) == {ANIL: rs("7676.40")}
    issue(five)
    withdraw_measure(five, number, "Revoked")
    assert due(five) == {ANIL: -rs("7676.40")}
    issue(five)
    limit()
    assert (issue(five), due(five)) == ([f"RN/2023/1/{ANIL}/3"], {})


def test_today_lists_compensation_overpaid_until_it_is_recovered(five):
    pay(approved(five), set_off=False)
    assert on_today(five, "overpaid") == []
    decide(five, DecisionKind.NEGLECT, 2023, reason="R", decided_on=DAY, holding="H4", figure=2500)
    (line,) = on_today(approved(five), "overpaid")
    assert f"({ANIL}) was overpaid Rs 19,191 of compensation for crop year 2023" in line
    collections.take_receipt(five, ANIL, rs(19_191), DAY, head="compensation")
    assert on_today(five, "overpaid") == []
