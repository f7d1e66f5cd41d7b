from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import example, given, settings
from hypothesis import strategies as st

from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.save import find_row
from sifdesk.office.core.office import Office
from sifdesk.sheets.write.books import export_books
from tests.helpers import csv_rows, enter, load
from tests.office.books.contents import book_contents

PIECES = [
    *"=+-@'\",;\t\n|é\\0 ",
    "Cœur",
    "Nguyễn",
    "<b>",
    "{{ 7*7 }}",
    "n/a",
    "Total",
    "sep=;",
    "007",
]
AWKWARD = st.lists(st.sampled_from(PIECES), min_size=1, max_size=5).map("".join).filter(str.strip)


def quoted(*cells):
    return ",".join('"{}"'.format(cell.replace('"', '""')) for cell in cells) + "\n"


def assert_comes_back(office, folder):
    export_books(office, folder / "out")
    with Office(str(folder / "second.sifdesk"), create=True) as second:
        load(second, folder / "out")
        assert book_contents(second) == book_contents(office)


def test_every_book_comes_back_from_its_export(five, tmp_path):
    enter(
        five,
        yields="crop_year,enlarged_area,sugar_t_per_ha,source\n2024,North,7.125,Minute 4\n",
        rates='rate,from_crop_year,value,source\nvalue_pct_15.0,2017,"74,9",Gazette\n',
        holding_findings="crop_year,holding,gaps_pct\n2023,H3,12.5\n",
        deaths="account,died_on,document\n0000303,2024-05-02,Affidavit 12\n",
        heirs="account,name,share\n0000303,Ayesha,1/3\n0000303,Yusuf,2/3\n",
        board_accounts="name,iban,bic\nMain,MU17BOMM0101101030300200000MUR,BOMMMUPL\n",
        opening_balances="account,head,crop_year,owed_to_board_rs,as_at\n"
        "0000302,compensation,2021,-9.50,2023-06-30\n",
        holidays="date,name,observed\n2024-11-11,Polling day,yes\n",
        lineage="former_holding,holding,from_crop_year,area_ha\nH3,H6,2025,2\n",
        account_mergers="account,merged_into,from_crop_year\n0000304,0000302,2025\n",
        factories="crop_year,factory_area,miller_account,registered_on\n"
        "2024,Belle Vue,0000100,2024-05-20\n",
        decisions="number,crop_year,kind,reason,decided_on,approver,account\n"
        "1,2023,forfeiture,Minute 7,2024-05-20,The chair,0000302\n",
    )
    assert all(book_contents(five).values())
    assert_comes_back(five, tmp_path)


@settings(max_examples=15)
@given(st.lists(st.tuples(AWKWARD, AWKWARD), min_size=1, max_size=12))
@example([("''=1", "'-"), ('="007"', "'007"), ("Total", "n/a")])
def test_awkward_text_comes_back_from_an_export(people):
    lines = [quoted(f"-{n}", name, "planter", address) for n, (name, address) in enumerate(people)]
    with TemporaryDirectory() as folder, Office(f"{folder}/first.sifdesk", create=True) as office:
        enter(office, insureds="account,name,kind,address\n" + "".join(lines))
        assert_comes_back(office, Path(folder))


def test_a_name_like_a_formula_is_stored_as_typed_and_exported_inert(office, tmp_path):
    names = ["=1+1", "+230", "-Ram", "@home"]
    lines = [quoted(str(number), name, "planter") for number, name in enumerate(names, 1)]
    enter(office, insureds="account,name,kind\n" + "".join(lines))
    assert [find_row(office, BOOKS["insureds"], [number]).name for number in "1234"] == names
    export_books(office, tmp_path)
    assert [row["name"] for row in csv_rows(tmp_path / "insureds.csv")] == [f"'{n}" for n in names]
