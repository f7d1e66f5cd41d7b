from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTableView

from sifdesk.law.decisions import DecisionKind
from sifdesk.law.working import Source
from sifdesk.office.assessment.assess import assess
from sifdesk.office.board.appeals import record_appeal
from sifdesk.office.board.claims import decide_claim, lodge_claim
from sifdesk.office.board.decisions import decide
from sifdesk.office.core.clock import today
from sifdesk.store.tables.decisions import (
    AppealSection,
    ClaimKind,
    ClaimOutcome,
)
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.book_rows import open_source
from tests.helpers import act_as, csv_rows, enter, pdf_text, staff
from tests.ui.driving import (
    buttons,
    cells,
    choose,
    click,
    dialog,
    fill,
    go,
    open_row,
    settle,
    shown_text,
    type_into,
)


@pytest.fixture
def board(five, open_window):
    assess(five, 2023)
    window = open_window(five)

    def opening(page, year=2023, *tab):
        window.context.go("board", page, year, *tab)
        settle(window)
        opened = window.current.pages[page]
        return window, opened.pages[tab[0]] if tab else opened

    return opening


def save(window, **values):
    fill(window, **values)
    click(window, "Save")


def close_preview(window):
    assert dialog(window).windowTitle() != "sifdesk", shown_text(dialog(window))
    dialog(window).close()
    settle(window)


def test_a_decision_is_typed_shows_in_the_working_and_is_revoked(five, board):
    window, page = board("decisions")
    type_into(page.kinds, "Extent destroyed, s26(7)")
    click(window, "Record…")
    save(window, holding="H3", figure="2.5", reason="Flattened")
    assert "Only 2.0000 ha" in shown_text(dialog(window))
    click(window, "Cancel")
    type_into(page.kinds, "Neglect: refused or cut by a percentage, s32(1)")
    click(window, "Record…")
    save(window, enlarged_area="North", account="Marie", figure="25", reason="Not weeded")
    assert cells(page.table)[0][2:5] == ["Marie-Hélène D'Argeard, North", "25%", "Not weeded"]
    assess(five, 2023)
    click(window, "Show working")
    assert ["Rs 43,004, less 25%", "Rs 32,253"] in [row[1:3] for row in cells(dialog(window).steps)]
    click(window, "Close")
    click(window, "Notice…")
    close_preview(window)
    click(window, "Revoke or release…")
    save(window, end_reason="In error")
    assert cells(page.table)[0][-1] == "Revoked"
    click(window, "History")
    assert any("In error" in str(cells(t)) for t in dialog(window).findChildren(QTableView))


def test_a_late_claim_can_only_be_barred_and_is_then_notified_and_appealed(board):
    window, page = board("claims")
    click(window, "Lodge a claim…")
    save(window, account="Anil", kind="Compensation", lodged_on="13/11/2024", grounds="Too little")
    click(window, "Decide…")
    save(window, outcome="Allowed", reason="Minute 8")
    assert "may not consider" in shown_text(dialog(window))
    save(window, outcome="Barred by s32(2)")
    click(window, "Letter…")
    close_preview(window)
    click(window, "Mark as sent…")
    click(window, "Save")
    assert cells(page.table)[0][5:7] == ["Not met", "Barred by s32(2)"]
    assert cells(page.table)[0][7]
    window, page = board("appeals")
    click(window, "Record an appeal…")
    fill(window, account="Anil", section="s32, neglect or bar to a claim", grounds="In time")
    save(window, court_reference="SCR 4", lodged_on="2/12/2024")
    click(window, "Record the outcome…")
    save(window, outcome="Appeal dismissed", reason="A day late", decided_on="3/3/2025")
    assert cells(page.table)[0][-2:] == ["Appeal dismissed", "A day late"]


def test_a_declaration_is_published_and_a_request_refused(board):
    window, page = board("event-years")
    click(window, "Notice for the Gazette…")
    close_preview(window)
    click(window, "Record a publication…")
    save(window, medium="The Gazette", title="GN 12", published_on="17/2/2024")
    assert (
        cells(page.declarations)[0][5] == "GN 12; To be published in the Gazette and two newspapers"
    )
    window, page = board("event-years", 2024)
    click(window, "New request…")
    fill(window, account="Anil", enlarged_area="North", insured_class="Growing unit")
    save(window, requested_on="3/3/2025")
    click(window, "Refuse…")
    save(window, reason="A normal crop")
    assert cells(page.requests)[0][6:8] == ["Refused", "15 July 2026"]
    window, page = board("time-limits", 2024)
    assert [row[0] for row in cells(page.table) if row[2] == "s25(1)"] == ["2 March 2026"]


def test_a_refiner_gets_a_contract_and_a_premium(five, board):
    enter(five, insureds="account,name,kind\nR1,Refinery Ltd,refiner")
    window, page = board("refiners")
    click(window, "New contract…")
    fill(window, account="Refinery", shareholding_certificate="A", syndicate_certificate="B")
    fill(window, shareholding_certified_on="1/6/2023", syndicate_certified_on="2/6/2023")
    save(window, starts_on="1/7/2023", ends_on="30/6/2029", terms="2% of value")
    click(window, "Charge a premium…")
    save(window, amount="5000", basis="2% of Rs 250,000")
    assert cells(page.amounts)[0][:3] == ["2023", "Refiner's premium", "Rs 5,000.00"]
    terms = {"insurable": "1000", "ranking": "10", "price": "2000"}
    click(window, "Work out a premium…")
    fill(window, **terms)
    click(window, "Work out")
    click(window, "Post")
    premium = cells(page.amounts)[1]
    assert premium[2] == "Rs 77,000.00" and "3.85%" in premium[3]  # 1,000 × 2,000 × 3.85%
    click(window, "Work out a claim…")
    fill(window, **terms, accrued="800.001")
    click(window, "Work out")
    assert "No claim arises" in shown_text(dialog(window))
    fill(window, accrued="800")
    click(window, "Work out")
    click(window, "Post")
    assert cells(page.amounts)[2][1:3] == ["Refiner's claim", "Rs 233,800.00"]  # 200 t, at 58.45%


def test_the_report_is_read_and_saved_and_a_scenario_compared(five, board, tmp_path, monkeypatch):
    window, page = board("report", 2024)
    assert "has not been assessed" in shown_text(page)
    window, page = board("report")
    assert cells(page.tables[0])[-1][-1] == "612.70%"
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: tmp_path / asked[2])
    click(window, "Save as PDF…")
    assert "612.70%" in pdf_text(tmp_path / "Report on crop year 2023.pdf")
    window, page = board("outlook", 2023, "what-if")
    before = five.last_entry()
    type_into(page.form.fields["threshold"].widget, "60")
    click(window, "Compare")
    assert "The difference is Rs -8,198,386" in shown_text(page)
    choose(window, page.accounts, "Domaine")
    click(window, "Show working")
    assert "not the actual year" in shown_text(dialog(window))
    assert five.last_entry() == before


def test_an_auditor_reads_the_decisions_and_takes_none(five, open_window):
    staff(five)
    shown = buttons(go(open_window(act_as(five, "auditor")), "Board"))
    assert ("Show working" in shown, "Record…" in shown) == (True, False)


def test_a_check_opens_its_decision_and_time_limits_take_a_review_and_a_publication(five, board):
    for account in ("0000301", "0000302"):
        decide(five, DecisionKind.FORFEITURE, 2023, reason="R", decided_on=today(), account=account)
    window, page = board("time-limits", 2024)
    click(window, "Record a review…")
    save(window, actuary="An actuary", reviewed_on="4 March 2020")
    assert "due by 4 March 2025" in page.review.text().replace("\xa0", " ")
    click(window, "Record a publication…")
    save(window, medium="The Gazette", title="GN 9", published_on="20 November 2024")
    assert "GN 9; To be published in the Gazette and two newspapers" in page.prices.text()
    open_source(window.context, Source("decisions", (1,)))
    settle(window)
    assert window.current.tabs.currentWidget().table.current.account == "0000301"


def test_a_claim_names_the_condition_it_fails_and_offers_only_what_comes_next(five, board):
    lodge_claim(five, 2023, "0000302", ClaimKind.COMPENSATION, date(2024, 11, 13), "Too little")
    window, page = board("claims")
    assert "s32(2)(a) is NOT met." in page.detail.text()
    assert "s32(2)(b) is met." in page.detail.text()

    def offered():
        return [buttons(page)[text].isEnabled() for text in ("Decide…", "Letter…", "Mark as sent…")]

    assert offered() == [True, False, False]
    open_row(window, page.table, "Anil")
    save(window, outcome="Barred by s32(2)", reason="A day late")
    assert offered() == [False, True, True]


def test_claims_and_appeals_of_every_year_are_exported_in_full(five, board, save_to):
    day = date(2024, 7, 1)
    for year in (2023, 2024):
        lodge_claim(five, year, "0000302", ClaimKind.COMPENSATION, day, f"=Grounds of {year}")
    decide_claim(five, 1, ClaimOutcome.REFUSED, day, "Minute 8")
    record_appeal(
        five,
        2023,
        "0000301",
        AppealSection.PLANTERS_SUGAR,
        lodged_on=day,
        court_reference="SCR 4",
        grounds="G",
    )
    found = {}
    for key in ("claims", "appeals"):
        window, _page = board(key)
        file = save_to(f"{key}.csv")
        click(window, "Export every year…")
        found[key] = csv_rows(file)
    assert [(r["Crop year"], r["Account"], r["Reason"]) for r in found["claims"]] == [
        ("2023", "0000302", "Minute 8"),
        ("2024", "0000302", ""),
    ]
    assert found["claims"][0]["Grounds"] == "'=Grounds of 2023"
    assert [(r["Grounds"], r["Lodged on"]) for r in found["appeals"]] == [("G", "2024-07-01")]


def test_a_scenario_shows_the_real_figures_and_is_compared_by_enter(five, board):
    enter(five, prices="crop_year,class,price_rs\n2023,growing-unit,1")  # after the assessment
    window, page = board("outlook", 2023, "what-if")
    boxes = {name: field.widget for name, field in page.form.fields.items()}
    shown = [boxes[name].placeholderText() for name in ("growing-unit", "threshold")]
    assert shown == ["Rs\xa021,000", "80%"]
    type_into(boxes["enlarged_area"], "North")
    QTest.keyClick(boxes["threshold"], Qt.Key.Key_Return)
    assert page.form.faults["harvest_scale"].text() == "This must be filled in."
    type_into(boxes["harvest_scale"], "50")
    QTest.keyClick(boxes["harvest_scale"], Qt.Key.Key_Return)
    settle(window)
    assert "5 accounts gain." in shown_text(page)
