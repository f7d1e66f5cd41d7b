from dataclasses import replace

from PySide6.QtWidgets import QFileDialog

from sifdesk.office.core.rights import Right
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.outlines import set_outline
from sifdesk.office.visits.visits import start_visit
from sifdesk.store.records import get
from sifdesk.store.tables.field_work import StoredOutline
from sifdesk.ui.kit import file_dialogs
from tests.helpers import act_as, pdf_text, staff
from tests.office.fires.fieldwork import reported
from tests.office.fires.test_evidence import SQUARE
from tests.office.visits.planned import place
from tests.office.visits.test_findings import found_at, on_record
from tests.office.walks.test_files import WALKS
from tests.ui.driving import buttons, cells, choose, click, dialog, fill, go, settle, shown_text
from tests.ui.fires.test_fires_window import enter_findings, turn_to


def test_a_measured_area_reaches_the_register_when_accepted(five, open_window):
    window = open_window(five)
    screen = go(window, "Visits")
    click(window, "Routine visit")
    fill(window, holding="H3", crop_year="2024")
    click(window, "Start")
    turn_to(window, screen.page.tabs, "Outline")
    click(window, "Type corners")
    corners = "-20.000, 57.500\n-20.000, 57.501\n-20.001, 57.501\n-20.001, 57.500"
    dialog(window).form.set({"corners": corners})
    click(window, "Save")
    assert "encloses 1.1585 ha. Declared under cane: 2.0000 ha" in shown_text(screen)
    click(window, "Use this area")
    click(window, "Finish")
    click(window, "Back")
    turn_to(window, screen.tabs, "Proposals")
    choose(window, screen.proposals.table, "Measured area: 1.1585 ha")
    click(window, "Accept")
    click(window, "Accept")
    assert cells(screen.proposals.table)[0][5] == "Accepted"
    land = case_of(five, reported(five, holding="H3")).land
    assert land.registration.area_under_cane == 11_585


def test_a_supervisor_plans_a_round_and_an_inspector_works_through_it(five, open_window):
    place(five, {f"H{n}": (57.6, -20.0 - n / 100) for n in range(1, 6)})
    staff(five)
    window = open_window(act_as(five, "supervisor"))
    screen = go(window, "Visits")
    click(window, "Plan a round")
    fill(window, count="3", seed="5")
    click(window, "Propose")
    assert "1 drawn at random and 2 chosen by risk" in shown_text(dialog(window))
    click(window, "Change")
    fill(window, count="5")
    click(window, "Propose")
    click(window, "Save the round")
    assert "0 of 5 visits made" in shown_text(screen)
    choose(window, screen.rounds.table, "H5")
    click(window, "Take off the round")
    fill(window, reason="Sold for housing")
    click(window, "Take off")
    assert "0 of 4 visits made" in shown_text(screen)
    window.close()

    window = open_window(act_as(five, "inspector"))
    screen = go(window, "Visits")
    assert "Plan a round…" not in buttons(window)
    assert [row[1] for row in cells(screen.day.table)] == ["H1", "H2", "H3", "H4"]
    click(window, "Nothing found")
    assert "H1" in pdf_text(dialog(window).file)
    assert "rien à signaler" in pdf_text(dialog(window).file)  # the planter reads French
    click(window, "Close")
    assert "3 holdings to visit" in shown_text(screen)
    click(window, "Next holding")
    assert "Visit to holding H2" in shown_text(screen)
    enter_findings(screen.page, gaps="12")
    click(window, "Finish")
    click(window, "Print the slip")
    assert "Vides 12" in pdf_text(dialog(window).file)
    click(window, "Close")
    click(window, "Next holding")
    assert "Visit to holding H3" in shown_text(screen)
    click(window, "Withdraw")
    click(window, "Withdraw")
    assert [row[-1] for row in cells(screen.day.table)] == ["To do"] * 2 + ["Finished"] * 2
    turn_to(window, screen.tabs, "Coverage")
    assert "2 of 5 holdings have been visited" in shown_text(screen)


def test_accept_takes_every_chosen_proposal_but_those_in_doubt(five, open_window):
    found_at(five, "H3", gaps=300, weeds=700)
    found_at(five, "H5", weeds=900)
    found_at(five, "H4", gaps=2500)
    second = found_at(five, "H4", gaps=200)
    window = open_window(five)
    window.go("visits", "visit", second)
    settle(window)
    assert "also visited this holding" in shown_text(window.current)
    window.go("visits", "tab", "proposals")
    settle(window)
    click(window, "Select all")
    click(window, "Accept")
    assert "2 proposals are still waiting" in shown_text(dialog(window))
    click(window, "Accept")
    assert on_record(five) == {"H3": (300, 700), "H5": (None, 900)}


def open_outline(window, key):
    window.go("visits", "visit", key)
    turn_to(window, window.current.page.tabs, "Outline")
    return window.current.page.outline


def test_a_walk_is_shown_and_asked_about_before_it_is_stored(five, open_window, monkeypatch):
    window = open_window(five)
    tab = open_outline(window, start_visit(five, "H3", 2024))
    files = [WALKS / "stale-first-fix.gpx", WALKS / "two-fields.kml"]
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [files.pop()])
    click(window, "From a file")
    assert not buttons(dialog(window))["Use this outline"].isEnabled()
    dialog(window).choices.setCurrentRow(2)
    click(window, "Use this outline")
    assert "encloses 2.316" in tab.summary.text()
    click(window, "From a file")
    (left_out,) = [one for one in dialog(window).map.scene.layers if one.title == "Left out"]
    assert len(left_out.points) == 1
    click(window, "Use this outline")
    assert "encloses 1.158" in tab.summary.text()
    assert "1 stray GPS point" in tab.summary.text()


def test_a_double_lap_that_an_earlier_release_stored_is_not_offered(five, open_window):
    set_outline(five, key := start_visit(five, "H4", 2024), SQUARE, "walk.gpx")
    with five.changing(Right.INSPECT, "outline") as change:
        once = get(change.connection, StoredOutline, key)
        change.save(replace(once, corners=f"{once.corners} {once.corners}"))
    tab = open_outline(window := open_window(five), key)
    assert tab.summary.property("role") == "error"
    assert not buttons(window)["Use this area"].isEnabled()


def test_file_dialogs_return_to_the_stick_whenever_it_is_there(qtbot, tmp_path, monkeypatch):
    stick, photos, offered = tmp_path / "stick", tmp_path / "photos", []

    def choose_from(folder, kinds):
        def answer(parent, title, start, kinds):
            offered.append(start)
            return [str(folder / "file")], ""

        folder.mkdir(exist_ok=True)
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", answer)
        file_dialogs.files_to_open(None, "Open", kinds)

    choose_from(stick, "*.sifbundle")
    choose_from(photos, "*.jpg")
    stick.rmdir()
    choose_from(photos, "*.gpx")
    choose_from(stick, "*.sifbundle")
    assert offered == ["", str(stick), str(photos), str(stick)]
