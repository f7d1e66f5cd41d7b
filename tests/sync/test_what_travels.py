import json
from dataclasses import replace
from random import Random

import pytest

from sifdesk.errors import Refused
from sifdesk.letters.kinds.fires import cultivator
from sifdesk.office.audit.verify import verify
from sifdesk.office.core.rights import NotPermitted, Right
from sifdesk.office.core.settings import (
    Letterhead,
    choose_language,
    letterhead,
    own_language,
    set_letterhead,
)
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.reports import assign
from sifdesk.office.imports.undo import undo_import
from sifdesk.office.search.everything import find_anything
from sifdesk.office.users.accounts import change_user
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.rows import attachment
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.field_work import Photo, fire_assignments
from sifdesk.store.tables.money import ledger_entries, postings
from sifdesk.store.tables.register import BankChange, bank_changes
from sifdesk.store.tables.stations import this_station
from sifdesk.sync import send
from sifdesk.sync.bundle.envelope import Attachments, read_envelope, unseal
from sifdesk.sync.bundle.row_id import RowId
from sifdesk.sync.bundle.row_state import Author, State
from sifdesk.sync.conflicts import choose, declined_changes, open_conflicts
from sifdesk.sync.enrolment import change_laptop, revoke
from sifdesk.sync.labels import declined_text
from sifdesk.sync.receive import import_bundle, preview_bundle
from sifdesk.sync.status import overview
from tests.helpers import act_as, enter, roles_that_may, staff
from tests.office.money.scene import approved
from tests.sync.field import (
    FIRE,
    bundle,
    column,
    correct,
    exchange,
    fire,
    hand_in,
    hand_out,
    join,
    record,
    rows,
    withdraw,
)


def opened(station, file):
    return unseal(read_envelope(file), rows(station, this_station)[0].private_key)[0].decode()


def test_a_laptop_gets_only_its_areas_until_they_change(five):
    with join(five, "north", ["mon loisir"]) as north:
        assert column(north, tables.harvests, "holding") == {"H2", "H3"}
        assert column(north, tables.insureds, "account") == {"0000100", "0000200", "0000301"}
        assert column(north, tables.fires, "holding") == {"H3"}
        exchange(five, north)
        record(five, "O4", "H4")
        enter(five, insureds="account,phone\n0000302,999\n")
        assert not hand_out(five, north).counts
        enter(five, registrations="crop_year,holding,factory_area\n2024,H4,Mon Loisir\n")
        exchange(five, north)
        assert fire(north, "O4")
        assert "999" in column(north, tables.insureds, "phone")
        assert column(north, tables.harvests, "holding") == {"H2", "H3", "H4"}
        change_laptop(five, "north", areas=["Belle Vue"])
        exchange(five, north)
        assert column(north, tables.registrations, "factory_area") == {"Belle Vue"}
        assert "H5" in column(north, tables.harvests, "holding")
        assert "0000301" not in column(north, tables.insureds, "account")


def test_no_secret_travels_and_inspectors_can_sign_in(five):
    iban = "MU17BOMM0101101030300200000MUR"
    with five.changing(Right.SET_UP, "edit") as change:
        change.save(replace(get(change.connection, Insured, "0000301"), bank_account=iban))
    staff(five)
    set_letterhead(five, Letterhead("The Board"))
    with join(five, "north") as north:
        file = bundle(five, "north")
        text = opened(north, file)
        hashes = {user.login: user.password_hash for user in rows(five, tables.users)}
        secrets = (
            iban,
            "recovery",
            hashes["clerk"],
            hashes["supervisor"],
            rows(five, this_station)[0].private_key,
        )
        assert [secret for secret in secrets if secret in text] == []
        assert "0000301" in text
        assert b"0000301" not in file.read_bytes()
        with pytest.raises(NotPermitted):
            act_as(north, "clerk")
        assert letterhead(act_as(north, "inspector")).office_name == "The Board"
        correct(north, cane_lost_t="30")
        assert hand_in(north, five).declined == []
        (entry,) = (e for e in rows(five, tables.journal) if e.entry == fire(five).entry)
        assert (entry.who, entry.station) == ("inspector", "north")
        change_user(five, "inspector", "The inspector", ["inspector"], active=False)
        hand_out(five, north)
        with pytest.raises(NotPermitted):
            act_as(north, "inspector")


def test_no_bank_account_identity_number_or_ledger_reaches_a_laptop(five):
    def give(account, identity, iban, proposed):
        enter(five, insureds=f"account,identity_number\n{account},{identity}\n")
        with five.changing(Right.SET_UP, "edit") as change:
            change.save(replace(get(change.connection, Insured, account), bank_account=iban))
            change.save(BankChange(account=account, what="bank_account", bank_account=proposed))
        assert find_anything(five, identity)
        return [identity, iban, proposed]

    secrets = give("0000301", "C07012345", "MU17BOMM0101101030300200000MUR", "MU-PROPOSED-1")
    approved(five)
    with join(five, "north") as north:
        first = bundle(five, "north")
        exchange(five, north)
        secrets += give("0000302", "C08054321", "MU43BOMM0101123456789101000MUR", "MU-PROPOSED-2")
        enter(five, insureds="account,phone\n0000302,555\n")
        import_bundle(north, later := bundle(five, "north"))
        assert "555" in column(north, tables.insureds, "phone")
        for file in (first, later):
            text = opened(north, file).casefold()
            assert [secret for secret in secrets if secret.casefold() in text] == []
        for table in (bank_changes, ledger_entries, postings, tables.assessed_accounts):
            assert (bool(rows(five, table)), rows(north, table)) == (True, [])
        assert find_anything(north, "C07012345") == []
        name = rows(five, tables.insureds)[-1].name
        assert name in [found.name for found in find_anything(north, name)]


def test_a_photo_reaches_the_office_and_the_other_laptop(five, north, south):
    with north.changing(Right.INSPECT, "photo") as change:
        digest = change.attach(b"\xff\xd8 burnt cane")
        change.add(Photo(photo="P1", subject="I1", holding="H3", digest=digest))
    exchange(five, north, south)
    with south.reading() as connection:
        assert attachment(connection, digest) == b"\xff\xd8 burnt cane"


def test_the_offices_own_field_work_comes_and_goes(five, north):
    record(five, "O1")
    assign(five, ["O1"], "a")
    exchange(five, north)
    assert column(north, fire_assignments, "inspector") == {"a"}
    withdraw(five, fire_assignments, ["O1"])
    exchange(five, north)
    assert rows(north, fire_assignments) == []


def test_what_an_inspector_may_not_change_is_reported_and_put_back(five, north):
    phones = column(five, tables.insureds, "phone")
    enter(north, insureds="account,phone\n0000301,777\n")
    enter(north, prices="crop_year,class,price_rs\n2024,large,1\n")
    record(north, "N1")
    assert len(hand_in(north, five).declined) == 2
    assert hand_in(north, five).declined == []
    for station in (five, north):
        assert "Insureds 0000301: Phone 777" in map(declined_text, declined_changes(station))
    assert fire(five, "N1")
    hand_out(five, north)
    assert (
        column(five, tables.insureds, "phone") == column(north, tables.insureds, "phone") == phones
    )


@pytest.mark.parametrize(
    ("place", "values"),
    [
        (RowId("users", '["eve"]'), {"roles": "administrator"}),
        (RowId("fires", f'["{FIRE}"]'), {"area_burnt": "much"}),
        (RowId("fires", '["X"]'), {"holding": "H3"}),
    ],
)
def test_the_office_judges_a_laptops_rows_itself(five, north, monkeypatch, place, values):
    def add(connection, contents):
        contents.states[place] = State()
        contents.states[place].edit(Author("e", "somebody", "office", ""), values)
        return Attachments()

    record(north, "N1")
    monkeypatch.setattr(send, "attachments_for", add)
    (declined,) = hand_in(north, five).declined
    assert (declined.station, json.loads(declined.change)) == ("north", values)
    assert fire(five, "N1")
    assert (fire(five).area_burnt, fire(five, "X")) == (fire(north).area_burnt, None)
    assert rows(five, tables.users) == []


def test_a_days_bundle_holds_that_days_work_until_it_is_acknowledged(five, north):
    def waiting(station):
        return overview(station).stations[0].waiting

    exchange(five, north)
    assert (waiting(five), waiting(north)) == (0, 0)
    record(north, "N1")
    enter(five, insureds="account,phone\n0000301,111\n")
    assert (waiting(five), waiting(north)) == (1, 1)
    contents = json.loads(opened(five, file := bundle(north)))
    assert [state[1] for state in contents["states"]] == ['["N1"]']
    before = five.last_entry()
    assert preview_bundle(five, file).counts == {"fires": {"new": 1}}
    assert five.last_entry() == before
    import_bundle(five, file)
    assert waiting(north) == 1
    hand_out(five, north)
    hand_in(north, five)
    assert (waiting(five), waiting(north)) == (0, 0)


def test_each_role_does_its_own_part(five, north):
    correct(five, cane_lost_t="1")
    correct(north, cane_lost_t="2")
    exchange(five, north)
    file, (conflict,) = bundle(north), open_conflicts(five)
    with pytest.raises(Refused, match="Only the office"):
        choose(north, conflict, 2000)
    staff(five)
    carriers = {"clerk", "inspector", "supervisor", "administrator"}
    assert roles_that_may(five, lambda office: import_bundle(office, file)) == carriers
    assert roles_that_may(five, lambda office: bundle(office, "north")) == carriers
    assert roles_that_may(five, lambda office: choose(office, conflict, 2000)) == {"supervisor"}
    assert roles_that_may(five, lambda office: revoke(office, "north")) == {"administrator"}


def test_a_notice_printed_in_the_field_is_in_the_joint_names(five, north):
    account = case_of(north, FIRE).land.cultivator.account
    enter(five, insureds=f"account,joint_names\n{account},Zoé Perrine\n")
    hand_out(five, north)
    assert cultivator(case_of(north, FIRE)).name.endswith(" & Zoé Perrine")
    assert find_anything(north, "zoe perrine")


def import_a_newcomer(office):
    """Returns the import's number."""
    enter(
        office,
        insureds="account,name,kind\n0000999,Wrongly Imported,planter\n",
        registrations="crop_year,holding,account,factory_area,area_under_cane_ha,"
        "area_to_harvest_ha,registered_on\n2024,H9,0000999,Mon Loisir,1,1,2024-04-01\n",
    )
    return office.last_entry()


@pytest.mark.parametrize("areas", [(), ("Mon Loisir",)])
@pytest.mark.parametrize("acknowledged", [True, False])
def test_the_insureds_of_an_undone_import_leave_the_laptop(five, areas, acknowledged):
    with join(five, "north", areas) as north:
        exchange(five, north)
        before, number = column(north, tables.insureds, "account"), import_a_newcomer(five)
        hand_out(five, north)
        assert column(north, tables.insureds, "account") == before | {"0000999"}
        if acknowledged:
            hand_in(north, five)
        undo_import(five, number)
        assert hand_out(five, north).counts["insureds"] == {"gone": 1}
        assert column(north, tables.insureds, "account") == before
        assert verify(north).faults == []


def test_an_insured_that_a_laptops_own_row_names_stays_and_the_bundle_is_taken(five, north):
    number = import_a_newcomer(five)
    hand_out(five, north)
    enter(north, registrations="crop_year,holding,account\n2024,H3,0000999\n")
    undo_import(five, number)
    hand_out(five, north)
    assert "H9" not in column(north, tables.registrations, "holding")
    assert "0000999" in column(north, tables.insureds, "account")


@pytest.mark.parametrize("seed", range(3))
def test_a_laptop_ends_with_the_insureds_that_a_new_one_would_get(five, seed):
    """While land changes hands and areas, and bundles are lost in either direction."""
    lot, areas = Random(seed), ["Mon Loisir"]
    accounts = ["0000301", "0000302", "0000998", "0000999"]
    enter(five, insureds="account,name,kind\n0000998,A,planter\n0000999,B,planter\n")
    with join(five, "north", areas) as north:
        for _step in range(12):
            where = lot.choice(["Mon Loisir", "Belle Vue"])
            row = f"2024,{lot.choice(['H3', 'H4'])},{lot.choice(accounts)},{where}"
            enter(five, registrations=f"crop_year,holding,account,factory_area\n{row}\n")
            if lot.random() < 0.6:
                hand_out(five, north)
            if lot.random() < 0.6:
                hand_in(north, five)
        exchange(five, north)
        with join(five, "south", areas) as south:
            held, due = (column(one, tables.insureds, "account") for one in (north, south))
    assert held == due


def test_each_station_keeps_its_own_language(five, north):
    choose_language(five, "en")
    choose_language(north, "fr")
    exchange(five, north)
    assert (own_language(five), own_language(north)) == ("en", "fr")
