import pytest

from sifdesk.errors import Refused
from sifdesk.office.books.definitions import FIRES, HARVESTS, INSUREDS, REGISTRATIONS
from sifdesk.office.books.save import find_row, save_row
from sifdesk.office.imports.original_files import original_of, past_imports
from sifdesk.office.imports.undo import undo_import
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import InsuredKind
from tests.helpers import act_as, command, enter, roles_that_may, staff
from tests.office.books.contents import book_contents
from tests.sync.field import exchange, join

HEAD = "crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n"


def imported(office, **books):
    enter(office, **books)
    return past_imports(office)[0].number


def approve(office):
    assert command(office, "assess", 2023).exit_code == 0
    assert command(office, "approve", 2023, "--accept", "Seen").exit_code == 0


def assert_refused(office, number, why):
    before = office.last_entry()
    with pytest.raises(Refused, match=why):
        undo_import(office, number)
    assert office.last_entry() == before


def test_imports_undone_last_first_leave_the_books_as_they_were(five):
    books = book_contents(five)
    first = imported(five, harvests=HEAD + "2023,H3,1.5,64,10\n2025,H9,2,130,10\n")
    second = imported(five, harvests=HEAD + "2023,H3,1.5,65,10\n")
    assert_refused(five, first, "Harvests 2023 H3 has been changed")
    assert command(five, "imports", "--undo", second).exit_code == 0
    undo_import(five, first)
    assert book_contents(five) == books
    assert_refused(five, first, "already been undone")
    assert_refused(five, 10**30, "no import")
    assert command(five, "imports").output.count("Yes") == 2
    assert command(five, "verify").exit_code == 0


def test_a_first_import_can_be_undone_even_after_a_draft(five):
    command(five, "assess", 2023)
    undo_import(five, past_imports(five)[0].number)
    left = [name for name, rows in book_contents(five).items() if rows]
    assert left == ["holidays"]  # the draft entered these, not the import
    assert command(five, "verify").exit_code == 0


def test_only_an_import_that_an_approved_year_read_is_kept_from_being_undone(five):
    read = imported(five, harvests=HEAD + "2023,H3,1.5,64,10\n")
    unread = imported(five, harvests=HEAD + "2025,H3,1.5,64,10\n")
    approve(five)
    later = imported(five, harvests=HEAD + "2023,H4,1.5,64,10\n")
    assert_refused(five, read, "approved assessment of crop year 2023")
    undo_import(five, unread)
    undo_import(five, later)
    assert find_row(five, HARVESTS, [2025, "H3"]) is None


def test_what_other_records_refer_to_is_not_withdrawn(five):
    planter = imported(five, insureds="account,name,kind\n0000900,Anil,planter\n")
    land = imported(five, harvests=HEAD + "2023,H9,1,70,10\n")
    enter(
        five,
        findings="crop_year,account,enlarged_area,gaps_pct\n2024,0000900,North,5\n",
        fires="reference,holding,fire_date,posted_on,area_burnt_ha\nF9,H9,2024-09-14,2024-09-15,1\n",
    )
    assert_refused(five, planter, "0000900 is used in Findings")
    assert_refused(five, land, "H9 is used in Fires")


def test_undoing_needs_the_right_to_import_and_never_changes_a_bank_account(five):
    bank = imported(five, insureds="account,bank_account\n0000301,12345678\n")
    number = imported(five, harvests=HEAD + "2023,H3,1.5,64,10\n")
    staff(five)
    assert roles_that_may(five, lambda o: undo_import(o, number)) == {"clerk", "supervisor"}
    assert_refused(act_as(five, "clerk"), bank, "how somebody is paid")


def test_a_row_leads_to_its_own_file_among_others_of_that_name(office):
    texts = [HEAD + line for line in ("2023,H1,1,70,10\n", "2023,H2,1,7,10\n", "2023,H1,1,9,10\n")]
    numbers = [imported(office, harvests=text) for text in texts]

    def kept():
        return original_of(office, HARVESTS, find_row(office, HARVESTS, [2023, "H1"])).content

    assert kept().split() == texts[2].encode().split()
    undo_import(office, numbers[2])
    assert kept().split() == texts[0].encode().split()


def test_a_typed_row_has_no_file_and_an_inspector_sees_none(five):
    save_row(five, INSUREDS, Insured(account="9", name="Anil", kind=InsuredKind.PLANTER))
    assert original_of(five, INSUREDS, find_row(five, INSUREDS, ["9"])) is None
    row = find_row(five, INSUREDS, ["0000301"])
    staff(five)
    allowed = roles_that_may(five, lambda o: original_of(o, INSUREDS, row))
    assert allowed == {"clerk", "supervisor", "accountant", "auditor", "administrator"}


def test_the_land_and_fires_of_an_undone_import_leave_the_laptops_too(five):
    number = imported(
        five,
        insureds="account,name,kind\n0000900,Anil,planter\n",
        registrations="crop_year,holding,account,factory_area,area_under_cane_ha,"
        "area_to_harvest_ha,registered_on\n2024,H9,0000900,Belle Vue,1,1,2024-04-15\n",
        fires="reference,holding,fire_date,posted_on,area_burnt_ha\nF9,H9,2024-09-14,2024-09-15,1\n",
    )
    with join(five, "north") as laptop:
        exchange(five, laptop)
        assert find_row(laptop, REGISTRATIONS, [2024, "H9"]) and find_row(laptop, FIRES, ["F9"])
        undo_import(five, number)
        exchange(five, laptop)
        assert find_row(laptop, REGISTRATIONS, [2024, "H9"]) is None
        assert find_row(laptop, FIRES, ["F9"]) is None
