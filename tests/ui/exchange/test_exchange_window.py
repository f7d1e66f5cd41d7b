from decimal import Decimal

import pytest
from PySide6.QtCore import Qt

from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.ui.kit import file_dialogs
from tests.helpers import PASSWORD, act_as, command, csv_rows, enter, pdf_text, staff
from tests.office.fires.fieldwork import camera_photo
from tests.sync.field import bundle, column, correct, fire, hand_in, join, record
from tests.ui.driving import (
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
def stick(tmp_path, monkeypatch):
    """Whatever is saved goes to one file, and that is the one that is opened."""
    file = tmp_path / "stick"
    monkeypatch.setattr(file_dialogs, "file_to_save", lambda *asked: file)
    monkeypatch.setattr(file_dialogs, "files_to_open", lambda *asked: [file])
    return file


def test_a_laptop_joins_hands_in_a_fire_and_is_revoked(five, open_window, stick, tmp_path):
    with Office(str(tmp_path / "laptop.sifdesk"), create=True) as north:
        office, laptop = open_window(five), open_window(north)
        go(laptop, "Exchange")
        click(laptop, "Make this a laptop")
        fill(laptop, name="north")
        click(laptop, "Save")
        stations = go(office, "Exchange").stations.table
        click(office, "Enrol a laptop")
        dialog(office).areas.item(0).setCheckState(Qt.CheckState.Unchecked)
        click(office, "Enrol")
        assert cells(stations)[0][:3] == ["north", "Mon Loisir", "Everything"]
        click(laptop, "Import a bundle")
        click(laptop, "Import")
        record(north, "N1")
        click(laptop, "Export a bundle")
        assert cells(laptop.current.stations.table)[0][2] == "1 record"
        click(office, "Import a bundle")
        assert cells(dialog(office).table) == [["Fires", "1", "0", "0"]]
        assert fire(five, "N1") is None
        click(office, "Import")
        assert fire(five, "N1")
        click(office, "Import a bundle")
        assert "already imported" in shown_text(office)
        click(office, "Revoke")
        click(office, "Revoke")
        assert "What to do now" in shown_text(dialog(office))
        click(office, "Close")
        assert cells(stations)[0][2] == "Revoked"
        click(office, "Export a bundle")
        assert "north has been revoked" in shown_text(dialog(office))
        click(office, "Close")
        click(office, "Import a bundle")
        assert "north has been revoked" in dialog(office).text()
        laptop.close()


def test_a_conflict_is_chosen_and_a_declined_change_dealt_with(five, open_window):
    with join(five, "north") as north:
        correct(five, cane_lost_t="40")
        correct(north, cane_lost_t="30")
        enter(north, insureds="account,phone\n0000301,777\n")
        hand_in(north, five)
    window = open_window(five)
    window.context.go("exchange", "conflicts")
    settle(window)
    screen = window.current
    ((_record, field, ours, theirs),) = cells(screen.conflicts.table)
    assert (field, ours[:8], theirs[:8]) == ("Cane lost", "40.000 t", "30.000 t")
    click(window, "Choose")
    click(window, "Keep the value from north")
    assert (fire(five).cane_lost, cells(screen.conflicts.table)) == (30_000, [])
    window.context.go("exchange", "declined")
    settle(window)
    choose(window, screen.declined.table, "777")
    click(window, "Mark as dealt with")
    assert cells(screen.declined.table) == []


def test_a_conflict_names_the_people_who_made_it(five, open_window, monkeypatch):
    staff(five)
    with join(five, "north") as north:
        correct(act_as(five, "supervisor"), cane_lost_t="40")
        correct(act_as(north, "inspector"), cane_lost_t="30")
        hand_in(north, five)
    window = open_window(five)
    window.context.go("exchange", "conflicts")
    settle(window)
    ((*_about, ours, theirs),) = cells(window.current.conflicts.table)
    assert "(The supervisor at Office," in ours
    assert "(The inspector at north," in theirs
    click(window, "Choose")
    assert "The inspector at north" in shown_text(dialog(window))
    monkeypatch.setenv("SIFDESK_PASSWORD", PASSWORD)
    assert (
        "The inspector at north" in command(five, "--user", "clerk", "bundle", "conflicts").output
    )


def test_a_backup_is_made_and_restored_from_settings(five, open_window):
    window = open_window(five)
    window.context.go("settings", "backups")
    settle(window)
    click(window, "Back up now")
    record(five, "LATER")
    click(window, "Restore this one")
    assert "3 fires" in dialog(window).text()
    click(window, "Restore")
    assert "LATER" not in column(five, tables.fires, "reference")
    kinds = [row[1] for row in cells(window.current.pages["backups"].table)]
    assert "Before a restore" in kinds


def carry(source, target):
    go(source, "Exchange")
    click(source, "Export a bundle")
    go(target, "Exchange")
    click(target, "Import a bundle")
    click(target, "Import")


def test_a_fire_goes_to_the_field_and_back_into_the_assessment(
    five, open_window, stick, tmp_path, monkeypatch
):
    with join(five, "north") as north:
        office, laptop = open_window(five), open_window(north)
        fires = go(office, "Fires")
        click(office, "Record a fire")
        fill(office, holding="H1", area_burnt="0.5", fire_date="2/9/2023", posted_on="4/9/2023")
        click(office, "Save")
        reference = fires.page.case.reference
        click(office, "Assign")
        fill(office, inspector=north.who)
        click(office, "Assign")
        carry(office, laptop)

        open_row(laptop, go(laptop, "Visits").day.table, "Fire to inspect")
        field = laptop.current
        for name, text in {"area_burnt": "0.5", "cane_lost": "20", "cause": "Accident"}.items():
            type_into(field.page.fields[name].widget, text)
        field.page.tabs.setCurrentWidget(field.page.photos)
        photo = camera_photo(tmp_path / "east side.jpg", (64, 48))
        with monkeypatch.context() as patch:
            patch.setattr(file_dialogs, "files_to_open", lambda *asked: [photo])
            click(laptop, "Add photos")
        click(laptop, "Finish")
        click(laptop, "Print the notice")
        notice = pdf_text(dialog(laptop).file)
        assert reference in notice
        assert "Rs 7 800" in notice  # 20 t at Rs 390, to a planter who reads French
        click(laptop, "Save as PDF")
        click(laptop, "Close")
        assert "Print it again" not in shown_text(field)
        click(laptop, "Correct")
        field.page.tabs.setCurrentIndex(0)
        type_into(field.page.fields["cane_lost"].widget, "30")
        click(laptop, "Finish")
        assert "Print it again" in shown_text(field)
        bundle(north)
        click(laptop, "Print the notice")
        notice = pdf_text(dialog(laptop).file)
        assert "Rs 11 700" in notice
        click(laptop, "Save as PDF")
        click(laptop, "Close")
        assert "Print it again" not in shown_text(field)
        assert "1 record has not been sent" in str(cells(go(laptop, "Today").table))  # the notice
        carry(laptop, office)

        office.go("fires", reference)
        settle(office)
        click(office, "Decide")
        assert "unanswered" in shown_text(dialog(office))
        fill(office, despite="The inspector told me of the grounds by phone")
        click(office, "Confirm")
        carry(office, laptop)
        assert fire(north, reference).cane_lost == 30_000
        taken = column(north, tables.field_work.photos, "digest")
        assert len(taken & column(five, tables.attachments, "digest")) == 1
        assert column(five, tables.stations.declined, "table_name") == set()

        command(five, "assess", 2023, "--out", tmp_path / "year")
        accounts = {row["account"]: row for row in csv_rows(tmp_path / "year" / "accounts.csv")}
        assert Decimal(accounts["0000200"]["fire_compensation_rs"]) == 11_700
        assert [command(station, "verify").exit_code for station in (five, north)] == [0, 0]
        laptop.close()
