from datetime import timedelta

import pytest

from sifdesk.errors import Refused
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.explain import draft_of, working_of
from sifdesk.office.audit.journal import changes_in, journal_listing
from sifdesk.office.audit.verify import verify
from sifdesk.office.books.definitions import PRICES
from sifdesk.office.books.save import all_books, find_row, save_row, withdraw_row
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import ROLES, NotPermitted
from sifdesk.office.core.settings import Letterhead, set_letterhead, set_setting
from sifdesk.office.crop_year.approve import accept_checks, approve
from sifdesk.office.users import passwords
from sifdesk.office.users.accounts import add_user, change_user, make_first_administrator
from sifdesk.store.tables.books import Price
from tests.helpers import PASSWORD, act_as, command, enter, roles_that_may, staff

CLERKS = {"clerk", "supervisor"}
READERS = set(ROLES) - {"inspector"}
OVERSEERS = {"supervisor", "auditor", "administrator"}
USE_CASES = {
    "import a harvest": (
        lambda o: enter(o, harvests="crop_year,holding,cane_t\n2024,H3,9\n"),
        CLERKS,
    ),
    "import a fire": (
        lambda o: enter(o, fires="reference,area_burnt_ha\nF2023-003,5\n"),
        CLERKS | {"inspector"},
    ),
    "import a rate": (
        lambda o: enter(o, rates="rate,from_crop_year,value,source\nlate_fee,2030,1,x\n"),
        {"supervisor", "administrator"},
    ),
    "type a price": (
        lambda o: save_row(o, PRICES, Price(crop_year=2025, insured_class="large", price=100)),
        CLERKS,
    ),
    "withdraw a price": (
        lambda o: withdraw_row(o, PRICES, find_row(o, PRICES, (2024, "large"))),
        CLERKS,
    ),
    "export": (lambda o: list(all_books(o)), READERS),
    "assess": (lambda o: assess(o, 2023), CLERKS),
    "accept a check": (lambda o: accept_checks(o, 2023, [], "why"), {"supervisor"}),
    "approve": (lambda o: approve(o, 2023), {"supervisor"}),
    "explain": (lambda o: working_of(o, draft_of(o, 2023), "0000301"), READERS),
    "letterhead": (lambda o: set_letterhead(o, Letterhead("x")), {"administrator"}),
    "setting": (lambda o: set_setting(o, "idle_minutes", "5"), {"administrator"}),
    "add a user": (lambda o: add_user(o, "new", "New", PASSWORD, ["clerk"]), {"administrator"}),
    "change a user": (lambda o: change_user(o, "clerk", "C", ["auditor"]), {"administrator"}),
    "recovery key": (passwords.new_recovery_key, {"administrator"}),
    "list the journal": (journal_listing, OVERSEERS),
    "read an entry": (lambda o: list(changes_in(o, 1)), OVERSEERS),
    "verify": (verify, set(ROLES)),
}


@pytest.mark.parametrize("name", USE_CASES)
def test_each_use_case_is_open_to_its_roles_and_no_others(five, name):
    staff(five)
    assess(act_as(five, "clerk"), 2023)
    use_case, roles = USE_CASES[name]
    assert roles_that_may(five, use_case) == roles


def test_whoever_prepared_an_assessment_cannot_approve_it(five):
    staff(five)
    add_user(five, "second", "Second supervisor", PASSWORD, ["supervisor"])
    assess(act_as(five, "supervisor"), 2023)
    with pytest.raises(NotPermitted, match="somebody else"):
        approve(five, 2023)
    assert approve(act_as(five, "second"), 2023).draft.approved.who == "second"


def test_the_commands_ask_for_a_user_once_there_are_users(five):
    assert command(five, "assess", 2023).exit_code == 0
    staff(five)
    nobody = command(five, "explain", 2023, "0000301")
    assert (nobody.exit_code, "--user" in nobody.stderr) == (1, True)
    known = {"env": {"SIFDESK_PASSWORD": PASSWORD}}
    assert command(five, "--user", "clerk", "assess", 2023, **known).exit_code == 0
    assert "Supervisor" in command(five, "approve", 2023, "--user", "clerk", **known).stderr
    assert command(five, "--user", "supervisor", "approve", 2023, input="wrong\n").exit_code == 1
    assert command(five, "--user", "supervisor", "approve", 2023, input=PASSWORD).exit_code == 0


def test_the_delay_doubles_after_the_third_failure_and_survives_a_restart(office, monkeypatch):
    staff(office)
    clock = [passwords.now()]
    monkeypatch.setattr(passwords, "now", lambda: clock[0])

    def attempt(password):
        with Office(office.database.place) as fresh:
            try:
                passwords.sign_in(fresh, "clerk", password)
            except NotPermitted as refusal:
                return str(refusal)
        return "in"

    assert all("is wrong" in attempt("no") for _ in range(3))
    for seconds in (4, 8, 16):
        assert f"in {seconds} s" in attempt(PASSWORD)
        clock[0] += timedelta(seconds=seconds)
        assert "is wrong" in attempt("no")
    clock[0] += timedelta(seconds=32)
    assert attempt(PASSWORD) == "in"
    assert "is wrong" in attempt("no")
    assert attempt(PASSWORD) == "in"


@pytest.mark.file_only
def test_the_recovery_key_works_once_and_only_for_an_administrator(office):
    key = make_first_administrator(office, "boss", "Boss", PASSWORD)
    add_user(office, "clerk", "Clerk", PASSWORD, ["clerk"])
    typed = f"{key}\nanother one\nanother one\n"
    assert command(office, "recover", "clerk", input=typed).exit_code == 1
    assert command(office, "recover", "boss", input=typed).exit_code == 0
    assert command(office, "recover", "boss", input=typed).exit_code == 1
    passwords.sign_in(office, "boss", "another one")
    stored = b"".join(file.read_bytes() for file in office.database.file.parent.glob("office.*"))
    assert b"$argon2id$" in stored
    assert b"another one" not in stored


def test_the_last_administrator_cannot_be_barred_and_a_barred_user_is_out_at_once(five):
    staff(five)
    with pytest.raises(Refused, match="active administrator"):
        change_user(five, "administrator", "A", ["clerk"])
    with Office(five.database.place) as other:
        act_as(other, "clerk")
        change_user(five, "clerk", "C", ["clerk"], active=False)
        with pytest.raises(NotPermitted):
            assess(other, 2023)
