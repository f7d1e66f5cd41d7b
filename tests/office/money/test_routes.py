"""A run goes out by two routes, and neither can be paid twice."""

from zipfile import ZipFile

import pytest

from sifdesk.errors import Refused
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.counter.payment_news import Stage, payments_to
from sifdesk.office.money import run_lists
from sifdesk.office.money.bank_files import mark_sent, write_bank_file
from sifdesk.office.money.payouts import Route
from sifdesk.office.money.run_recall import recall_run
from sifdesk.office.register.bank_accounts import approve_bank_changes, waiting_bank_changes
from tests.formats.test_release_845cf5d import FIXTURE
from tests.helpers import act_as, command, enter, staff
from tests.office.bank.scene import camt, take
from tests.office.money.banking import IBAN, banked, transfers_in
from tests.office.money.scene import ANIL, IQBAL, approved, pay, rs, sql, under


def standing(office):
    with office.reading() as connection:
        stages = [payments_to(connection, [account])[0].stage for account in (ANIL, IQBAL)]
    return run_lists.runs(office)[0].state, *stages


def by_both_routes(office):
    """Anil is paid 76,764 directly, and the rest of the run goes through the Syndicate."""
    enter(office, board_accounts=f"name,iban\nMain,{IBAN}\n")
    enter(office, insureds=f"account,bank_account,paid_through\n{ANIL},123456,direct\n")
    return pay(approved(office), set_off=False)


def test_each_route_is_sent_and_confirmed_by_itself(five, tmp_path):
    number, path = by_both_routes(five), tmp_path / "run.xml"
    write_bank_file(five, number, "Main", path)
    assert standing(five) == ("part-sent", Stage.PAID, Stage.APPROVED)
    lines = [(today(), -rs(76_764), f"PA/1/{ANIL}", "")]
    take(five, tmp_path, camt(lines))
    assert standing(five) == ("part-sent", Stage.CONFIRMED, Stage.APPROVED)
    with pytest.raises(Refused, match="has been paid"):
        write_bank_file(five, number, "Main", path)
    mark_sent(five, number, Route.SYNDICATE, today())
    assert standing(five) == ("sent", Stage.CONFIRMED, Stage.PAID)
    rest = run_lists.runs(five)[0].total - rs(76_764)
    take(five, tmp_path, camt([*lines, (today(), -rest, "PR/1", "")]))
    assert standing(five) == ("confirmed", Stage.CONFIRMED, Stage.CONFIRMED)


def test_a_file_that_the_bank_refuses_is_taken_back_without_the_syndicates_payments(five):
    number = by_both_routes(five)
    mark_sent(five, number, Route.SYNDICATE, today())
    recall_run(five, number, "The bank refused the file", Route.BANK)
    assert under(five, "compensation") == {ANIL: -rs(76_764)}
    assert standing(five) == ("sent", Stage.RETURNED, Stage.PAID)


def test_a_run_that_went_on_a_list_gets_a_file_only_as_a_confirmed_repeat(five, tmp_path):
    number, path = by_both_routes(five), tmp_path / "run.xml"
    mark_sent(five, number, Route.BANK, today())
    write = ("bank", "file", number, "--from", "Main", "--out", path)
    refused = command(five, *write)
    assert (refused.exit_code, "--not-paid" in refused.output, path.exists()) == (1, True, False)
    assert command(five, *write, "--not-paid").exit_code == 0
    assert "REPEAT 1" in path.read_text("utf-8")


def test_a_run_that_the_release_paid_is_not_paid_again(tmp_path):
    with ZipFile(FIXTURE.with_name("release-845cf5d-paid.zip")) as archive:
        file = archive.extract("paid.sifdesk", tmp_path)
    with Office(file) as office:
        enter(office, board_accounts=f"name,iban\nMain,{IBAN}\n")
        path, posted = tmp_path / "run.xml", sql(office, "select * from postings")
        with pytest.raises(Refused, match="could pay everybody twice"):
            write_bank_file(office, 1, "Main", path)
        assert not path.exists()
        write_bank_file(office, 1, "Main", path, not_paid=True)
        amounts = {reference: sent[2] for reference, sent in transfers_in(path).items()}
        assert amounts == {f"PA/1/{ANIL}": rs(76_764), f"PA/1/{IQBAL}": rs(34_403)}
        assert "REPEAT 1" in path.read_text("utf-8")
        assert standing(office) == ("paid", Stage.PAID, Stage.PAID)
        with pytest.raises(Refused, match="can be taken back"):
            recall_run(office, 1, "To pay it again")
        with pytest.raises(Refused, match="Nobody is owed"):
            pay(office)
        assert sql(office, "select * from postings") == posted


def test_a_payees_bank_needs_a_second_person_like_the_account_itself(five, tmp_path):
    staff(banked(five))
    enter(act_as(five, "clerk"), insureds=f"account,bank\n{ANIL},MCBLMUMU\n")
    assert sql(five, "select bank from insureds where account = ?", ANIL) == [(None,)]
    (waiting,) = waiting_bank_changes(act_as(five, "supervisor"))
    assert (waiting.on_record, waiting.wanted) == ("000123456789", "000123456789 (MCBLMUMU)")
    approve_bank_changes(five, [waiting])
    assert sql(five, "select bank from insureds where account = ?", ANIL) == [("MCBLMUMU",)]
