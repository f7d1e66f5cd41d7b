import zipfile

import pytest

from sifdesk.office.money import collections, remittances
from sifdesk.office.money.remittance_files import remitted_rows
from sifdesk.sheets.read.remittance import read_remittance
from sifdesk.sheets.write.money import write_request
from tests.helpers import enter
from tests.office.money.scene import (
    ANIL,
    DAY,
    approved,
    rs,
    under,
)


def test_section_44_asks_for_premiums_but_not_the_late_fee(five):
    owed = collections.request_to_syndicate(approved(five), None).owed[ANIL]
    assert owed == {(2023, "general_premium"): rs(19_828), (2023, "fire_premium"): rs("470.56")}


def test_money_paid_ahead_at_the_counter_meets_the_next_charges(five):
    collections.take_receipt(five, ANIL, rs(20_000), DAY)
    assert collections.owed_by(approved(five), ANIL) == rs("448.56")
    collections.take_receipt(five, ANIL, rs(150), DAY, head="late_fee")
    assert under(five, "late_fee") == {}


@pytest.mark.parametrize("name", ["request.xlsx", "request.csv"])
def test_the_request_keeps_zeros_runs_no_formula_and_comes_back_as_a_remittance(
    five, tmp_path, name
):
    enter(approved(five), insureds=f"account,name\n{ANIL},=1+1\n")
    write_request(collections.request_to_syndicate(five, 2023), tmp_path / name)
    rows = remitted_rows(read_remittance([tmp_path / name]))
    assert rows[3] == (5, ANIL, "=1+1", rs("20298.56"))
    if name.endswith("xlsx"):
        assert b"<f>" not in zipfile.ZipFile(tmp_path / name).read("xl/worksheets/sheet1.xml")
    else:
        assert ",'=1+1," in (tmp_path / name).read_text("utf-8")
    number = remittances.import_remittance(five, name, rows, 2023, DAY, "R1")
    assert remittances.mismatches(five, number) == []
