"""The open policy insures ₹11,00,000 at 0.20%."""

import pytest

from sifdesk.letters.kinds.tea_certificates import Certificates
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.core.validation import BadRows
from sifdesk.office.tea.consignments import consignments_of, running_out, strike_out_consignment
from sifdesk.office.tea.declaration_files import Repeats, import_declarations, table_for
from sifdesk.office.tea.policy_store import policy_of
from sifdesk.sheets.read.tea_years import read_tea_table
from sifdesk.ui.kit import file_dialogs
from tests.helpers import pdf_text
from tests.tea.desk import OPEN, insured, open_desk
from tests.ui.driving import cells, click, dialog, fill, settle, shown_text
from tests.ui.tea.test_desk import do, enter, tab

JUNE = """Date,Invoice No,Invoice value,From,To,Region
15/06/2020,INV-017,"₹2,00,000.00",Kochi,Chennai,
16/06/2020,INV-018,"1,00,000.00",Kochi,Hamburg,Overseas
"""


@pytest.fixture
def number(office):
    open_desk(office, "transit")
    return insured(office, 2020, OPEN)


def imported(office, number, tmp_path, text, repeats=None):
    (file := tmp_path / "june.csv").write_text(text, "utf-8")
    reading = read_tea_table(table_for(policy_of(office, number)), [file])
    return import_declarations(office, number, reading, repeats)


def test_a_month_is_imported_and_a_typed_repeat_is_queried(
    office, number, open_window, tmp_path, monkeypatch
):
    (file := tmp_path / "june.csv").write_text(JUNE, "utf-8")
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [file])
    window = open_window(office)
    window.go("tea", number)
    settle(window)
    page = window.current.policies.page
    tab(window, page.tabs, "Consignments")
    click(window, "Import a file")
    assert "2 new consignments insure ₹3,30,000.00 and use ₹770.00" in shown_text(dialog(window))
    click(window, "Import")
    assert [row[1:] for row in cells(page.consignments.table)] == [
        ["INV-018", "Hamburg", "₹1,10,000.00", "₹330.00"],
        ["INV-017", "Chennai", "₹2,20,000.00", "₹440.00"],
    ]
    do(window, "Declare a consignment")
    enter(dialog(window).terms, invoice_value="550000")
    assert "running out: ₹1,65,000 is left" in shown_text(dialog(window))
    fill(window, day="20/6/2020", note="Invoice no. 17", sent_to="Pune")
    click(window, "Save")
    assert len(consignments_of(policy_of(office, number))) == 2
    click(window, "Yes, it is right")
    assert cells(page.consignments.table)[0][1:3] == ["Invoice no. 17", "Pune"]


def test_the_preview_follows_the_choice_about_repeats(
    office, number, open_window, tmp_path, monkeypatch
):
    imported(office, number, tmp_path, JUNE)
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [tmp_path / "june.csv"])
    window = open_window(office)
    window.go("tea", number)
    settle(window)
    tab(window, window.current.policies.page.tabs, "Consignments")
    click(window, "Import a file")
    assert "0 new consignments" in shown_text(dialog(window))
    fill(window, repeats="Declare them again")
    settle(window)
    assert "2 new consignments insure ₹3,30,000.00" in shown_text(dialog(window))
    click(window, "Import")
    assert len(consignments_of(policy_of(office, number))) == 4


def test_a_file_imported_twice_needs_a_choice(office, number, tmp_path):
    assert imported(office, number, tmp_path, JUNE) == 2
    with pytest.raises(BadRows, match="2 rows repeat an invoice"):
        imported(office, number, tmp_path, JUNE)
    more = JUNE + "17/06/2020,19,1000,,,\n17/06/2020,019,1000,,,\n"
    assert imported(office, number, tmp_path, more, Repeats.LEAVE_OUT) == 1
    assert imported(office, number, tmp_path, JUNE, Repeats.DECLARE) == 2


@pytest.mark.parametrize(
    ("row", "why"),
    [
        ("31/03/2020,19,1000,,,", "row 4.*The cover runs from"),
        ("17/06/2020,19,700001,,,", "row 4.*exceed the policy's sum insured"),
        ("17/06/2020,19,many,,,", "row 4.*many"),
    ],
)
def test_one_bad_row_stores_nothing(office, number, tmp_path, row, why):
    with pytest.raises(BadRows, match=why):
        imported(office, number, tmp_path, f"{JUNE}{row}\n")
    assert policy_of(office, number).declared == 0


def test_the_warning_comes_with_the_last_fifth_and_goes_with_a_striking(office, number, tmp_path):
    rows = "".join(f"15/06/2020,{invoice},100000\n" for invoice in range(1, 9))
    imported(office, number, tmp_path, f"date,invoice,value_inr\n{rows}")
    assert list(running_out(policy_of(office, number)))
    strike_out_consignment(office, number, 3, "Not sent")
    assert not list(running_out(policy_of(office, number)))


def test_green_leaf_is_declared_by_weight(office, tmp_path):
    open_desk(office, "transit")
    leaf = {"policy": "open", "goods": "green-leaf", "kg": 500_000, "value_per_kg": 20}
    number = insured(office, 2020, leaf)
    imported(office, number, tmp_path, "date,challan,kg,km\n15/06/2020,7,5000,40\n")
    assert consignments_of(policy_of(office, number))[0].premium == 60_00  # 0.06% of a lakh


def test_a_certificate_is_on_the_consignments_own_journey(office, number, tmp_path):
    imported(office, number, tmp_path, JUNE)
    policy = policy_of(office, number)
    inland, abroad = map(Certificates(office, policy).certificate, consignments_of(policy))
    texts = []
    for letter in (inland, abroad):
        write_pdf([letter], file := tmp_path / "certificate.pdf")
        texts.append(pdf_text(file))
    for expected in ("TEA-00001/D2", "15 June 2020", "₹2,20,000.00", "(Rail or Road) Clause A"):
        assert expected in texts[0]
    assert "Hamburg" in texts[1]
    assert "Institute Cargo Clauses (A)" in texts[1]
    assert "Inland Transit" not in texts[1]
