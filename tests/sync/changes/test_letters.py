"""The Board's stationery goes out to the field, and what is printed there comes back."""

from dataclasses import replace
from datetime import date
from io import BytesIO

import pytest
from PIL import Image

from sifdesk.errors import Refused
from sifdesk.letters.compose import Addressee, compose
from sifdesk.letters.custom_wording import restore_wording, save_wording
from sifdesk.letters.issue import LetterRun
from sifdesk.letters.kinds.fires import notices_on_the_spot
from sifdesk.letters.templates import original_text
from sifdesk.office.core.settings import letterhead, set_logo
from sifdesk.office.fires.cases import case_of
from sifdesk.office.fires.inspections import inspection_of
from sifdesk.office.maintenance.backups import back_up
from sifdesk.office.maintenance.restore import restore
from sifdesk.office.search.everything import find_anything
from sifdesk.store.tables.letters import letters
from sifdesk.sync.changes import letters as issued
from sifdesk.sync.receive import import_bundle
from tests.helpers import command
from tests.office.fires.fieldwork import inspect, reported
from tests.sync.field import bundle, column, exchange, hand_in, hand_out, join, rows


def png(colour):
    Image.new("RGB", (8, 8), colour).save(content := BytesIO(), "PNG")
    return content.getvalue()


def notice(station, reference, key, **changed):
    inspection = replace(inspection_of(station, key), **changed)
    return notices_on_the_spot(station, case_of(station, reference), inspection)[0]


def issue(station, letter):
    (run := LetterRun(station, [letter])).issue()
    return run


@pytest.fixture
def inspected(north):
    reference = reported(north)
    return reference, inspect(north, reference)


def test_the_boards_wording_and_logo_reach_a_laptop_and_leave_it(five):
    own = original_text("fire-notice", "en") + "\n# ours\n"
    save_wording(five, "fire-notice", "en", own)
    set_logo(five, png("red"))
    with join(five, "north") as north:
        assert letterhead(north).forms == {("fire-notice", "en"): own}
        assert letterhead(north).logo == png("red")
        exchange(five, north)
        restore_wording(five, "fire-notice", "en")
        save_wording(five, "fire-notice", "fr", french := original_text("fire-notice", "fr"))
        set_logo(five, png("blue"))
        hand_out(five, north)
        assert letterhead(north).forms == {("fire-notice", "fr"): french}
        assert letterhead(north).logo == png("blue")


def test_a_notice_printed_in_the_field_is_scanned_and_reprinted_at_the_office(
    five, north, inspected, tmp_path
):
    back_up(five, tmp_path / "before")
    set_logo(north, png("red"))  # a picture that the office does not hold
    printed = issue(north, notice(north, *inspected))
    (row,) = rows(north, letters)
    assert hand_in(north, five).counts["letters"] == {"new": 1}
    assert "letters" not in hand_in(north, five).counts
    (found,) = find_anything(five, row.barcode)
    assert found.place == ("letters", row.reference)
    again = LetterRun(five)
    again.add_issued(*rows(five, letters), as_copy=False)
    assert again.letters[0].frozen == printed.letters[0].frozen
    assert list(again.pictures.values()) == [png("red")]
    assert command(five, "verify").exit_code == 0
    hand_out(five, north)
    restore(five, tmp_path / "before")
    for _ in range(2):
        exchange(five, north)
    assert column(five, letters, "reference") == {row.reference}


def test_two_letters_under_one_reference_are_both_kept(five, north, inspected):
    exchange(five, north)
    issue(five, notice(five, *inspected, cane_lost=10_000))
    issue(north, notice(north, *inspected))
    (ours,), (theirs,) = rows(five, letters), rows(north, letters)
    for _ in range(2):
        hand_in(north, five)
    assert {row.reference: row.substance for row in rows(five, letters)} == {
        ours.reference: ours.substance,
        f"{ours.reference} (north 1)": theirs.substance,
    }
    assert len(find_anything(five, theirs.barcode)) == 2
    assert issue(five, notice(five, *inspected, cane_lost=20_000)).letters[0].reference[-2:] == "/3"


def test_a_laptop_enters_none_of_the_offices_own_kinds_of_letter(five, north, monkeypatch):
    fields = {"crop_year": 2024, "wanted": "A return", "due_on": "today"}
    to, day = Addressee("A planter"), date(2024, 9, 3)
    issue(north, compose("call-for-return", letterhead(north), to, "CR/2024/1", day, fields))
    hand_in(north, five)
    with monkeypatch.context() as patch:
        patch.setattr(issued, "LETTERS_TO_THE_OFFICE", ("CR/",))
        file = bundle(north)
    with pytest.raises(Refused, match=file.name):
        import_bundle(five, file)
    assert rows(five, letters) == []
